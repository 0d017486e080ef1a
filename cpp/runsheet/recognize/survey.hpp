#pragma once

#include <cstdint>
#include <memory>
#include <string>
#include <unordered_map>
#include <vector>

#include "runsheet/read/vocabulary.hpp"
#include "runsheet/recognize/recognize.hpp"
#include "runsheet/table/partition.hpp"

/// The facts about a table from which its design is recognised. Nothing here depends on any reading of it.
namespace runsheet {

/// A set of the columns that could group the runs, as the union of their bits.
using ColumnSet = std::uint64_t;

/// What a column's levels look like.
enum class LevelStyle {
  words,
  letters,   ///< A, B, C.
  numbered,  ///< 1, 2, 3; I, II, III; or C1, C2, C3 under a name that starts with C.
  coded,     ///< -1 and 1, 0 and 1, or three or five values about a centre.
  amounts,   ///< Any other numbers.
};

/// A column, by how it groups the runs.
struct Trait {
  std::string name;
  int place = 0;    ///< In the table.
  Meaning meaning;  ///< Of its name; or, where that says nothing, of its labels.
  /// 0 where it has one level, or a level for each run, or where 64 other columns look more like factors.
  ColumnSet bit = 0;
  LevelStyle style = LevelStyle::words;
  int levels = 0;
  Partition runs;              ///< Left empty for a long column of measurements. Gaps are a class of their own.
  std::string few_levels;      ///< Run together, where there are two or three.
  std::vector<double> values;  ///< Of the levels in rising order, when all are numbers.
  int filled = 0;
  int least = 0;  ///< The runs at the rarest level.
  int most = 0;
  int commonest = 0;  ///< The levels that have the most runs.
  int stretches = 0;  ///< Of neighbouring runs at one level.
  /// The chance that a measurement with these values would be spread over them as evenly, allowing for how many
  /// columns of numbers there are.
  double chance_of_evenness = 1;
  bool favours_centre = false;  ///< Its levels lie about a centre that has clearly the most runs.
  bool has_even_sides = false;  ///< As many runs lie at each level below the centre as at its mirror above.
  bool numeric = false;         ///< Most of its cells are numbers.
  bool whole_numbers = false;
  bool counts_up = false;        ///< Its levels are consecutive whole numbers.
  bool rises = false;            ///< Each run's number is above the last.
  bool has_plain_words = false;  ///< No label has a digit, and not all are single letters.
  bool are_ranks = false;        ///< Its numbers lie from 1 to the number of runs, and add up as ranks do.
  int siblings = 0;              ///< Other columns with the very same two or three levels.
  bool is_proportion = false;    ///< A count out of a total, or a yes-or-no result.
  bool is_ingredient = false;    ///< With others, it has the same sum in every run.
  bool is_noise = false;         ///< By the user's word.
  bool has_control = false;      ///< One of its labels is a word such as "untreated".

  Sense sense() const { return meaning.sense; }
  bool is(Nuance nuance) const { return meaning.nuance == nuance; }
  bool is_even() const { return least >= 2 && most <= least + 1 + least / 4; }
  /// Ratings favour their centre too, but only a plan does so evenly.
  bool is_planned_about_centre() const { return favours_centre && has_even_sides; }

  /// True for three or five levels placed evenly about a centre, as in a composite plan.
  bool is_centred() const;
};

using Traits = std::vector<const Trait*>;

ColumnSet set_of(const Traits& traits);

/// The names as a formula needs them.
std::vector<std::string> written_names(const Traits& traits);

/// The combinations of some columns' levels that occur.
struct Combinations {
  int count = 0;
  int least = 0;  ///< Runs in one.
  int most = 0;
  int singles = 0;    ///< How many have one run.
  int stretches = 0;  ///< Of neighbouring runs.
};

/// Of the rows that are plots, in the order in which they were run if a column gives it. What it finds of a set of
/// columns is kept, so that each of many readings can ask cheaply.
class TableSurvey {
 public:
  TableSurvey(const Table& table, const DesignHints& hints);

  int runs() const { return runs_; }
  const std::vector<Trait>& columns() const { return columns_; }
  bool has_run_order() const { return has_run_order_; }

  /// Proportions are found from the other facts, and marked before any reading is tried.
  void mark_proportion(int place) { columns_[place].is_proportion = true; }
  void mark_ingredient(int place) { columns_[place].is_ingredient = true; }
  void mark_noise(int place) { columns_[place].is_noise = true; }

  const Combinations& combinations(ColumnSet columns) const;
  int count(ColumnSet columns) const { return combinations(columns).count; }
  std::shared_ptr<const Partition> partition(ColumnSet columns) const;
  /// The same for columns that may have no bit.
  std::shared_ptr<const Partition> cells_of(const Traits& traits) const;

  /// Each combination of `fine` has one of `coarse`.
  bool holds(ColumnSet fine, ColumnSet coarse) const { return count(fine | coarse) == count(fine); }
  bool alike(ColumnSet a, ColumnSet b) const { return count(a) == count(b) && holds(a, b); }
  /// The share of all pairs of their combinations that occur.
  double filling(ColumnSet a, ColumnSet b) const { return 1.0 * count(a | b) / count(a) / count(b); }
  /// They meet equally often, but for lost runs: at least this share must be left.
  bool crosses(ColumnSet a, ColumnSet b, double share = 0.8) const;
  /// Some chain of runs joins every combination of one to every one of the other.
  bool connects(ColumnSet a, ColumnSet b) const;
  bool stands_together(ColumnSet columns) const { return combinations(columns).stretches == count(columns); }
  /// Some combination has several runs, and not by a few strays.
  bool repeats(ColumnSet columns) const { return 3 * count(columns) <= 2 * runs_; }

  /// How many cells have been gone through so far.
  double work() const { return work_; }

 private:
  int runs_ = 0;
  std::vector<Trait> columns_;
  std::vector<int> places_;  ///< Of the column that has each bit.
  bool has_run_order_ = false;
  mutable std::unordered_map<ColumnSet, Combinations> combinations_;
  mutable std::unordered_map<ColumnSet, std::shared_ptr<const Partition>> partitions_;
  mutable std::map<std::pair<ColumnSet, ColumnSet>, bool> connections_;
  mutable double work_ = 0;
};

}  // namespace runsheet
