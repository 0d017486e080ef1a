#pragma once

#include <optional>
#include <utility>
#include <vector>

#include "runsheet/algebra/vector_space.hpp"
#include "runsheet/core/random.hpp"

namespace runsheet {

/// A design key gives each factor a column: a vector of GF(q)^m. The runs are all the vectors, and a factor's level
/// in a run is their inner product. Effects are aliased when their columns, added up, are proportional.
using KeyColumns = std::vector<int>;

/// What a key must do.
struct KeyWishes {
  int factors = 0;
  /// Blocks or whole plots are told by this many of a run's first coordinates.
  int block_dimension = 0;
  /// The first so many factors are constant within blocks. All others vary within them.
  int whole_plot_factors = 0;
  /// Two-factor interactions that must be aliased with no main effect, nor with each other, nor with blocks.
  std::vector<std::pair<int, int>> interactions;
  /// Those, and the main effects, must be clear of all other two-factor interactions too.
  bool clear = false;
};

/// What the search makes small, in order: the numbers of defining words of 2, 3, ... letters. With blocks, the number
/// of two-factor interactions confounded comes after the words of 4 letters, and so on (Cheng and Wu's criterion W1).
/// With whole plots, those numbers come last.
std::vector<double> aberration(const VectorSpace& space, const KeyWishes& wishes, const KeyColumns& columns);

/// Adds columns to `start`, or takes them away, one at a time and each time the best, until there are `factors`.
/// New columns come from `candidates`.
KeyColumns resize_key(const VectorSpace& space, KeyColumns start, int factors, const std::vector<int>& candidates,
                      Random& random);

/// Any key that meets the wishes, by backtracking. Empty when there is none, or none is found within the steps allowed.
std::optional<KeyColumns> find_any_key(const VectorSpace& space, const KeyWishes& wishes, Random& random);

/// Lowers the aberration of a key that meets the wishes, by tabu search. `work` counts additions.
KeyColumns improve_key(const VectorSpace& space, const KeyWishes& wishes, KeyColumns columns, double work,
                       Random& random);

}  // namespace runsheet
