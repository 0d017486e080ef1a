#pragma once

#include <vector>

#include "runsheet/core/random.hpp"

namespace runsheet {

/// One division of a replicate into a prime number of parts: a run's part is the sum, modulo the prime, of one value
/// for each factor's level. With values that are linear in the pseudo-factors of that prime it is an ordinary
/// confounded word. A factor with no such pseudo-factor may add any values, as in Yates's plans for 3 × 2 × 2.
struct BlockSplit {
  int prime = 2;
  std::vector<std::vector<int>> values;  ///< By factor and level.
};

/// The design key of one replicate of a complete factorial: runs share a block when they agree on every split.
using BlockKey = std::vector<BlockSplit>;

/// One digit of a factor's level, which is written in as many digits as its number of levels has prime factors.
struct PseudoFactor {
  int factor = 0;
  int prime = 2;
  int place = 1;

  int at(int level) const { return level / place % prime; }
};

/// Factor by factor, the highest digit first.
std::vector<PseudoFactor> pseudo_factors(const std::vector<int>& levels);

/// The split on a word that has one power for each pseudo-factor.
BlockSplit split_on(const std::vector<int>& levels, int prime, const std::vector<int>& powers);

/// The block, from 0, of each run of `all_combinations(levels)`.
std::vector<int> blocks_of(const BlockKey& key, const std::vector<int>& levels);

/// Degrees of freedom's worth of information that blocks take from a term. Bit f of `term` is factor f.
struct TermLoss {
  unsigned term = 0;
  double loss = 0;
};

/// A term may be listed more than once. Term 0 appears only when the blocks are not all of one size.
std::vector<TermLoss> losses_of(const BlockKey& key, const std::vector<int>& levels);

enum class Confounding {
  partial,    ///< Loses least on main effects, then on interactions order by order; replicates share the loss out.
  complete,   ///< As `partial`, but every replicate is divided alike.
  balanced,   ///< Spares the main effects, and spreads the loss as evenly as it can over all interactions.
  estimable,  ///< Makes the average variance of main effects and two-factor interactions least.
};

struct BlockWishes {
  std::vector<int> levels;
  int blocks = 1;      ///< In each replicate. It divides the number of treatments.
  int replicates = 1;  ///< In each square, if there are squares.
  Confounding confounding = Confounding::partial;
  /// One list for blocks, or two for the rows and the columns of squares: the factors that are constant within each.
  std::vector<std::vector<int>> held{{}};
  int squares = 1;
};

/// For each list of `held`, a key for each replicate of each square. Rows and columns confound different contrasts
/// wherever the search can make them.
std::vector<std::vector<BlockKey>> find_block_keys(const BlockWishes& wishes, Random& random);

/// How many replicates it takes to balance a key that confounds only part of a contrast; otherwise 1.
int balancing_replicates(const BlockKey& key, const std::vector<int>& levels);

}  // namespace runsheet
