#pragma once

#include <optional>
#include <string>
#include <vector>

#include "runsheet/model/formula/expression.hpp"
#include "runsheet/model/model.hpp"

/// Taguchi's tables for an inner array that was run under the conditions of an outer one.
namespace runsheet {

struct SummedRun {
  std::vector<int> rows;
  std::vector<std::string> levels;
  std::optional<double> summary;
  double mean = 0;
  std::optional<double> sd;
  int estimated = 0;  ///< Lost readings.
};

struct FactorResponse {
  std::string factor;
  std::vector<std::string> levels;
  std::vector<std::optional<double>> means;  ///< Of the summaries, adjusted for the other factors.
  std::optional<double> range;
  int rank = 0;  ///< 1 for the largest range.
};

struct ResponseTables {
  std::vector<std::string> by;  ///< The columns of each run's levels.
  std::vector<SummedRun> runs;
  std::vector<FactorResponse> of_summary;
  std::vector<FactorResponse> of_mean;
};

/// Of the columns in `formula.by`, those among `blocks` are allowed for, and have no table.
ResponseTables response_tables(const Table& table, const SummaryFormula& formula,
                               const std::vector<std::string>& blocks, const LevelOrders& orders,
                               const std::vector<int>& aside);

}  // namespace runsheet
