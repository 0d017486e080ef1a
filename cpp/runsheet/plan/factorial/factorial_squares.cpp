#include <algorithm>
#include <numeric>

#include "runsheet/algebra/vector_space.hpp"
#include "runsheet/core/error.hpp"
#include "runsheet/core/text.hpp"

#include "runsheet/plan/factorial/layout.hpp"

namespace runsheet {
namespace {

/// Places treatments so that each row and each column is a given block: an exact cover, by backtracking.
class SquareFiller {
 public:
  /// Each list has, for each replicate in the square, the block of each treatment.
  SquareFiller(const std::vector<std::vector<int>>& rows, const std::vector<std::vector<int>>& columns, int side)
      : side_(side), treatments_(static_cast<int>(rows[0].size())), choices_(side * side) {
    const int blocks = treatments_ / side;
    for (int treatment = 0; treatment < treatments_; ++treatment) {
      for (int i = 0; i < rows.size(); ++i) {
        for (int j = 0; j < columns.size(); ++j) {
          choices_[(i * blocks + rows[i][treatment]) * side + j * blocks + columns[j][treatment]].push_back(treatment);
        }
      }
    }
  }

  /// The treatments, row after row; empty when none is found.
  std::vector<int> fill(Random& random) {
    for (int attempt = 0; attempt < 20; ++attempt) {
      cells_.assign(choices_.size(), -1);
      in_row_.assign(side_ * treatments_, false);
      in_column_ = in_row_;
      steps_left_ = 4 * side_ * side_;
      if (place()) return cells_;
      for (std::vector<int>& choices : choices_) random.shuffle(choices);
    }
    return {};
  }

 private:
  int side_;
  int treatments_;
  std::vector<std::vector<int>> choices_;
  std::vector<int> cells_;
  std::vector<char> in_row_;
  std::vector<char> in_column_;
  int steps_left_ = 0;

  char& in_row(int cell, int treatment) { return in_row_[cell / side_ * treatments_ + treatment]; }
  char& in_column(int cell, int treatment) { return in_column_[cell % side_ * treatments_ + treatment]; }

