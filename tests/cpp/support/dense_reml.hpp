#pragma once

#include <functional>
#include <vector>

/// REML by its definition, on the whole covariance matrix of the runs. It shares no arithmetic with the engine.
namespace runsheet::oracle {

using Values = std::vector<double>;
/// Row by row.
using Dense = std::vector<Values>;

struct DenseModel {
  Values y;
  Dense columns;  ///< A row for each run. They must be independent.
  std::function<double(const Values& parameters, int first, int second)> covariance;
};

/// Minus twice the restricted log likelihood.
double restricted_deviance(const DenseModel& model, const Values& parameters);

struct DenseEstimate {
  double value = 0;
  double plain_se = 0;
  double se = 0;  ///< Kenward and Roger's, with the average information and no second derivatives.
  double df = 0;
};

/// Of a combination of the coefficients, by generalized least squares.
DenseEstimate dense_estimate(const DenseModel& model, const Values& parameters, const Values& weights);

/// Each result less what all the others predict of it.
Values dense_surprises(const DenseModel& model, const Values& parameters);

}  // namespace runsheet::oracle
