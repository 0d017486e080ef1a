#pragma once

#include <optional>
#include <string>
#include <vector>

#include "runsheet/infer/analysis.hpp"

/// The analysis of variance taken apart, to show why it works.
namespace runsheet {

enum class DataPartKind { blocks, treatments, residual };

struct DataPart {
  DataPartKind kind = DataPartKind::residual;
  TermName stratum;  ///< Empty for the treatments, which are summed over the strata.
  std::vector<double> values;
  double ss = 0;
  int df = 0;
};

/// Each response as the mean plus one value from each part. The parts are orthogonal, so their sums of squares add up.
struct DataSplit {
  std::vector<int> rows;
  std::vector<double> response;  ///< On the model's scale.
  double mean = 0;
  double total_ss = 0;
  std::vector<DataPart> parts;
};

/// A stratum in which no term is tested stays whole, so incomplete blocks are unadjusted and treatments adjusted.
DataSplit split_data(const Strata& fit);

struct MovedRun {
  int row = 0;
  double value = 0;  ///< On the model's scale.
};

struct MovedData {
  Anova anova;
  std::vector<double> averages;  ///< Of the runs at each level of the factor that was named.
};

/// The table that the same method would give if these runs had these responses.
MovedData move_runs(const Analysis& analysis, const std::vector<MovedRun>& moves, SumsOfSquares kind,
                    const std::string& factor);

}  // namespace runsheet