  bool place() {
    int tightest = -1;
    long fewest = treatments_ + 1;
    for (int cell = 0; cell < cells_.size() && fewest > 1; ++cell) {
      if (cells_[cell] >= 0) continue;
      const long open =
          std::ranges::count_if(choices_[cell], [&](int t) { return !in_row(cell, t) && !in_column(cell, t); });
      if (open >= fewest) continue;
      fewest = open;
      tightest = cell;
    }
    if (tightest < 0) return true;
    for (const int treatment : choices_[tightest]) {
      if (in_row(tightest, treatment) || in_column(tightest, treatment) || --steps_left_ < 0) continue;
      cells_[tightest] = treatment;
      in_row(tightest, treatment) = in_column(tightest, treatment) = true;
      if (place()) return true;
      cells_[tightest] = -1;
      in_row(tightest, treatment) = in_column(tightest, treatment) = false;
    }
    return false;
  }
};

std::vector<int> held_factors(const Options& options, const std::string& name, const std::vector<PlanFactor>& factors,
                              int blocks) {
  std::vector<int> held;
  int combinations = 1;
  for (const WrittenWord& word : option_words(options, name, factors)) {
    for (int factor = 0; factor < factors.size(); ++factor) {
      if (word.powers[factor] == 0 || has(held, factor)) continue;
      held.push_back(factor);
      combinations *= factors[factor].size();
    }
  }
  if (blocks % combinations == 0) return held;
  throw Error(
      say("{field}: a replicate takes {count, plural, one {# line} other {# lines}} of this square, which cannot carry "
          "{levels} levels equally. Use a smaller side, or another factor.",
          options.label(name), blocks, combinations));
}

/// The sides that hold whole replicates in their rows, and in their columns.
int square_side(const Options& options, int treatments) {
  std::vector<std::string> sides;
  for (int side = 2; side <= std::min(treatments, 16); ++side) {
    if (treatments % side != 0 || side * side % treatments != 0) continue;
    if (!options.has("side") || side == options.count("side")) return side;
    sides.push_back(text(side));
  }
  throw Error(sentences(
      {say("{count} combinations do not fit such a square.", treatments),
       sides.empty() ? say("Use fewer factors or levels.") : say("Sides that fit: {sides}.", and_list(sides))}));
}

void add_square_columns(Plan& plan, const std::vector<std::vector<int>>& places, const std::vector<int>& treatments) {
  const bool several = std::ranges::max(places[0]) > 0;
  if (several) plan.runs.columns.push_back(numbered("square", places[0]));
  plan.runs.columns.push_back(numbered("row", places[1]));
  plan.runs.columns.push_back(numbered("column", places[2]));
  const auto codes = all_combinations(level_counts(plan.factors));
  for (std::size_t factor = 0; factor < codes.size(); ++factor) {
    std::vector<int> levels;
    for (const int treatment : treatments) levels.push_back(codes[factor][treatment]);
    plan.runs.columns.push_back(labelled(plan.factors[factor], levels));
  }
  plan.model = {.treatments = crossed_formula(plan.factors), .blocks = several ? "square/(row+column)" : "row+column"};
}

/// Empty when some square cannot be filled.
std::vector<int> fill_squares(const std::vector<std::vector<BlockKey>>& keys, const BlockWishes& wishes, int side,
                              Random& random) {
  std::vector<int> treatments;
  for (int square = 0; square < wishes.squares; ++square) {
    std::vector<std::vector<int>> rows;
    std::vector<std::vector<int>> columns;
    for (int r = square * wishes.replicates; r < (square + 1) * wishes.replicates; ++r) {
      rows.push_back(blocks_of(keys[0][r], wishes.levels));
      columns.push_back(blocks_of(keys[1][r], wishes.levels));
    }
    const std::vector<int> cells = SquareFiller(rows, columns, side).fill(random);
    if (cells.empty()) return {};
    treatments.insert(treatments.end(), cells.begin(), cells.end());
  }
  return treatments;
}

Message squares_name(const BlockWishes& wishes, int side) {
  const std::string sizes = sizes_text(wishes.levels);
  const int ways_held = !wishes.held[0].empty() + !wishes.held[1].empty();
  if (ways_held == 0) {
    return say(
        "{sizes} factorial in {count, plural, one {# quasi-Latin square} other {# quasi-Latin squares}} of side {side}",
        sizes, wishes.squares, side);
  }
  if (ways_held == 1) {
    return say(
        "{sizes} factorial in {count, plural, one {# half-plaid square} other {# half-plaid squares}} of side {side}",
        sizes, wishes.squares, side);
  }
  return say("{sizes} factorial in {count, plural, one {# plaid square} other {# plaid squares}} of side {side}", sizes,
             wishes.squares, side);
}

/// What the keys confound, each set once.
Message confounded_sets(const std::vector<BlockKey>& keys, const std::vector<PlanFactor>& factors) {
  Messages seen;
  Message all;
  for (const BlockKey& key : keys) {
    const Message set = confounded_text(key, factors);
    if (has(seen, set)) continue;
    all = seen.empty() ? set : say("{earlier}; or {terms}", all, set);
    seen.push_back(set);
  }
  return all;
}

Plan quasi_latin(const Options& options, Random& random) {
  Plan plan{.factors = options.factors("levels")};
  const std::vector<int> levels = level_counts(plan.factors);
  const int count = static_cast<int>(all_combinations(levels)[0].size());
  const int side = square_side(options, count);
  BlockWishes wishes{levels, count / side, side * side / count};
  wishes.held = {held_factors(options, "on-rows", plan.factors, wishes.blocks),
                 held_factors(options, "on-columns", plan.factors, wishes.blocks)};
  wishes.squares = options.count("squares");
  if (std::ranges::any_of(wishes.held[0], [&](int factor) { return has(wishes.held[1], factor); })) {
    throw Error(say("A factor cannot be on whole rows and on whole columns at once. Take it out of one."));
  }
  Random search(1);
  for (int attempt = 0; attempt < 5; ++attempt) {
    if (attempt >= 3) wishes.confounding = Confounding::complete;
    const auto keys = find_block_keys(wishes, search);
    const std::vector<int> treatments = fill_squares(keys, wishes, side, search);
    if (treatments.empty()) continue;
    add_square_columns(plan, all_combinations({wishes.squares, side, side}), treatments);
    plan.name = squares_name(wishes, side);
    for (int way = 0; way < 2 && wishes.blocks > 1; ++way) {
      plan.facts.push_back({way == 0 ? say("Confounded with rows") : say("Confounded with columns"),
                            confounded_sets(keys[way], plan.factors)});
    }
    return randomize(plan, random);
  }
  throw Error(say("No square of side {side} was found for these factors. Try another side, or use blocks.", side));
}

/// Each half of the factorial has a Latin square of its own, and the two take one of each pair of the field's columns.
Plan interlaced_squares(const Options& options, Random& random) {
  Plan plan{.factors = factors_at_levels(options, "factors", 2)};
  const std::vector<int> levels = level_counts(plan.factors);
  const int side = whole_power(2, static_cast<int>(levels.size()) - 1);
  const BlockKey key{split_on(levels, 2, std::vector(levels.size(), 1))};
  const std::vector<int> halves = blocks_of(key, levels);
  std::vector<std::vector<int>> places = all_combinations({1, side, 2 * side});
  std::vector<int> treatments(places[0].size());
  std::vector<int> sides(side);
  for (int& first : sides) first = random.below(2);
  for (int half = 0; half < 2; ++half) {
    std::vector<int> members;
    for (int treatment = 0; treatment < halves.size(); ++treatment) {
      if (halves[treatment] == half) members.push_back(treatment);
    }
    random.shuffle(members);
    const std::vector<int> rows = random.permutation(side);
    const std::vector<int> columns = random.permutation(side);
    for (int cell = 0; cell < side * side; ++cell) {
      const int run = 2 * cell + (half ^ sides[cell % side]);
      places[0][run] = half;
      treatments[run] = members[(rows[cell / side] + columns[cell % side]) % side];
    }
  }
  add_square_columns(plan, places, treatments);
  plan.name = say("{sizes} factorial in two interlaced Latin squares", sizes_text(levels));
  plan.facts.push_back({say("Confounded with squares"), confounded_text(key, plan.factors)});
  return plan;
}

}  // namespace

Family quasi_latin_family() {
  return {{"quasi-latin",
           say("Quasi-Latin and plaid squares"),
           FamilyGroup::several_factors,
           say("A factorial in a square too small for a Latin square: rows and columns confound high interactions."),
           {{"levels", OptionKind::factors, say("Factors"), say("Their numbers of levels, or names and levels."),
             "2,2,2,2,2", 2, 8},
            {"side", OptionKind::count, say("Side"), say("Leave it empty for the smallest."), "", 2, 16},
            {"squares", OptionKind::count, say("Squares"), say("Each confounds other interactions."), "1", 1, 12},
            {"on-rows", OptionKind::text, say("On whole rows"),
             say("A factor to apply to whole rows, for a half-plaid square.")},
            {"on-columns", OptionKind::text, say("On whole columns"),
             say("Another to apply to whole columns, for a plaid square.")}},
           true},
          quasi_latin};
}

Family interlaced_family() {
  return {
      {"interlaced",
       say("Interlaced squares"),
       FamilyGroup::several_factors,
       say("Each half of a two-level factorial in its own Latin square, with their columns side by side."),
       {{"factors", OptionKind::factor_list, say("Factors"), say("How many, or their names and levels."), "3", 3, 5}},
       true},
      interlaced_squares};
}

}  // namespace runsheet
