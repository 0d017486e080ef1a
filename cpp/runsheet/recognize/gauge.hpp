#pragma once

#include <optional>
#include <string>
#include <vector>

#include "runsheet/recognize/recognize.hpp"
#include "runsheet/table/partition.hpp"

/// Gauge studies: parts that are measured again and again, by one operator or several.
namespace runsheet {

struct GaugeColumns {
  std::string parts;
  std::string operators;   ///< Empty where one person measured all.
  bool is_nested = false;  ///< Each operator has parts of their own.
};

/// What the names say for taking one column as the parts, and another, or none, as the operators. Empty where neither
/// is named as such, or where the parts are named as something else.
std::vector<Reason> gauge_names(const std::string& parts, const std::string& operators);

/// Both factors are random, and there are no blocks.
Model gauge_model(const GaugeColumns& columns);

/// The study that these columns make, of which the first holds the parts. Refuses any but one or two.
GaugeColumns stated_gauge(const Table& table, const std::vector<std::string>& columns);

/// Empty unless the model is that of a gauge study, and either its names say that it is one or the user does: `stated`
/// then has its columns, the parts first.
std::optional<GaugeColumns> gauge_of(const Table& table, const Model& model,
                                     const std::vector<std::string>& stated = {});

}  // namespace runsheet
