#pragma once

#include <optional>
#include <string>
#include <vector>

#include "runsheet/model/model.hpp"
#include "runsheet/table/table.hpp"

/// Runs of the control factors, each made under several conditions of noise and summed up in one number.
namespace runsheet {

/// Taguchi's three signal-to-noise ratios, in decibels, are -10 log mean(1/y²), -10 log mean(y²) and 10 log(mean²/s²).
enum class NoiseSummary { larger, smaller, nominal, mean, log_sd };

struct InnerRun {
  std::vector<int> rows;  ///< Those with a reading.
  std::vector<double> readings;
  int estimated = 0;  ///< The last so many readings stand in for lost ones.
};

/// The readings, grouped by the columns in `by`. A run that lacks some condition of the columns in `over` would not be
/// comparable with the others, so that reading is estimated from the sum of an effect of the run and one of the
/// condition. Refuses runs that were not, for the most part, made under the same conditions.
std::vector<InnerRun> inner_runs(const Table& table, const std::string& response, const std::vector<std::string>& by,
                                 const std::vector<std::string>& over, const std::vector<int>& aside);

/// Not finite where it does not exist, as with no spread, or with `larger` for a reading that is not above 0.
double summarise_noise(NoiseSummary summary, const std::vector<double>& readings);

/// Where the response has one value for each run of the control factors, the other rows of those runs. They are not
/// missing results.
std::vector<int> rows_within_summaries(const Table& table, const Model& model);

}  // namespace runsheet
