#include "runsheet/fit/mixed/parameter_doubt.hpp"

#include <algorithm>

#include "runsheet/algebra/cholesky.hpp"
#include "runsheet/fit/mixed/variance_search.hpp"

namespace runsheet {
namespace {

bool has_one_variance(const MixedEquations::Part& part) {
  return part.count() == 1 && part.given->structure->pattern().size() == part.rows.rows();
}

/// A column for each of some independent directions, whose products add up to the covariance.
Matrix directions_of(const Matrix& covariance) {
  std::vector<double> scale;
  // However strongly the estimates are correlated, no direction is to be lost.
  for (int i = 0; i < covariance.rows; ++i) scale.push_back(1e-5 * covariance(i, i));
  return cholesky(covariance, scale).factor();
}

}  // namespace

ParameterDoubt::ParameterDoubt(const MixedEquations& equations, bool is_kenward_roger)
    : equations_(equations), is_kenward_roger_(is_kenward_roger) {
  const auto count = static_cast<int>(equations.at().size());
  const bool is_plain = std::ranges::all_of(equations.parts(), has_one_variance);
  const bool is_expected = is_kenward_roger && is_plain;
  MixedEquations::Scores scores = equations.scores();
  traces_ = std::move(scores.traces);
  Matrix information = is_expected ? expected_information() : std::move(scores.information);
  std::vector<double> scale;
  int idle = 0;
  for (int i = 0; i < count; ++i) {
    // A field's parameter that ends on a bound has no normal error. Given one, tests at 5% pass under 1% of the time.
    const bool is_known =
        is_idle(equations, i) || (is_at_bound(equations, i) && !equations.part_of(i).given->grouping && !is_plain);
    idle += is_known;
    scale.push_back(is_known ? 0 : information(i, i));
  }
  const Cholesky factored = cholesky(std::move(information), scale);
  are_separate_ = !is_expected || factored.aliased.size() == idle;
  covariance_ = factored.inverse();
  for (const MixedEquations::Part& part : equations.parts()) {
    for (int i = 0; i < part.count(); ++i) {
      std::vector<double> direction(part.count());
      direction[i] = 1;
      derivatives_.push_back(equations.entries_for(part, part.precision.values_along(direction)));
    }
  }
  if (is_kenward_roger) prepare_inflation();
}

/// Half the traces of P G P G', for the derivatives G of the runs' covariance V. Those of the residual follow from
/// P V P = P.
Matrix ParameterDoubt::expected_information() const {
  const std::vector<double>& at = equations_.at();
  const std::vector<MixedEquations::Part>& parts = equations_.parts();
  const auto terms = static_cast<int>(parts.size()) - 1;
  Matrix with_effects(equations_.size(), equations_.effects());
  for (const auto& [row, column, value] : equations_.entries_for(parts[terms], parts[terms].precision.values())) {
    if (column < with_effects.columns) with_effects(row, column) = value;
    if (row < with_effects.columns) with_effects(column, row) = value;
  }
  // Each effect's row of this, over its variance, is that of Z'P Z.
  const Matrix solved = equations_.factored().solve(with_effects);
  Matrix information(terms + 1, terms + 1);
  information(terms, terms) = equations_.residual_df();
  for (int a = 0; a < terms; ++a) {
    double trace = 0;
    for (int i = parts[a].first_column; i < parts[a + 1].first_column; ++i) {
      trace += solved(i, i) / at[a];
      for (int b = 0; b < terms; ++b) {
        information(a, b) +=
            sum_of_squares(solved.column(i).subspan(parts[b].first_column, parts[b].rows.rows())) / (at[b] * at[b]);
      }
    }
    double with_residual = trace;
    for (int b = 0; b < terms; ++b) with_residual -= at[b] * information(a, b);
    information(terms, a) = information(a, terms) = with_residual / at[terms];
    information(terms, terms) -= at[a] * (trace + with_residual);
  }
  information(terms, terms) /= at[terms] * at[terms];
  for (double& cell : information.cells) cell /= 2;
  return information;
}

void ParameterDoubt::prepare_inflation() {
  for (const MixedEquations::Part& part : equations_.parts()) {
    const std::vector<int> own = indices(part.first_parameter, part.first_parameter + part.count());
    const Matrix weights = pick(covariance_, own, own);
    const std::vector<double> values = part.given->structure->curvature(part.own(equations_.at()), weights);
    if (!values.empty()) {
      for (const SparseEntry& entry : equations_.entries_for(part, values)) curvature_.push_back(entry);
      continue;
    }
    Bends& bends = bends_.emplace_back(Bends{&part});
    const Matrix directions = directions_of(weights);
    for (int j = 0; j < directions.columns; ++j)
      bends.directions.push_back(part.precision.entries(part.precision.values_along(directions.column(j))));
  }
  const Matrix directions = directions_of(covariance_);
  for (int j = 0; j < directions.columns; ++j) {
    std::vector<SparseEntry>& all = directions_.emplace_back();
    for (const MixedEquations::Part& part : equations_.parts()) {
      for (const SparseEntry& entry :
           equations_.entries_for(part, part.precision.values_along(part.own(directions.column(j)))))
        all.push_back(entry);
    }
  }
}

std::vector<Matrix> ParameterDoubt::derivatives(const Matrix& solved, Matrix own) const {
  // The covariance is the sum of each variance times its derivative, so the dearest of those is had by difference.
  const int by_difference = equations_.residual().first_parameter;
  std::vector<Matrix> result(derivatives_.size(), Matrix(own.rows, own.rows));
  for (int i = 0; i < result.size(); ++i) {
    if (i == by_difference) continue;
    add_to(result[i], symmetric_form(derivatives_[i], solved), -1);
    if (equations_.parameters()[i].kind != ParameterKind::correlation) add_to(own, result[i], -equations_.at()[i]);
  }
  add_to(result[by_difference], own, 1 / equations_.at()[by_difference]);
  return result;
}

// For the weights w of an estimate it is twice the sum of covariance(i, j) (V_i w)' P (V_j w), where P is Q less
// Q A C^-1 A'Q over all the parts.
Matrix ParameterDoubt::inflation(const Matrix& solved) const {
  Matrix sum = symmetric_form(curvature_, solved);
  for (const auto& [part, directions] : bends_) {
    const Matrix deviations = part->rows.times(solved);
    for (const std::vector<SparseEntry>& direction : directions)
      add_to(sum, part->precision.covariance_form(symmetric_times(direction, deviations)));
  }
  for (const std::vector<SparseEntry>& direction : directions_)
    add_to(sum, gram(equations_.factored().forward(symmetric_times(direction, solved))), -1);
  for (double& cell : sum.cells) cell *= 2;
  return sum;
}

}  // namespace runsheet
