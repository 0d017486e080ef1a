#pragma once

#include <functional>
#include <vector>

#include "runsheet/algebra/matrix.hpp"

/// Levenberg and Marquardt's search for the least deviance.
namespace runsheet {

/// A model about some values of its parameters. Its rows are scaled to be independent and equally variable.
struct Linearised {
  double deviance = 0;  ///< Not finite where the values are impossible.
  std::vector<double> residuals;
  Matrix slopes;  ///< Of the rows' predictors, with a column for each parameter.
};

struct Descent {
  std::vector<double> values;
  Linearised at;
  bool has_converged = false;  ///< A full step of Gauss and Newton's would gain next to nothing.
};

/// A deviance of `negligible` is as good as 0.
Descent descend(const std::function<Linearised(const std::vector<double>&)>& model, std::vector<double> start,
                double negligible);

}  // namespace runsheet
