// The fitted variances and correlations, and predictions of the random effects.
#include <algorithm>
#include <cmath>

#include "runsheet/fit/mixed/mixed_model.hpp"
#include "runsheet/fit/mixed/variance_search.hpp"

namespace runsheet {
namespace {

bool is_variance(const CovarianceParameter& parameter) {
  return parameter.kind != ParameterKind::correlation && parameter.from == parameter.to;
}

}  // namespace

double MixedModel::residual_variance() const {
  double sum = 0;
  for (int i = equations_->residual().first_parameter; i < equations_->at().size(); ++i)
    sum += equations_->parameters()[i].runs_share * equations_->at()[i];
  return sum * equations_->scale();
}

std::vector<int> MixedModel::variance_parameters() const {
  std::vector<int> places = indices(0, static_cast<int>(equations_->at().size()));
  std::erase_if(places, [&](int i) { return !is_variance(equations_->parameters()[i]); });
  return places;
}

std::vector<VarianceParameter> MixedModel::variances() const {
  const std::vector<int> places = variance_parameters();
  std::vector<VarianceParameter> result;
  for (const int i : places) {
    const CovarianceParameter& own = equations_->parameters()[i];
    const RandomPart& part = *equations_->part_of(i).given;
    VarianceParameter& found = result.emplace_back(
        VarianceParameter{.term = part.name,
                          .grouping = part.grouping,
                          .variance = is_zero(*equations_, i) ? 0 : equations_->at()[i] * equations_->scale(),
                          .unit = equations_->scale(),
                          .level = own.level.empty() || own.to.empty() ? own.level + own.to : own.level + ':' + own.to,
                          .runs_share = own.runs_share});
    for (const int j : places) found.covariances.push_back(doubt_->covariance()(i, j));
  }
  return result;
}

FittedErrors MixedModel::errors() const {
  const std::vector<double>& at = equations_->at();
  FittedErrors result{.deviance = equations_->deviance(), .parameters = static_cast<int>(at.size())};
  if (whole_frame_.errors.repeated) result.covariance = covariance_;
  for (int i = 0; const CovarianceParameter& own : equations_->parameters()) {
    Correlation found{own.along, own.level, own.from, own.to};
    if (own.kind == ParameterKind::covariance && !is_variance(own)) {
      found.correlation = at[i] / std::sqrt(at[own.variances[0]] * at[own.variances[1]]);
      result.correlations.push_back(std::move(found));
    } else if (own.kind == ParameterKind::correlation && !is_idle(*equations_, i)) {
      found.correlation = own.distance == 1 ? at[i] : std::pow(at[i], 1 / own.distance);
      found.is_at_bound = is_at_bound(*equations_, i);
      const double slope = own.distance == 1 ? 1 : found.correlation / (own.distance * at[i]);
      if (!found.is_at_bound) found.se = slope * std::sqrt(doubt_->covariance()(i, i));
      found.step = own.distance;
      found.at_step = at[i];
      result.correlations.push_back(std::move(found));
    }
    ++i;
  }
  return result;
}

RandomEffects MixedModel::predictions(int variance) const {
  const int parameter = variance_parameters()[variance];
  const MixedEquations::Part& part = equations_->part_of(parameter);
  const bool is_none = is_zero(*equations_, parameter);
  const double scale = is_none ? 0 : equations_->scale();
  const std::vector<double> unscaled = part.rows.inverse_forms(equations_->factored());
  RandomEffects result;
  double trace = 0;
  for (std::size_t i = 0; i < unscaled.size(); ++i) {
    result.effects.push_back(is_none ? 0 : part.deviations[i]);
    result.errors.push_back(std::sqrt(scale * unscaled[i]));
    trace += unscaled[i];
  }
  const auto count = static_cast<double>(unscaled.size());
  const Matrix ones = part.rows.totals(std::vector(unscaled.size(), 1.0));
  result.difference_variance =
      2 * scale * (trace - sum_of_squares(equations_->factored().forward(ones).cells) / count) / (count - 1);
  return result;
}

}  // namespace runsheet
