#pragma once

#include <optional>
#include <string>
#include <vector>

#include "runsheet/infer/means/mean_set.hpp"

namespace runsheet {

/// Quartiles are R's usual ones. The whiskers reach the last values within 1.5 times the box's length of it.
struct BoxSummary {
  double low_whisker = 0;
  double lower_quartile = 0;
  double median = 0;
  double upper_quartile = 0;
  double high_whisker = 0;
};

struct Description {
  double count = 0;
  std::optional<double> mean;
  std::optional<double> sd;
  std::optional<double> sem;
  std::optional<BoxSummary> box;  ///< Empty where the single values are not known.
};

/// One unit: its rows of the table, their results, and the mean of those.
struct UnitResult {
  double value = 0;
  std::vector<int> rows;
  std::vector<double> repeats;
  int block = -1;  ///< Its class in the finest blocks that hold several units.
};

struct DescribedGroup {
  std::vector<std::string> levels;
  Description of_runs;
  Description of_units;           ///< Of the units' means.
  std::vector<UnitResult> units;  ///< Where they are asked for, and the runs are not very many.
};

/// The raw results behind each mean, in the response's own units, whatever the scale of the analysis.
struct GroupDescriptions {
  std::vector<std::string> factors;
  TermName unit;  ///< Empty where each run is a unit.
  std::vector<DescribedGroup> groups;
};

/// The set needs no estimates. The results are multiplied by `unit_factor`.
GroupDescriptions describe_groups(const MeanSet& set, double unit_factor = 1, bool with_units = false);

}  // namespace runsheet
