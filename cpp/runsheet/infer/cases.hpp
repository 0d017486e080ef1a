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

/// What the fit says about each row of the table, in the lowest stratum.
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

}  // namespace runsheet
