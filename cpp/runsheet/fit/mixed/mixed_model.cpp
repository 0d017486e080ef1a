#include "runsheet/fit/mixed/mixed_model.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "runsheet/core/error.hpp"
#include "runsheet/core/random.hpp"
#include "runsheet/core/text.hpp"
#include "runsheet/table/class_means.hpp"

namespace runsheet {
namespace {

/// Kenward and Roger's method needs dense matrices of the order of the number of random effects.
constexpr int most_kenward_roger_effects = 1500;

Frame fixed_part(Frame frame) {
  refuse_random_slopes(frame);
  std::erase_if(frame.terms, [&](const Term& term) { return is_random_term(frame, term); });
  return frame;
}

/// On each random term of the treatments that is not among the groupings, and so gets no variance.
Messages notes_on_merged(const Frame& frame, const std::vector<Grouping>& random) {
  Messages notes;
  for (const Term& term : frame.terms) {
    if (!is_random_term(frame, term)) continue;
    const auto same = std::ranges::find(random, cells_of(frame, term.variables), &Grouping::runs);
    if (same == random.end()) {
      notes.push_back(
          say("{term} has one run at each of its levels, so its variance is part of the residual.", term.name));
    } else if (same->name != term.name) {
      notes.push_back(
          say("{term} groups the runs just as {other} does, so they have one variance.", term.name, same->name));
    }
  }
  return notes;
}

}  // namespace

void refuse_random_slopes(const Frame& frame) {
  const auto is_slope = [&](int variable) { return frame.variables[variable].numeric; };
  for (const Term& term : frame.terms) {
    if (!is_random_term(frame, term) || std::ranges::none_of(term.variables, is_slope)) continue;
    throw Error(
        say("{term} would be a random slope, which cannot be fitted. Take that term out of the model.", term.name));
  }
}

MixedModel::MixedModel(const Frame& frame, Coding coding, std::optional<double> known)
    : whole_frame_(frame),
      structure_(fixed_part(frame)),
      matrix_(structure_, coding),
      known_residual_(known),
      random_(random_groupings(frame)) {
  notes_ = notes_on_merged(frame, random_);
  separate_fixed_from_random();
  ratios_.assign(random_.size(), 1);
}

void MixedModel::settle() {
  if (!equations_)
    equations_ = std::make_unique<MixedEquations>(whole_frame_, random_, matrix_, kept_, known_residual_);
  equations_->maximise(ratios_);
  find_covariance();

  if (df_method() == DfMethod::satterthwaite) {
    notes_.push_back(
        say("The degrees of freedom are Satterthwaite's. Kenward and Roger's are worked out for up to {most, number} "
            "random effects, and this model has {count, number}.",
            most_kenward_roger_effects, equations_->effects()));
  }
}

double MixedModel::improve(std::vector<double> y, std::vector<double> weights) {
  whole_frame_.y = std::move(y);
  whole_frame_.weights = std::move(weights);
  equations_ = std::make_unique<MixedEquations>(whole_frame_, random_, matrix_, kept_, known_residual_);
  const double change = equations_->improve(ratios_);
  ratios_ = equations_->ratios();
  return change;
}

DfMethod MixedModel::df_method() const {
  return equations_->effects() <= most_kenward_roger_effects ? DfMethod::kenward_roger : DfMethod::satterthwaite;
}

std::vector<double> MixedModel::fitted() const {
  std::vector<double> values = whole_frame_.y;
  for (int run = 0; run < whole_frame_.runs(); ++run) {
    if (whole_frame_.weight(run) > 0) values[run] -= equations_->residuals()[run] / std::sqrt(whole_frame_.weight(run));
  }
  return values;
}

/// Sets `kept` and `unseen`, and gives the factor of the treatments' sums of squares and products about the mean.
Cholesky MixedModel::find_independent_columns() {
  const Frame& frame = whole_frame_;
  Matrix products = matrix_.products();
  const Matrix means = matrix_.totals(std::vector(frame.runs(), 1.0));
  const double size = frame.total_weight();
  std::vector<double> scale;
  for (int j = 0; j < products.columns; ++j) scale.push_back(products(j, j));
  add_to(products, product(means, transposed(means)), -1 / size);
  Cholesky factored = cholesky(std::move(products), scale, matrix_.term_ends(), frame.runs() - 1);
  kept_ = factored.pivots;
  std::ranges::sort(kept_);
  const Matrix null_space = factored.null_space();
  unseen_ = Matrix(matrix_.columns() + 1, null_space.columns);
  for (int j = 0; j < null_space.columns; ++j) {
    unseen_(0, j) = -dot(means.cells, null_space.column(j)) / size;
    std::ranges::copy(null_space.column(j), unseen_.cells.begin() + static_cast<std::ptrdiff_t>(j) * unseen_.rows + 1);
  }
  return factored;
}

/// Finds the independent fixed columns, and drops a random term that lies wholly among them.
void MixedModel::separate_fixed_from_random() {
  const Frame& frame = whole_frame_;
  const Partition all = whole(frame.runs());
  const bool is_saturated = !has(frame.weights, 0.0) && matrix_.is_saturated();
  if (is_saturated) {
    kept_ = indices(0, matrix_.columns());
    unseen_ = Matrix(matrix_.columns() + 1, 0);
  }
  const Cholesky factored = is_saturated ? Cholesky{} : find_independent_columns();
  const auto is_fitted_exactly = [&](std::vector<double> values) {
    sweep_out(all, frame.weights, values);
    const double total = weighted_squares(values, frame.weights);
    if (!is_saturated) return total - sum_of_squares(factored.forward(matrix_.totals(values)).cells) <= 1e-11 * total;
    sweep_out(matrix_.kinds(), frame.weights, values);
    return weighted_squares(values, frame.weights) <= 1e-11 * total;
  };
  if (!known_residual_ && is_fitted_exactly(frame.y)) {
    throw Error(
        say("The treatments fit these data exactly, so REML has no variance to estimate. Use the analysis by strata."));
  }
  Random chance(1);
  std::erase_if(random_, [&](const Grouping& term) {
    std::vector<double> effects(term.runs.classes);
    for (double& effect : effects) effect = chance.uniform();
    std::vector<double> values;
    for (const int which : term.runs.of) values.push_back(effects[which]);
    if (!is_fitted_exactly(values)) return false;
    notes_.push_back(
        say("{term} has no variance of its own here: all its differences are treatment effects, and the tests of those "
            "leave its variation out.",
            term.name));
    return true;
  });
}

/// Half the traces of P G P G', for the derivatives G of H. Those of the residual follow from P H P = P.
Matrix MixedModel::expected_information(const Matrix& projected) const {
  const int terms = equations_->terms();
  const std::vector<double>& ratios = equations_->ratios();
  Matrix information(terms + 1, terms + 1);
  information(terms, terms) = equations_->residual_df();
  for (int a = 0; a < terms; ++a) {
    double trace = 0;
    for (int i = equations_->first_effect(a); i < equations_->first_effect(a + 1); ++i) {
      trace += projected(i, i);
      for (int b = 0; b < terms; ++b) {
        const int first = equations_->first_effect(b);
        information(a, b) +=
            sum_of_squares(projected.column(i).subspan(first, equations_->first_effect(b + 1) - first));
      }
    }
    information(a, terms) = trace;
    for (int b = 0; b < terms; ++b) information(a, terms) -= ratios[b] * information(a, b);
    information(terms, a) = information(a, terms);
    information(terms, terms) -= ratios[a] * (trace + information(a, terms));
  }
  for (double& cell : information.cells) cell /= 2;
  return information;
}

void MixedModel::find_covariance() {
  const int terms = equations_->terms();
  const int effects = equations_->effects();
  Matrix projected;  // Z'P Z
  if (effects <= most_kenward_roger_effects) {
    const Matrix solved = equations_->solve(equations_->products(0, equations_->size(), 0, effects));
    projected = equations_->random_scores(solved);
    scoring_ = transposed(solved);
  }
  Matrix expected = projected.rows == effects ? expected_information(projected) : equations_->average_information();
  for (int term = 0; term < terms && known_residual_; ++term) expected(term, terms) = expected(terms, term) = 0;
  if (known_residual_) expected(terms, terms) = 1;
  const Cholesky information = cholesky(std::move(expected));
  covariance_ = information.inverse();
  if (known_residual_) covariance_(terms, terms) = 0;
  // With no df of its own the residual can sink toward 0, where its estimate is all rounding error.
  const double largest = terms > 0 ? std::ranges::max(equations_->ratios()) : 0;
  if (largest > 1e9 || (largest > 1e4 && covariance_(terms, terms) > 20)) {
    throw Error(
        say("The error within blocks is zero or nearly so, and REML cannot weigh it. Use the analysis by strata."));
  }
  if (projected.rows == effects && !information.aliased.empty()) {
    throw Error(
        say("These runs cannot tell the variances of the random terms and of the residual apart. Leave out a term, or "
            "use the analysis by strata."));
  }
  if (projected.rows != effects) return;

  // The residual's derivative is H less the others, and P annihilates H times the weights of any estimate.
  const std::vector<double>& ratios = equations_->ratios();
  adjustment_ = std::move(projected);
  for (int a = 0; a < terms; ++a) {
    for (int b = 0; b < terms; ++b) {
      const double weight = covariance_(a, b) - ratios[b] * covariance_(a, terms) - ratios[a] * covariance_(terms, b) +
                            ratios[a] * ratios[b] * covariance_(terms, terms);
      for (int j = equations_->first_effect(b); j < equations_->first_effect(b + 1); ++j) {
        for (int i = equations_->first_effect(a); i < equations_->first_effect(a + 1); ++i)
          adjustment_(i, j) *= 2 * weight;
      }
    }
  }
}

std::vector<VarianceParameter> MixedModel::variances() const {
  std::vector<VarianceParameter> result;
  for (int term = 0; term < equations_->terms(); ++term) {
    const double ratio = equations_->is_zero(term) ? 0 : equations_->ratios()[term];
    result.push_back({random_[term].name, &random_[term], ratio * equations_->residual_variance()});
  }
  result.push_back({residual_term, nullptr, equations_->residual_variance()});
  for (int place = 0; VarianceParameter& each : result) {
    const std::span<const double> covariances = covariance_.column(place++);
    each.covariances.assign(covariances.begin(), covariances.end());
  }
  return result;
}

}  // namespace runsheet
