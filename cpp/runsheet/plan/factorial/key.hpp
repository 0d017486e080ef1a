#pragma once

#include <optional>
#include <string>
#include <vector>

#include "runsheet/plan/factorial/key_search.hpp"
#include "runsheet/plan/factorial/written_words.hpp"

namespace runsheet {

/// A regular fraction, in blocks or not: Patterson's design key.
struct DesignKey {
  VectorSpace space;
  KeyColumns columns;
  std::vector<int> offsets;  ///< Added to each factor's level. They choose which of the equivalent fractions is run.
  int block_dimension = 0;   ///< The columns below q to this power are confounded with blocks.

  int blocks() const { return whole_power(space.order(), block_dimension); }
};

/// The largest fraction that is searched for, in runs.
int most_fraction_runs(int levels);

/// The key of least aberration that is known. At two levels it has minimum aberration up to 128 runs, and the highest
/// resolution known beyond. With more factors than columns, some share a column.
KeyColumns best_columns(const VectorSpace& space, int factors);

/// The resolution of `best_columns` at two levels, found without building it; 0 for a complete factorial.
int best_two_level_resolution(int dimension, int factors);

/// Empty when no key that meets the wishes is found. Two-level generators are all positive.
std::optional<DesignKey> find_key(const VectorSpace& space, const KeyWishes& wishes);

/// The fraction that generators such as D=-ABC, or defining words such as I=-ABCD, describe.
DesignKey key_from_generators(int levels, const std::vector<WrittenWord>& words, const std::vector<std::string>& names);

/// Confounds the given words and their products. Refuses words that are not independent.
DesignKey blocked_by_words(DesignKey key, const std::vector<WrittenWord>& words);

/// Confounds as few main effects as it can, then as few interactions of two factors, then of three.
DesignKey blocked_best(DesignKey key, int block_dimension);

/// `levels[factor][run]`. Run number r is in block r modulo `blocks()`.
std::vector<std::vector<int>> key_levels(const DesignKey& key);

/// The length of the shortest defining word; 0 for a complete factorial.
int key_resolution(const DesignKey& key);

/// Independent defining words, as powers of the factors. The last factor of each is in no other.
std::vector<std::vector<int>> key_generators(const DesignKey& key);

}  // namespace runsheet
