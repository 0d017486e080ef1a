#pragma once

#include <string>
#include <vector>

#include "runsheet/core/random.hpp"
#include "runsheet/table/table.hpp"

namespace runsheet {

/// What may be permuted. Left as it is, it allows all that the block formula allows.
struct Randomization {
  std::string layout;  ///< A formula to follow instead of the block formula; "1" for no grouping.
  /// Block columns whose levels stay in order, such as a crossover's periods. "units" keeps the order of the runs
  /// within the smallest groups.
  std::vector<std::string> fixed;
  std::vector<std::string> relabelled;  ///< Treatment columns whose equally replicated levels change names at random.
};

/// The permutations of runs that keep a block structure. A crossed factor's levels are permuted as wholes, and a
/// nested factor's afresh within each level above it (Nelder's block structures; Bailey's generalized wreath product).
/// Nesting is read from the formula and from the data. Where the layout is irregular, only groups of the same shape
/// change places.
class Randomizer {
 public:
  Randomizer(const Table& table, const std::string& blocks, const Randomization& allowed = {});

  /// Row i takes the treatments of row `draw(random)[i]`. Each allowed permutation is equally likely.
  std::vector<int> draw(Random& random) const;

  /// The natural logarithm of the number of allowed permutations; 0 when no run can move.
  double log_count() const;

  /// The columns that describe places, and so stay where they are.
  const std::vector<std::string>& layout_columns() const { return columns_; }

 private:
  /// Groups of `size` runs each, one after another, that may change places run for run.
  struct Exchange {
    int size = 0;
    std::vector<int> runs;
  };

  int runs_ = 0;
  std::vector<std::string> columns_;
  std::vector<Exchange> exchanges_;
};

/// The layout's columns stay, and all other columns are permuted together.
Table randomize(const Table& table, const std::string& blocks, const Randomization& allowed, Random& random);

}  // namespace runsheet
