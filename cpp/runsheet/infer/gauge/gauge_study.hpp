#pragma once

#include <optional>
#include <string>
#include <vector>

#include "runsheet/infer/analysis.hpp"
#include "runsheet/recognize/gauge.hpp"

namespace runsheet {

/// The gauge is repeatability and reproducibility together, and reproducibility is the operators and their interaction
/// with the parts.
enum class GaugeSource { gauge, repeatability, reproducibility, operators, interaction, part, total };

struct GaugeComponent {
  GaugeSource source = GaugeSource::gauge;
  double variance = 0;
  double sd = 0;
  double study_variation = 0;  ///< Six standard deviations.
  double variance_percent = 0;
  double study_percent = 0;  ///< Of the total's standard deviation.
  std::optional<double> tolerance_percent;
  std::optional<double> categories;  ///< For the gauge: the whole part of sqrt(2) times the parts' SD over its own.
};

/// By the usual rule: under 10%, up to 30%, and over that.
enum class GaugeVerdict { acceptable, marginal, unacceptable };

/// One operator's readings of one part, with the limits of Shewhart's charts for that many readings.
struct GaugeCell {
  int part = 0;
  int person = 0;
  std::vector<int> rows;
  std::vector<double> readings;
  double mean = 0;
  double mean_lower = 0;
  double mean_upper = 0;
  std::optional<double> range;  ///< Empty for one reading, as are its centre and limits.
  std::optional<double> range_centre;
  std::optional<double> range_lower;
  std::optional<double> range_upper;
};

struct GaugeStudy {
  GaugeColumns columns;
  std::vector<GaugeComponent> components;  ///< The gauge comes first.
  GaugeVerdict for_process = GaugeVerdict::acceptable;
  std::optional<GaugeVerdict> for_tolerance;
  std::vector<std::string> parts;
  std::vector<std::string> people;
  std::vector<GaugeCell> cells;  ///< By operator, and then by part.
  std::vector<double> part_means;
  std::vector<double> people_means;
  double mean = 0;
  Messages notes;
};

/// The variances are REML's, which for complete data are those of the analysis of variance unless one of those is
/// negative. `tolerance` is the width between the specification's limits. Refuses a study with no repeatability.
GaugeStudy study_gauge(const Analysis& analysis, const GaugeColumns& columns, std::optional<double> tolerance);

}  // namespace runsheet
