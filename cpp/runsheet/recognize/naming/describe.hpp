#pragma once

#include <string>
#include <vector>

#include "runsheet/core/message.hpp"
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
  gauge,
  composite,
  box_behnken,
  mixture,
  regression,
  general,
};

/// A design's name chooses wording and charts, never arithmetic.
struct DesignName {
  DesignKind kind = DesignKind::general;
  Message name;                            ///< "5 × 5 Latin square".
  Message parameters;                      ///< "5 treatments, blocked by 5 levels of row and 5 levels of column".
  Message description;                     ///< The two as one sentence.
  Messages departures;                     ///< Sentences: the runs that are missing or set aside, and the covariates.
  Messages details;                        ///< Sentences: the defining relation, and what blocks confound.
  bool presumes_replicates = false;        ///< Rows repeat a treatment, and nothing groups them: they might be samples.
  std::vector<std::string> unused_blocks;  ///< Columns that look like blocks, and that the model leaves out.
  Messages slips;                          ///< Sentences on labels that look mistyped.
  int missing = 0;  ///< Runs of the named design that are absent, have no result or are set aside.
};

/// Names the design that the model's columns form, by counting. Refuses a model that the table cannot carry.
/// A design is what was run, so those of the `unused` columns that were plainly its factors too are counted.
/// `gauge` has the parts and the operators of a gauge study whose names do not show it.
DesignName name_design(const Table& table, const Model& model, const std::vector<std::string>& unused = {},
                       const std::vector<std::string>& gauge = {});

}  // namespace runsheet
