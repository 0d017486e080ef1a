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
#include "runsheet/infer/effects.hpp"
#include "runsheet/infer/screening.hpp"
#include "runsheet/infer/two_level.hpp"
#include "runsheet/model/formula.hpp"
#include "runsheet/plan/factorial/layout.hpp"
#include "runsheet/table/numbers.hpp"

namespace runsheet {
namespace {

constexpr std::size_t most_fold_overs = 6;
constexpr int most_splitting_runs = 32;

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

/// One more than the largest number in a column, or than its count of labels.
int next_label(const Column& column) {
  double largest = as_factor(column).runs.classes;
  if (is_numeric(column)) largest = 0;
  for (const std::string& cell : column.cells)
    largest = std::max(largest, std::min(parse_number(cell).value_or(0), 1e9));
  return static_cast<int>(largest) + 1;
}

/// The experiment so far, from which each kind of stage is made.
class StagePlanner {
 public:
  StagePlanner(const Table& table, Frame frame, TwoLevelDesign design, int seed)
      : table_(table), frame_(std::move(frame)), design_(std::move(design)), seed_(seed) {
    groups_ = formula_columns(parse_formula(frame_.model.blocks));
    while (find_column(table, stage_) && !has(groups_, stage_) && !is_stage_count(column_named(table, stage_)))
      stage_ += "_";
    std::erase(groups_, stage_);
    for (int factor = 0; factor < design_.factors(); ++factor) {
      PlanFactor& own = factors_.emplace_back(PlanFactor{design_.names[factor]});
      const std::vector<int>& signs = design_.signs[factor];
      for (const int sign : {-1, 1})
        own.levels.push_back(cell(own.name, design_.corner_runs[std::ranges::find(signs, sign) - signs.begin()]));
    }
  }

  const TwoLevelDesign& design() const { return design_; }
  const std::string& stage_column() const { return stage_; }

  /// True when some factor is constant within groups of runs, so that new runs cannot be one block.
  bool is_split_plot() const {
    return std::ranges::any_of(frame_.blocks, [&](const Grouping& block) {
      return std::ranges::any_of(factors_, [&](const PlanFactor& factor) {
        return is_nested(block.runs, as_factor(column_named(table_, factor.name), frame_.rows).runs);
      });
    });
  }

  /// Every run again with some signs reversed. Centre runs and blocks are repeated too.
  Plan fold_over(const std::vector<int>& reversed, bool with_interactions) const {
    Table runs;
    for (const std::string& name : groups_) {
      Partition groups = as_factor(column_named(table_, name), frame_.rows).runs;
      if (const Column* stage = find_column(table_, stage_))
        groups = cross(groups, as_factor(*stage, frame_.rows).runs);
      const int first = next_label(column_named(table_, name)) - 1;
      for (int& group : groups.of) group += first;
      runs.columns.push_back(numbered(name, groups.of));
    }
    for (int factor = 0; factor < design_.factors(); ++factor) {
      Column& column = runs.columns.emplace_back(Column{design_.names[factor]});
      for (int run = 0; run < frame_.runs(); ++run) column.cells.push_back(cell(column.name, run));
      for (std::size_t i = 0; has(reversed, factor) && i < design_.corner_runs.size(); ++i) {
        column.cells[design_.corner_runs[i]] = factors_[factor].levels[design_.signs[factor][i] < 0];
      }
    }
    for (const std::string& name : centre_markers()) {
      Column& column = runs.columns.emplace_back(Column{name});
      for (int run = 0; run < frame_.runs(); ++run) column.cells.push_back(cell(name, run));
    }
    const std::string sum = main_effects_formula(factors_);
    return finish(std::move(runs), with_interactions ? text('(', sum, ")^2") : sum, true);
  }

