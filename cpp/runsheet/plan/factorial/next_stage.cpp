#include "runsheet/plan/factorial/next_stage.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <limits>
#include <map>
#include <set>
#include <utility>

#include "runsheet/algebra/cholesky.hpp"
#include "runsheet/core/error.hpp"
#include "runsheet/core/text.hpp"
#include "runsheet/infer/factorial/effects.hpp"
#include "runsheet/infer/factorial/screening.hpp"
#include "runsheet/infer/factorial/two_level.hpp"
#include "runsheet/model/formula.hpp"
#include "runsheet/plan/factorial/fold_over.hpp"
#include "runsheet/plan/factorial/stage_planner.hpp"
#include "runsheet/table/numbers.hpp"

namespace runsheet {
namespace {

constexpr int most_splitting_runs = 32;
constexpr std::size_t most_split_words = 16;
constexpr int most_completed_factors = 8;
constexpr int most_optimal_factors = 12;
constexpr std::size_t most_continued_runs = 512;

using Signs = std::vector<std::vector<int>>;

Matrix word_columns(const Signs& signs, const std::vector<Word>& words, bool added_block) {
  Matrix columns(static_cast<int>(signs[0].size()), static_cast<int>(words.size()) + 1);
  for (int run = 0; run < columns.rows; ++run) {
    columns(run, columns.columns - 1) = added_block;
    for (int w = 0; w < words.size(); ++w) {
      int sign = 1;
      for (const int factor : words[w].factors) sign *= signs[factor][run];
      columns(run, w) = sign;
    }
  }
  return columns;
}

/// The strings of main effects and two-factor interactions, largest effect first.
std::vector<Tangle> weighed_strings(const std::shared_ptr<const Table>& table, const NextStageRequest& request,
                                    const TwoLevelDesign& design) {
  std::map<std::string, std::pair<double, bool>> evidence;
  const Column* response = find_column(*table, request.model.response);
  if (response && is_numeric(*response) && 2 * std::ranges::count(response->cells, "") < response->cells.size()) {
    const Effects tested = two_level_effects(analyze(table, with_candidates(request.model, request.candidates)));
    for (const ScreenedStratum& set :
         screen_effects(table, request.model, request.candidates, request.confidence).strata) {
      for (const ScreenedEffect& effect : set.effects) {
        const auto test = std::ranges::find_if(tested.effects, [&](const Effect& each) {
          return each.term == effect.term || has(each.aliases, effect.term) || has(each.aliases, -effect.term);
        });
        const bool significant = test != tested.effects.end() && test->p.value_or(1) < 1 - request.confidence;
        evidence[effect.term] = {std::abs(effect.scaled), significant || effect.standing != Standing::noise};
      }
    }
  }
  std::vector<Tangle> tangles;
  for (const AliasString& string : alias_strings(design.relation, 2, 1000)) {
    if (string.words[0].length() > 2) continue;
    Tangle& tangle = tangles.emplace_back(Tangle{string.words});
    for (Word& word : tangle.words) {
      word.sign = 1;
      if (const auto found = evidence.find(design.term_name(word)); found != evidence.end()) {
        std::tie(tangle.size, tangle.stands_out) = found->second;
      }
    }
  }
  std::ranges::stable_sort(tangles, std::greater{}, [](const Tangle& each) { return static_cast<float>(each.size); });
  return tangles;
}

Message word_labels(const TwoLevelDesign& design, const std::vector<Word>& words, std::size_t most = 8) {
  std::vector<std::string> labels;
  for (const Word& word : words) labels.push_back(design.term_name(word).label());
  return and_list(labels, most);
}

void add_split(NextStages& result, const StagePlanner& planner, const std::vector<Tangle>& tangles,
               const NextStageRequest& request) {
  const TwoLevelDesign& design = planner.design();
  const std::vector<Atom> asked = read_term_or_word(request.split, design.names);
  const auto is_asked = [&](const Word& word) {
    return std::ranges::is_permutation(design.term_name(word).atoms(), asked);
  };
  const Tangle* chosen = nullptr;
  std::vector<Word> too_long;
  for (const Tangle& tangle : tangles) {
    if (tangle.words.size() > most_split_words) too_long.push_back(tangle.words[0]);
    if (tangle.words.size() < 2 || tangle.words.size() > most_split_words) continue;
    result.strings.push_back(design.term_name(tangle.words[0]));
    if (!chosen || std::ranges::any_of(tangle.words, is_asked)) chosen = &tangle;
  }
  if (!too_long.empty()) {
    result.notes.push_back(say(
        "An alias string of more than {most} terms is too long to split with a few runs. Use a fold-over for {terms}.",
        most_split_words, word_labels(design, too_long)));
  }
  if (!chosen) return;
  std::vector<Word> others;
  const auto add = [&](const Word& word) {
    if (!has(others, word) && !has(chosen->words, word)) others.push_back(word);
  };
  for (const Tangle& tangle : tangles) {
    if (&tangle != chosen && !tangle.stands_out) continue;
    for (std::size_t i = 0; i < (&tangle == chosen ? tangle.words.size() : 1); ++i) {
      add(tangle.words[i]);
      for (const int factor : tangle.words[i].factors) add({{factor}});
    }
  }
  for (int factor = 0; factor < design.factors() && design.factors() <= 16; ++factor) add({{factor}});
  const auto terms = static_cast<unsigned>(chosen->words.size());
  // New whole plots need two runs each.
  const auto usual = static_cast<int>(std::bit_ceil(terms)) * (planner.is_split_plot() ? 2 : 1);
  const int runs = request.runs > 0 ? request.runs : request.budget > 0 ? std::min(usual, request.budget) : usual;
  if (runs > most_splitting_runs)
    throw Error(say("A string is split with at most {most} runs. Use a fold-over instead.", most_splitting_runs));
  const SplittingRuns found = splitting_runs(design.signs, chosen->words, others, runs);
  NextStage stage{StageKind::split};
  for (const Word& word : chosen->words) stage.freed.push_back(design.term_name(word));
  if (std::isinf(found.variance)) {
    result.notes.push_back(say("{runs, plural, one {# run} other {# runs}} cannot split {terms}. It takes {needed}.",
                               runs, word_labels(design, chosen->words), terms));
    return;
  }
  others.insert(others.end(), chosen->words.begin(), chosen->words.end());
  std::ranges::sort(others, comes_before);
  std::vector<std::string> formula;
  for (const Word& word : others) formula.push_back(design.term_formula(word));
  try {
    stage.plan = planner.is_split_plot() ? planner.optimal(sum_of(formula), runs)
                                         : planner.one_block(found.signs, sum_of(formula));
  } catch (const Error& fault) {
    result.notes.push_back(fault.message());
    return;
  }
  stage.plan.name =
      say("{runs, plural, one {# run} other {# runs}} to split {terms}", runs, word_labels(design, chosen->words));
  const double se = 2 * std::sqrt(found.variance);
  if (!planner.is_split_plot())
    stage.plan.facts.push_back({say("Standard error of each effect"), say("{multiple} σ", to_digits(se)), se});
  stage.plan.notes.push_back(sentences(
      {say("This takes all effects but {terms} as zero.", word_labels(design, others, 12)),
       runs == 1 ? say("One run cannot be a block, so it also presumes that nothing has drifted.") : Message()}));
  result.stages.push_back(std::move(stage));
}

/// Spends the budget on every two-factor interaction, where it is enough for that.
void add_optimal(NextStages& result, const StagePlanner& planner, int budget) {
  const TwoLevelDesign& design = planner.design();
  if (design.factors() > most_optimal_factors) return;
  const std::string treatments = up_to_order(sum_of(formula_names(design.names)), 2);
  const int fewest = planner.fewest_optimal_runs(treatments);
  if (fewest < 2) return;
  if (budget < fewest) {
    result.notes.push_back(say("To estimate every two-factor interaction takes at least {count} more runs.", fewest));
    return;
  }
  try {
    NextStage stage{StageKind::optimal, planner.optimal(treatments, std::min(budget, fewest + 4))};
    stage.plan.name = say("Optimal runs for every two-factor interaction");
    result.stages.push_back(std::move(stage));
  } catch (const Error& fault) {
    result.notes.push_back(fault.message());
  }
}

void add_rest(NextStages& result, const StagePlanner& planner) {
  const TwoLevelDesign& design = planner.design();
  if (design.relation.regular && design.relation.generators.size() == 1) return;  // That is the fold-over.
  if (design.factors() > most_completed_factors) {
    result.notes.push_back(
        say("The rest of the factorial is offered for at most {most} factors, and there are {count}.",
            most_completed_factors, design.factors()));
    return;
  }
  std::vector<bool> made(std::size_t{1} << design.factors());
  for (std::size_t run = 0; run < design.corner_runs.size(); ++run) {
    int corner = 0;
    for (int factor = 0; factor < design.factors(); ++factor) corner |= (design.signs[factor][run] > 0) << factor;
    made[corner] = true;
  }
  Signs signs(design.factors());
  for (int corner = 0; corner < made.size(); ++corner) {
    for (int factor = 0; !made[corner] && factor < design.factors(); ++factor)
      signs[factor].push_back(corner >> factor & 1 ? 1 : -1);
  }
  if (signs[0].empty()) return;
  NextStage stage{StageKind::rest, planner.one_block(signs, up_to_order(sum_of(formula_names(design.names)), 2))};
  stage.plan.name = say("The rest of the factorial");
  result.stages.push_back(std::move(stage));
}

}  // namespace

SplittingRuns splitting_runs(const Signs& signs, const std::vector<Word>& split, const std::vector<Word>& others,
                             int runs) {
  std::vector<Word> words = split;
  words.insert(words.end(), others.begin(), others.end());
  words.emplace_back();
  // A small ridge keeps the criterion finite, and falling with each word that becomes estimable.
  constexpr double ridge = 1e-6;
  Matrix so_far = gram(word_columns(signs, words, false));
  const auto variance = [&](const Signs& added, double extra) {
    Matrix information = gram(word_columns(added, words, runs > 1));
    add_to(information, so_far);
    add_to(information, identity(information.rows), extra);
    const Cholesky factored = cholesky(information);
    if (factored.rank() < words.size() + (runs > 1)) return std::numeric_limits<double>::infinity();
    const Matrix inverse = factored.inverse();
    double sum = 0;
    for (int w = 0; w < split.size(); ++w) sum += inverse(w, w);
    return sum / static_cast<double>(split.size());
  };
  std::set<int> active;
  for (const Word& word : words) active.insert(word.factors.begin(), word.factors.end());

  Random random(1);
  SplittingRuns best{{}, std::numeric_limits<double>::infinity()};
  const double cost = std::pow(words.size() + 6, 3) * runs * static_cast<double>(active.size());
  for (int start = 0; start < std::clamp(1e8 / cost, 1.0, 60.0); ++start) {
    Signs added(signs.size(), std::vector<int>(runs, -1));  // Factors outside the model stay at one level.
    for (const int factor : active) {
      for (int& sign : added[factor]) sign = 2 * random.below(2) - 1;
    }
    double current = variance(added, ridge);
    for (bool improved = true; std::exchange(improved, false);) {
      for (const int factor : active) {
        for (int& sign : added[factor]) {
          sign = -sign;
          const double trial = variance(added, ridge);
          if (trial < current * (1 - 1e-6)) {
            current = trial;
            improved = true;
          } else {
            sign = -sign;
          }
        }
      }
    }
    if (best.signs.empty() || current < best.variance * (1 - 1e-6)) best = {added, current};
  }
  best.variance = variance(best.signs, 0);
  return best;
}

NextStages next_stages(const std::shared_ptr<const Table>& table, const NextStageRequest& request) {
  const Model wide = with_candidates(request.model, request.candidates);
  Frame frame = make_frame(*table, {.treatments = wide.treatments, .blocks = wide.blocks, .numeric = wide.numeric});
  std::optional<TwoLevelDesign> found = two_level_design(frame);
  if (!found || found->factors() < 3 || (found->relation.regular && found->relation.generators.empty())) return {};
  if (found->corner_runs.size() > most_continued_runs) {
    return {
        .notes = {say("A next stage is planned for fractions of at most {most} runs, and this one has {count, number}.",
                      most_continued_runs, found->corner_runs.size())}};
  }
  const StagePlanner planner(*table, std::move(frame), *std::move(found), request.seed);
  const TwoLevelDesign& design = planner.design();
  NextStages result{.stage_column = planner.stage_column(),
                    .has_stage_column = find_column(*table, planner.stage_column()) != nullptr};

  if (design.relation.regular) {
    const std::vector<Tangle> tangles = weighed_strings(table, request, design);
    add_fold_overs(result, planner, tangles);
    add_split(result, planner, tangles, request);
  } else {
    add_mirror_image(result, planner);
  }
  if (request.budget > 0) add_optimal(result, planner, request.budget);
  if (planner.is_split_plot()) {
    result.notes.push_back(
        say("Some factors stay the same within groups of runs, so the new runs come in new whole plots."));
  } else {
    add_rest(result, planner);
  }
  const auto is_too_large = [&](const NextStage& stage) {
    return request.budget > 0 && row_count(stage.plan.runs) > request.budget;
  };
  if (std::erase_if(result.stages, is_too_large) > 0)
    result.notes.push_back(
        say("Stages of more than {count, plural, one {# run} other {# runs}} are not shown.", request.budget));
  return result;
}

}  // namespace runsheet
