#pragma once

#include <string>
#include <vector>

#include "runsheet/core/per_run.hpp"
#include "runsheet/infer/analysis.hpp"

namespace runsheet {

/// A column of the model, for charts.
struct CaseColumn {
  std::string name;
  bool is_block = false;
  std::vector<std::string> levels;  ///< Empty for a numeric column.
  PerRun values;                    ///< The index of each row's level, or its value.
};

/// What the fit says about each row of the table.
struct Cases {
  PerRun response;  ///< On the model's scale.
  PerRun fitted;
  PerRun residual;
  PerRun leverage;
  PerRun standardized;  ///< The residual over its standard error.
  PerRun studentized;   ///< The same, with the error estimated from the other runs.
  PerRun cooks_distance;
  PerRun normal_score;  ///< Where a normal sample would put a standardized residual of that rank.
  std::vector<CaseColumn> columns;
  int residual_df = 0;
};

Cases case_statistics(const Analysis& analysis);

/// The runs at one value of a column. Other rows have no values.
struct ResidualSubset {
  std::string level;
  PerRun standardized;  ///< By the error of the whole fit.
  PerRun normal_score;  ///< By rank within the subset.
  double df = 0;        ///< Its runs' share of the residual df: the sum of 1 less their leverages.
  double sd = 0;        ///< The root of its residual sum of squares over that.
};

/// For any column of the table with up to 12 values. Subsets that the fit passes through are left out.
std::vector<ResidualSubset> residual_subsets(const Analysis& analysis, const std::string& column);

}  // namespace runsheet
