#pragma once

#include <optional>
#include <string>
#include <vector>

#include "runsheet/model/model.hpp"
#include "runsheet/plan/blocks/balanced.hpp"
#include "runsheet/table/table.hpp"

namespace runsheet {

/// The pairs of treatments that share the same number of blocks; or, in a partially balanced design, an associate
/// class. Standard errors are those of differences within blocks, in units of a plot's standard deviation.
struct PairClass {
  int concurrence = 0;
  int pairs = 0;
  double least_sed = 0;
  double most_sed = 0;
};

/// How well incomplete blocks, or rows and columns, compare the treatments.
struct BlockProperties {
  double efficiency = 0;  ///< The average efficiency factor: the harmonic mean of the canonical ones.
  double bound = 1;       ///< No plan in the same layout is more efficient.
  double least_sed = 0;
  double average_sed = 0;  ///< The root of the mean variance.
  double most_sed = 0;
  std::vector<PairClass> classes;  ///< The most concurrent first.
  bool associate_classes = false;  ///< The classes make an association scheme. With one class, the design is balanced.
  bool rows_and_columns = false;   ///< A concurrence then counts both.
  std::optional<BlockSize> size;   ///< For blocks of equal replication; of the largest block.

  std::vector<std::string> treatments;  ///< Named, and the matrix given, only for a table with few of them.
  std::vector<int> concurrences;

  bool is_balanced() const { return associate_classes && classes.size() == 1; }
};

/// Empty when the design is disconnected.
std::optional<BlockProperties> properties_of(const BlockLayout& layout, const Allocation& allocation);

/// True for a table with one treatment factor in incomplete blocks, or in rows and columns, that link its levels.
bool has_incomplete_blocks(const Table& table, const Model& model);

/// Empty for any other table. Of a trial at several sites it describes the first.
std::optional<BlockProperties> block_properties(const Table& table, const Model& model);

}  // namespace runsheet
