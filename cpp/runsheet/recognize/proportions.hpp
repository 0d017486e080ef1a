#pragma once

#include <optional>
#include <string>
#include <vector>

#include "runsheet/model/model.hpp"
#include "runsheet/read/guess.hpp"
#include "runsheet/table/table.hpp"

namespace runsheet {

/// What the table shows a response to be, where that is not a measurement.
struct EvidentDistribution {
  Distribution distribution;
  std::vector<std::string> order;  ///< For `Model::orders`: the words of a response, the success or the top grade last.
  Message why;
  bool is_doubtful = false;  ///< It may as well be a measurement, so it is to be offered and not taken.
  bool has_slips = false;    ///< It is doubtful only because a few counts exceed their totals.
};

/// Finds a count beside its total or its failures, a count whose heading gives its total, a yes-or-no result, or
/// worded grades.
/// No column that the model uses is taken for a total, and the rows that it sets aside are passed over. The model's own
/// distribution and scale play no part. Empty for a measurement, and for a table of means.
std::optional<EvidentDistribution> evident_distribution(const Table& table, const Model& model);

/// The key under which the user says whether a column is a proportion: "yes" or "no".
std::string proportion_key(const std::string& column);

/// The question with that key. The likelier answer is chosen.
Guess proportion_guess(const std::string& response, const EvidentDistribution& found);

/// True for a few numbers that come equally often, or that rise by even steps, as those of a factor do.
bool looks_set(const Column& column);

}  // namespace runsheet
