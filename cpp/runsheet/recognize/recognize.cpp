#include "runsheet/recognize/recognize.hpp"

#include <algorithm>

#include <functional>

#include "runsheet/core/text.hpp"
#include "runsheet/read/summaries.hpp"
#include "runsheet/recognize/as_planned.hpp"
#include "runsheet/recognize/roles/counted.hpp"
#include "runsheet/recognize/roles/gauge_reading.hpp"
#include "runsheet/recognize/roles/ingredients.hpp"
#include "runsheet/recognize/roles/rivals.hpp"
#include "runsheet/recognize/scale_note.hpp"

namespace runsheet {
namespace {

constexpr std::size_t most_questions = 3;
constexpr std::size_t most_alternatives = 16;

/// The work after which no more alternatives are written out, in cells of the table.
constexpr double most_alternative_work = 6e7;

/// A column such as "plots" or "n" beside a response called a total or a mean.
const Trait* replication_beside(const TableSurvey& survey, const Trait& response, const FixedRoles& fixed) {
  const TableMargin summary = margin_of(response.name);
  if (summary != TableMargin::total && summary != TableMargin::mean) return nullptr;
  for (const Trait& trait : survey.columns()) {
    const bool counts = !trait.values.empty() && trait.values[0] >= 1 && trait.filled == survey.runs();
    const bool is_plural = plain_words(trait.name).ends_with('s');
    const bool is_named =
        trait.name == "n" || (is_plural && (trait.sense() == Sense::plot || trait.sense() == Sense::replicate));
    const bool numbers_them = trait.levels > 1 && trait.counts_up && trait.values[0] == 1;
    if (!fixed[trait.place] && counts && is_named && !numbers_them) return &trait;
  }
  return nullptr;
}

/// What the columns of a table of means must be, unless the user says otherwise.
FixedRoles implied_roles(const TableSurvey& survey, const SummaryReading& summarised) {
  FixedRoles implied(survey.columns().size());
  for (const Trait& trait : survey.columns()) {
    if (has(summarised.means, trait.name)) implied[trait.place] = Role::response;
    if (has(summarised.statistics, trait.name)) implied[trait.place] = Role::label;
    if (has(summarised.treatments, trait.name) && !trait.runs.of.empty()) implied[trait.place] = Role::treatment;
  }
  return implied;
}

/// The best reading that agrees with the answers.
struct Interpretation {
  Roles roles;
  Layout layout;
};

Interpretation interpret(RoleSearch& search, const FixedRoles& implied, const std::string& response,
                         const Answers& answers) {
  const TableSurvey& survey = search.survey();
  FixedRoles fixed = fixed_roles(survey, implied, response, answers);
  Roles roles = search.best(fixed);
  // A column that the user has called a response goes before any that only looks like one, unless that was only
  // to say that it is no covariate.
  Roles named = roles;
  for (const Trait& trait : survey.columns()) {
    const bool is_named = response.empty() ? fixed[trait.place] == Role::response && trait.sense() != Sense::covariate
                                           : trait.name == response;
    if (roles[trait.place] == Role::response && !is_named) named[trait.place] = Role::label;
  }
  const Trait* lead = lead_response(search.reading(has(named, Role::response) ? named : roles));
  const Trait* replication = lead ? replication_beside(survey, *lead, fixed) : nullptr;
  if (replication) {
    fixed[replication->place] = Role::label;
    roles = search.best(fixed);
  }
  Dialogue of_gauge{answers};
  if (std::optional<Layout> gauge = replication ? std::nullopt : lay_out_gauge(survey, roles, fixed, of_gauge)) {
    if (!lead || gauge->roles[lead->place] != Role::response) lead = lead_response(search.reading(gauge->roles));
    if (lead) gauge->model.response = lead->name;
    return {gauge->roles, std::move(*gauge)};
  }
  Interpretation found{roles, lay_out(survey, roles, fixed, answers, lead && lead->is_proportion)};
  for (Guess& guess : of_gauge.remarks.questions) found.layout.dialogue.remarks.questions.push_back(std::move(guess));
  for (Guess& guess : of_gauge.remarks.repairs) found.layout.dialogue.remarks.repairs.push_back(std::move(guess));
  for (Guess& guess : of_gauge.remarks.assumptions)
    found.layout.dialogue.remarks.assumptions.push_back(std::move(guess));
  Model& model = found.layout.model;
  if (lead) model.response = lead->name;
  if (replication) {
    model.replication = replication->name;
    model.totals = margin_of(lead->name) == TableMargin::total;
  }
  return found;
}

/// What was randomized to what matters most, then the roles, and last how labels are shared and how far the
/// conclusions reach.
void sort_guesses(Remarks remarks, std::vector<RoleDoubt> doubts, Recognition& recognition) {
  std::vector<Guess>& questions = recognition.questions = std::move(remarks.questions);
  const auto is_lesser = [](const Guess& guess) {
    return guess.key.starts_with("shared:") || guess.key == "random-sites";
  };
  auto at = std::ranges::stable_partition(questions, std::not_fn(is_lesser)).begin();
  for (RoleDoubt& doubt : doubts) {
    if (doubt.matters) {
      at = questions.insert(at, std::move(doubt.guess)) + 1;
    } else {
      recognition.assumptions.push_back(std::move(doubt.guess));
    }
  }
  const auto rest = questions.begin() + std::min(questions.size(), most_questions);
  recognition.assumptions.insert(recognition.assumptions.begin(), rest, questions.end());
  questions.erase(rest, questions.end());
  for (Guess& guess : remarks.assumptions) recognition.assumptions.push_back(std::move(guess));
  for (Guess& guess : remarks.repairs) {
    if (guess.choices.empty()) {
      recognition.notes.push_back(guess.message);
    } else {
      recognition.assumptions.push_back(std::move(guess));
    }
  }
}

/// Writes out the model of each other answer.
void add_alternatives(RoleSearch& search, const FixedRoles& implied, const Layout& own, const DesignHints& hints,
                      Recognition& recognition) {
  for (const auto* guesses : {&recognition.questions, &recognition.assumptions}) {
    for (const Guess& guess : *guesses) {
      for (const GuessChoice& choice : guess.choices) {
        if (choice.answer == guess.chosen || recognition.alternatives.size() == most_alternatives ||
            search.survey().work() > most_alternative_work)
          continue;
        Answers answers = hints.answers;
        answers[guess.key] = choice.answer;
        Layout rival = interpret(search, implied, own.model.response, answers).layout;
        if (rival.model == own.model) continue;
        rival.model.excluded = hints.excluded;
        recognition.alternatives.push_back({rival.model, say("{question} {answer}.", guess.message, choice.label),
                                            guess.key, choice.answer, change_between(own, rival)});
      }
    }
  }
}

Recognition with_alternatives(const Table& table, DesignHints hints, const SummaryReading& summarised) {
  // The spreads give the error, so no interaction is needed for it.
  if (summarised.is_factorial) hints.answers.emplace("interactions", text(summarised.treatments.size()));
  hints.seeks_proportions = hints.seeks_proportions && summarised.means.empty();
  TableSurvey survey(table, hints);
  FixedRoles implied = implied_roles(survey, summarised);
  CountedRoles counted = counted_roles(table, survey, hints);
  for (const Trait& trait : survey.columns()) {
    if (has(counted.totals, trait.name)) implied[trait.place] = Role::label;
    if (has(counted.responses, trait.name)) implied[trait.place] = Role::response;
    if (trait.name == counted.treatment) implied[trait.place] = Role::treatment;
    if (has(counted.proportions, trait.name)) survey.mark_proportion(trait.place);
    if (trait.name == hints.blocks && trait.bit) implied[trait.place] = Role::block;
    if (!has(hints.noise, trait.name)) continue;
    survey.mark_noise(trait.place);
    if (trait.bit) implied[trait.place] = Role::treatment;
  }
  for (const Trait* trait : find_ingredients(table, survey, hints)) {
    survey.mark_ingredient(trait->place);
    implied[trait->place] = Role::slope;
    counted.reasons.push_back(
        {trait->name, say("With the other ingredients, it adds up to the same total in every run."), 9});
  }
  RoleSearch search(survey);
  if (counted.responses.empty() && !counted.proportions.empty()) {
    const Roles first = search.best(fixed_roles(survey, implied, hints.response, hints.answers));
    if (const Trait* better = yes_or_no_response(table, survey, hints, lead_response(search.reading(first)))) {
      implied[better->place] = Role::response;
      counted.reasons.push_back({better->name, say("It has two values, and no other column looks like a result."), 9});
    }
  }
  if (const Traits graded = graded_columns(table, survey, hints); !graded.empty()) {
    const Roles first = search.best(fixed_roles(survey, implied, hints.response, hints.answers));
    const Trait* lead = lead_response(search.reading(first));
    for (const Trait* trait : has(graded, lead) || is_no_result(table, hints, lead) ? graded : Traits{}) {
      implied[trait->place] = Role::response;
      counted.reasons.push_back(
          {trait->name, say("Its words are grades, and no column of numbers looks like a result."), 9});
    }
  }
  const auto [roles, layout] = interpret(search, implied, hints.response, hints.answers);
  Recognition recognition{.model = layout.model, .reasons = search.reasons(roles)};
  // What was weighed for or against a total's role had no part in it.
  std::erase_if(recognition.reasons, [&](const Reason& reason) { return has(counted.totals, reason.column); });
  // Nor had the search any in a role that the layout has fixed.
  const FixedRoles given = fixed_roles(survey, implied, hints.response, hints.answers);
  for (const Trait& trait : survey.columns()) {
    if (layout.fixed[trait.place] && !given[trait.place] && trait.name != layout.model.replication)
      std::erase_if(recognition.reasons, [&](const Reason& reason) { return reason.column == trait.name; });
  }
  recognition.reasons.insert(recognition.reasons.begin(), counted.reasons.begin(), counted.reasons.end());
  recognition.model.excluded = hints.excluded;
  for (const Trait& trait : survey.columns()) {
    const auto answer = hints.answers.find("role:" + trait.name);
    const bool is_given = answer != hints.answers.end() && role_called(answer->second);
    recognition.roles.push_back({trait.name, layout.roles[trait.place], is_given});
    if (trait.name == hints.blocks && !is_given && layout.roles[trait.place] == Role::block)
      recognition.reasons.insert(recognition.reasons.begin(),
                                 {trait.name, say("Its results stood side by side, in one row."), 9});
    if (roles[trait.place] != Role::block || layout.roles[trait.place] != Role::label) continue;
    std::erase_if(recognition.reasons, [&](const Reason& reason) { return reason.column == trait.name; });
    recognition.reasons.push_back({trait.name, say("It only numbers the runs."), 1});
  }
  recognition.reasons.insert(recognition.reasons.end(), layout.reasons.begin(), layout.reasons.end());
  sort_guesses(layout.dialogue.remarks, role_doubts(search, layout, roles, hints.answers), recognition);
  add_alternatives(search, implied, layout, hints, recognition);
  return recognition;
}

}  // namespace

Recognition recognize(const Table& table, const DesignHints& hints) {
  Dialogue reading{hints.answers};
  const SummaryReading summarised = find_summaries(table, reading);
  if (!hints.response.empty()) column_named(table, hints.response);
  const auto from_runs = [&](const DesignHints& own) { return with_alternatives(table, own, summarised); };
  const Column* plan = find_plan_column(table);
  Recognition recognition = hints.is_settled ? Recognition{.model = {hints.response}}
                            : plan           ? as_planned(table, *plan, hints, from_runs)
                                             : from_runs(hints);
  recognition.model.summaries = summarised.summaries;
  for (DesignAlternative& other : recognition.alternatives) other.model.summaries = summarised.summaries;
  if (const Column* response = find_column(table, recognition.model.response)) {
    if (Message note = note_on_scale(*response); !note.empty()) recognition.notes.push_back(std::move(note));
  }
  return recognition;
}

}  // namespace runsheet
