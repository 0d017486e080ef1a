#include "runsheet/recognize/recognize.hpp"

#include <algorithm>
#include <cmath>

#include "runsheet/core/text.hpp"
#include "runsheet/read/summaries.hpp"
#include "runsheet/recognize/survey.hpp"
#include "runsheet/table/numbers.hpp"

namespace runsheet {
namespace {

constexpr std::size_t most_alternatives = 8;

/// The work of all the alternatives together, in cells of the table.
constexpr double most_alternative_cells = 1e7;

/// A column such as "plots" or "n" beside a response called a total or a mean.
void find_replication(TableSurvey& survey, Model& model) {
  const TableMargin summary = margin_of(survey.response);
  if (summary != TableMargin::total && summary != TableMargin::mean) return;
  for (Trait& trait : survey.columns) {
    const bool counts = !trait.values.empty() && trait.values[0] >= 1 && trait.filled == survey.runs;
    const std::string words = plain_words(trait.name);
    if (trait.given || !counts || !(trait.name == "n" || words == "plots" || words == "reps" || words == "replicates"))
      continue;
    if (trait.levels > 1 && trait.counts_up && trait.values[0] == 1) continue;
    trait.sense = Sense::note;
    model.replication = trait.name;
    model.totals = summary == TableMargin::total;
    return;
  }
}

Recognition interpret(TableSurvey survey, const Answers& answers) {
  Dialogue dialogue{answers};
  Recognition recognition;
  Model& model = recognition.model;
  choose_response(survey, answers);
  find_replication(survey, model);
  assign_roles(survey, dialogue);
  const BlockFormula blocking = write_blocks(survey, dialogue);
  write_treatments(survey, blocking, model, dialogue);
  model.response = survey.response;
  model.blocks = blocking.formula;
  for (const Trait* trait : survey.with_role(Role::covariate)) model.covariates.push_back(trait->name);
  for (const Trait& trait : survey.columns) recognition.roles.push_back({trait.name, trait.role, trait.given});

  recognition.questions = std::move(dialogue.remarks.questions);
  // Roles are settled first, but what was randomized to what matters more.
  std::ranges::stable_partition(
      recognition.questions, [](const Guess& guess) { return guess.key == "whole-plots" || guess.key == "repeats"; });
  recognition.assumptions = std::move(dialogue.remarks.assumptions);
  for (Guess& guess : dialogue.remarks.repairs) {
    if (guess.choices.empty()) {
      recognition.notes.push_back(guess.message);
    } else {
      recognition.assumptions.push_back(std::move(guess));
    }
  }
  return recognition;
}

/// The variance of a count or a proportion depends on its mean.
Message note_on_scale(const Column& response) {
  double low = HUGE_VAL;
  double high = -HUGE_VAL;
  bool whole_numbers = true;
  for (const std::string& cell : response.cells) {
    const std::optional<double> value = parse_number(cell);
    if (!value) continue;
    low = std::min(low, *value);
    high = std::max(high, *value);
    whole_numbers = whole_numbers && *value == std::floor(*value);
  }
  const std::string& name = response.name;
  if (low < 0 || low >= high) return {};
  if (whole_numbers && high == 1) {
    return say(
        "{response} is only ever 0 or 1. The tests are rough for such data; where you can, analyse the proportion in "
        "each plot.",
        name);
  }
  // Not prose: words that are recognised in the data.
  const bool is_named_share =
      has(name, '%') || has_word(name,
                                 " percent percentage pct proportion prop fraction share germination survival mortality"
                                 " incidence porcentaje porcentagem proporcion anteil prozent pourcentage ");
  const double whole = high <= 1 ? 1 : 100;
  const bool is_share = high <= 100 && (is_named_share || (high <= 1 && high - low > 0.6));
  if (is_share && (low < 0.2 * whole || high > 0.8 * whole) && high - low > 0.2 * whole) {
    return say(
        "{response} looks like a proportion. Proportions vary less near none and all, so if the residuals show that, "
        "use the logit or arcsine scale.",
        name);
  }
  const bool is_named_count = has_word(name,
                                       " count counts number num no defects insects weeds colonies eggs plants seeds "
                                       "larvae conteo numero contagem anzahl nombre ");
  if (whole_numbers && (is_named_count ? high >= 3 * low : low == 0 && high > 10)) {
    return say(
        "{response} looks like a count. Large counts vary more than small ones, so if the residuals show that, use the "
        "square root scale.",
        name);
  }
  return {};
}

Recognition with_alternatives(const Table& table, const DesignHints& hints) {
  const TableSurvey survey = survey_table(table, hints);
  Recognition recognition = interpret(survey, hints.answers);
  recognition.model.excluded = hints.excluded;

  double work = 0;
  for (const auto* guesses : {&recognition.questions, &recognition.assumptions}) {
    for (const Guess& guess : *guesses) {
      for (const GuessChoice& choice : guess.choices) {
        if (choice.answer == guess.chosen || recognition.alternatives.size() == most_alternatives) continue;
        work += static_cast<double>(survey.runs) * static_cast<double>(survey.columns.size());
        if (work > most_alternative_cells) continue;
        Answers answers = hints.answers;
        answers[guess.key] = choice.answer;
        Model model = interpret(survey, answers).model;
        model.excluded = hints.excluded;
        if (model == recognition.model) continue;
        recognition.alternatives.push_back(
            {std::move(model), say("{question} {answer}.", guess.message, choice.label), guess.key, choice.answer});
      }
    }
  }
  return recognition;
}

}  // namespace

Recognition recognize(const Table& table, const DesignHints& given) {
  DesignHints hints = given;
  Dialogue reading{given.answers};
  const SummaryReading summarised = find_summaries(table, reading);
  hints.answers.insert(summarised.implied.begin(), summarised.implied.end());
  if (!hints.response.empty()) column_named(table, hints.response);
  Recognition recognition = hints.is_settled ? Recognition{.model = {hints.response}} : with_alternatives(table, hints);
  recognition.model.summaries = summarised.summaries;
  for (DesignAlternative& other : recognition.alternatives) other.model.summaries = summarised.summaries;
  if (const Column* response = find_column(table, recognition.model.response)) {
    if (Message note = note_on_scale(*response); !note.empty()) recognition.notes.push_back(std::move(note));
  }
  return recognition;
}

}  // namespace runsheet
