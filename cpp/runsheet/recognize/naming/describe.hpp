#pragma once

#include <string>
#include <vector>

#include "runsheet/model/model.hpp"
#include "runsheet/table/table.hpp"

namespace runsheet {

enum class DesignKind {
  completely_randomized,
  randomized_blocks,
  latin_square,
  graeco_latin_square,
  youden_square,
  crossover,
  balanced_incomplete_blocks,
  partially_balanced_incomplete_blocks,
  lattice,
  alpha,
  incomplete_blocks,
  row_column,
  augmented,
  chain_block,
  factorial,
  fraction,
  split_plot,
  split_split_plot,
  strip_plot,
  nested,
  composite,
  box_behnken,
  regression,
  general,
};

/// A design's name chooses wording and charts, never arithmetic.
struct DesignName {
  DesignKind kind = DesignKind::general;
  std::string name;                  ///< "5 × 5 Latin square".
  std::string description;           ///< One sentence that begins with the name.
  std::vector<std::string> details;  ///< Sentences: the defining relation, and what blocks confound.
  int missing = 0;                   ///< Runs of the named design that are absent or have no result.
};

/// Names the design that the model's columns form, by counting. Refuses a model that the table cannot carry.
DesignName name_design(const Table& table, const Model& model);

}  // namespace runsheet