  /// The given runs as one block.
  Plan one_block(const Signs& signs, const std::string& treatments) const {
    const std::size_t count = signs[0].size();
    Table runs;
    for (const std::string& name : groups_) {
      runs.columns.push_back({name, std::vector(count, count > 1 ? text(next_label(column_named(table_, name)))
                                                                 : cell(name, frame_.runs() - 1))});
    }
    for (int factor = 0; factor < design_.factors(); ++factor) {
      Column& column = runs.columns.emplace_back(Column{design_.names[factor]});
      for (const int sign : signs[factor]) column.cells.push_back(factors_[factor].levels[sign > 0]);
    }
    for (const std::string& name : centre_markers())
      runs.columns.push_back({name, std::vector(count, cell(name, design_.corner_runs[0]))});
    return finish(std::move(runs), treatments, count > 1);
  }

 private:
  const Table& table_;
  Frame frame_;
  TwoLevelDesign design_;
  int seed_;
  std::string stage_ = "stage";
  std::vector<std::string> groups_;
  std::vector<PlanFactor> factors_;

  const std::string& cell(const std::string& column, int run) const {
    return column_named(table_, column).cells[frame_.rows[run]];
  }

  /// A column that counts stages but is not in the model, as after a single added run.
  bool is_stage_count(const Column& column) const {
    return !has(design_.names, column.name) && std::ranges::is_sorted(column.cells) && column.cells[0] == "1" &&
           as_factor(column).runs.classes < 9;
  }

  std::vector<std::string> centre_markers() const {
    std::vector<std::string> names;
    for (const int variable : design_.curvature) {
      if (frame_.variables[variable].power == 1) names.push_back(frame_.variables[variable].column);
    }
    return names;
  }

  Plan finish(Table runs, const std::string& treatments, bool own_block) const {
    const int count = row_count(runs);
    const Column* earlier = find_column(table_, stage_);
    const int stage = earlier ? next_label(*earlier) : 2;
    runs.columns.insert(runs.columns.begin(), {stage_, std::vector(count, text(stage))});
    Plan plan{.runs = runs,
              .model = {.treatments = treatments, .blocks = frame_.model.blocks},
              .factors = factors_,
              .kind = "next-stage",
              .seed = seed_};
    for (const int variable : design_.curvature) {
      const Variable& own = frame_.variables[variable];
      plan.model.treatments +=
          own.power == 1 ? "+" + formula_name(own.column) : text("+I(", formula_name(own.column), '^', own.power, ')');
    }
    for (const std::string& name : frame_.model.numeric) {
      if (has(design_.names, name) || has(centre_markers(), name)) plan.model.numeric.push_back(name);
    }
    if (own_block && !has(formula_columns(parse_formula(plan.model.blocks)), stage_)) {
      plan.model.blocks = groups_.empty() ? stage_ : text(stage_, "/(", plan.model.blocks, ')');
    }
    if (!groups_.empty()) {
      std::vector<int> order = indices(0, count);
      for (std::size_t g = groups_.size(); g > 0; --g) {
        const Partition groups = as_factor(plan.runs.columns[g]).runs;
        std::ranges::stable_sort(order, {}, [&](int run) { return groups.of[run]; });
      }
      plan.runs = select_rows(plan.runs, order);
    }
    Random random(static_cast<std::uint64_t>(stage) << 32 | static_cast<std::uint32_t>(seed_));
    plan = randomize(std::move(plan), random);
    if (const Column* numbers = find_column(table_, "run");
        numbers && is_numeric(*numbers) && !find_column(plan.runs, "run")) {
      const int first = next_label(*numbers) - 1;
      plan.runs.columns.insert(plan.runs.columns.begin(), numbered("run", indices(first, first + count)));
    }
    return plan;
  }
};

/// The main effects and two-factor interactions of one alias string, and what the data say of it.
struct Tangle {
  std::vector<Word> words;
  double size = 0;
  bool stands_out = false;
};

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
          return each.term == effect.term || has(each.aliases, effect.term) || has(each.aliases, "-" + effect.term);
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

/// Sets of factors to reverse, no two of which give the same runs, and none the runs already made.
std::vector<std::vector<int>> distinct_reversals(const DefiningRelation& relation) {
  std::vector<std::vector<int>> sets{indices(0, relation.factors)};
  for (int a = 0; a < relation.factors; ++a) sets.push_back({a});
  for (int a = 0; a < relation.factors && relation.factors <= 32; ++a) {
    for (int b = a + 1; b < relation.factors; ++b) sets.push_back({a, b});
  }
  for (int bits = 1; relation.generators.size() <= 10 && bits < 1 << relation.generators.size(); ++bits) {
    sets.emplace_back();
    for (std::size_t g = 0; g < relation.generators.size(); ++g) {
      if (bits >> g & 1) sets.back().push_back(relation.generators[g].factors.back());
    }
  }
  std::set<std::vector<bool>> seen{std::vector<bool>(relation.generators.size())};
  std::erase_if(sets, [&](const std::vector<int>& set) {
    std::vector<bool> changed;
    for (const Word& word : relation.generators) {
      changed.push_back(std::ranges::count_if(word.factors, [&](int factor) { return has(set, factor); }) % 2 != 0);
    }
    return !seen.insert(changed).second;
  });
  return sets;
}

void add_fold_overs(NextStages& result, const StagePlanner& planner, const std::vector<Tangle>& tangles) {
  const TwoLevelDesign& design = planner.design();
  struct Ranked {
    std::vector<int> reversed;
    NextStage stage;
    std::array<int, 5> merit{};
  };
  std::vector<Ranked> ranked;
  for (const std::vector<int>& reversed : distinct_reversals(design.relation)) {
    Ranked& next = ranked.emplace_back(Ranked{reversed});
    for (const Tangle& tangle : tangles) {
      std::array<std::vector<const Word*>, 2> sides;
      for (const Word& word : tangle.words) {
        sides[std::ranges::count_if(word.factors, [&](int factor) { return has(reversed, factor); }) % 2].push_back(
            &word);
      }
      const auto pairs = static_cast<int>(sides[0].size() * sides[1].size());
      next.stage.pairs += pairs;
      next.merit[2] += tangle.stands_out ? pairs : 0;
      for (const auto& side : sides) {
        if (pairs == 0 || side.size() > 1) continue;
        next.stage.freed.push_back(design.term_name(*side[0]));
        next.merit[3] += side[0]->length() == 1;
        if (!tangle.stands_out) continue;
        next.stage.settled.push_back(next.stage.freed.back());
        // An interaction of factors that matter is the likeliest meaning of a string.
        for (const Tangle& other : tangles) {
          next.merit[1] +=
              other.stands_out && other.words[0].length() == 1 && has(side[0]->factors, other.words[0].factors[0]);
        }
        ++next.merit[0];
      }
    }
    next.merit[4] = 1000 * static_cast<int>(next.stage.freed.size()) + std::min(next.stage.pairs, 999);
  }
  std::ranges::stable_sort(ranked, std::greater{}, &Ranked::merit);
  ranked.resize(std::min(ranked.size(), most_fold_overs));
  for (auto& [reversed, stage, merit] : ranked) {
    Signs both = design.signs;
    for (int factor = 0; factor < design.factors(); ++factor) {
      for (const int sign : design.signs[factor]) both[factor].push_back(has(reversed, factor) ? -sign : sign);
      if (has(reversed, factor)) stage.reversed.push_back(design.names[factor]);
    }
    stage.resolution = resolution(find_defining_relation(both));
    stage.plan = planner.fold_over(reversed, design.factors() <= 24);
    stage.plan.name =
        "Fold-over on " + (reversed.size() == design.factors() ? "all factors" : list_in_words(stage.reversed));
    result.stages.push_back(std::move(stage));
  }
  if (std::ranges::all_of(design.relation.generators, [](const Word& word) { return word.length() % 2 == 0; })) {
    result.notes.emplace_back(
        "Reversing every sign would only repeat these runs, because every defining word has an even number of "
        "letters.");
  }
}

void add_split(NextStages& result, const StagePlanner& planner, const std::vector<Tangle>& tangles,
               const NextStageRequest& request) {
  const TwoLevelDesign& design = planner.design();
  const Tangle* chosen = nullptr;
  for (const Tangle& tangle : tangles) {
    if (tangle.words.size() < 2 || tangle.words.size() > 16) continue;
    result.strings.push_back(design.term_name(tangle.words[0]));
    const auto is_asked = [&](const Word& word) { return design.term_name(word) == request.split; };
    if (!chosen || std::ranges::any_of(tangle.words, is_asked)) chosen = &tangle;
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
  const int runs = request.runs > 0 ? request.runs : static_cast<int>(std::bit_ceil(terms));
  if (runs > most_splitting_runs)
    throw Error(text("A string is split with at most ", most_splitting_runs, " runs. Use a fold-over instead."));
  const SplittingRuns found = splitting_runs(design.signs, chosen->words, others, runs);
  NextStage stage{StageKind::split};
  for (const Word& word : chosen->words) stage.freed.push_back(design.term_name(word));
  if (std::isinf(found.variance)) {
    result.notes.push_back(
        text(count_of(runs, "run"), " cannot split ", list_in_words(stage.freed), ". It takes ", terms, "."));
    return;
  }
  others.insert(others.end(), chosen->words.begin(), chosen->words.end());
  std::ranges::sort(others, comes_before);
  std::vector<std::string> formula;
  for (const Word& word : others) formula.push_back(design.term_formula(word));
  stage.plan = planner.one_block(found.signs, join(formula, "+"));
  stage.plan.name = text(count_of(runs, "run"), " to split ", list_in_words(stage.freed));
  const double se = 2 * std::sqrt(found.variance);
  stage.plan.facts.push_back({"Standard error of each effect", number_text(se, 3) + " σ", se});
  stage.plan.notes.push_back(
      text("This takes all effects but ", list_in_words(formula, 12), " as zero.",
           runs == 1 ? " One run cannot be a block, so it also presumes that nothing has drifted." : ""));
  result.stages.push_back(std::move(stage));
}

void add_rest(NextStages& result, const StagePlanner& planner) {
  const TwoLevelDesign& design = planner.design();
  if (design.factors() > 8) return;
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
  if (signs[0].empty() || (design.relation.regular && design.relation.generators.size() == 1))
    return;  // That is the fold-over.
  std::vector<std::string> names;
  for (const std::string& name : design.names) names.push_back(formula_name(name));
  NextStage stage{StageKind::rest, planner.one_block(signs, text('(', join(names, "+"), ")^2"))};
  stage.plan.name = "The rest of the factorial";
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
  if (!found || found->factors() < 3 || found->corner_runs.size() > 512) return {};
  const StagePlanner planner(*table, std::move(frame), *std::move(found), request.seed);
  const TwoLevelDesign& design = planner.design();
  if (design.relation.regular && design.relation.generators.empty()) return {};
  NextStages result{.stage_column = planner.stage_column(),
                    .has_stage_column = find_column(*table, planner.stage_column()) != nullptr};

  if (design.relation.regular) {
    const std::vector<Tangle> tangles = weighed_strings(table, request, design);
    add_fold_overs(result, planner, tangles);
    if (!planner.is_split_plot()) add_split(result, planner, tangles, request);
  } else {
    std::multiset<std::vector<int>> runs;
    std::multiset<std::vector<int>> mirrored;
    for (std::size_t run = 0; run < design.corner_runs.size(); ++run) {
      std::vector<int> signs;
      for (const std::vector<int>& factor : design.signs) signs.push_back(factor[run]);
      runs.insert(signs);
      for (int& sign : signs) sign = -sign;
      mirrored.insert(signs);
    }
    if (runs != mirrored && std::ldexp(1.0, design.factors()) > 2.0 * static_cast<double>(runs.size())) {
      NextStage stage{StageKind::fold_over, planner.fold_over(indices(0, design.factors()), false), design.names, 4,
                      design.names};
      stage.plan.name = "Fold-over on all factors";
      result.stages.push_back(std::move(stage));
    }
  }
  if (!planner.is_split_plot()) add_rest(result, planner);
  return result;
}

}  // namespace runsheet
