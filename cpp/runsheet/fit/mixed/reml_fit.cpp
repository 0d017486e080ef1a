#include "runsheet/fit/mixed/reml_fit.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "runsheet/core/error.hpp"
#include "runsheet/core/random.hpp"
#include "runsheet/fit/mixed/reml_state.hpp"
#include "runsheet/fit/strata.hpp"
#include "runsheet/fit/strata/strata_fit.hpp"
#include "runsheet/table/class_means.hpp"

namespace runsheet {
namespace {

/// Kenward and Roger's method needs dense matrices of the order of the number of random effects.
constexpr int most_kenward_roger_effects = 1500;

Frame fixed_part(Frame frame) {
  std::erase_if(frame.terms, [&](const Term& term) { return is_random_term(frame, term); });
  return frame;
}

void refuse_random_slopes(const Frame& frame) {
  const auto is_slope = [&](int variable) { return frame.variables[variable].numeric; };
  for (const Term& term : frame.terms) {
    if (!is_random_term(frame, term) || std::ranges::none_of(term.variables, is_slope)) continue;
    throw Error(
        say("{term} would be a random slope, which cannot be fitted. Take that term out of the model.", term.name));
  }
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

RemlFit::State::State(const Frame& frame, Coding coding)
    : whole_frame(frame), structure(fixed_part(frame)), matrix(structure, coding), random(random_groupings(frame)) {
  notes = notes_on_merged(frame, random);
  separate_fixed_from_random();
  equations = std::make_unique<MixedEquations>(frame, random, matrix, kept);
  equations->maximise();
  find_covariance();
  if (equations->effects() > most_kenward_roger_effects) {
    notes.push_back(
        say("The degrees of freedom are Satterthwaite's. Kenward and Roger's are worked out for up to {most, number} "
            "random effects, and this model has {count, number}.",
            most_kenward_roger_effects, equations->effects()));
  }
}

/// Sets `kept` and `unseen`, and gives the factor of the treatments' sums of squares and products about the mean.
Cholesky RemlFit::State::find_independent_columns() {
  const Frame& frame = whole_frame;
  Matrix products = matrix.products();
  const Matrix means = matrix.totals(std::vector(frame.runs(), 1.0));
  const double size = frame.total_weight();
  std::vector<double> scale;
  for (int j = 0; j < products.columns; ++j) scale.push_back(products(j, j));
  add_to(products, product(means, transposed(means)), -1 / size);
  Cholesky factored = cholesky(std::move(products), scale, matrix.term_ends(), frame.runs() - 1);
  kept = factored.pivots;
  std::ranges::sort(kept);
  const Matrix null_space = factored.null_space();
  unseen = Matrix(matrix.columns() + 1, null_space.columns);
  for (int j = 0; j < null_space.columns; ++j) {
    unseen(0, j) = -dot(means.cells, null_space.column(j)) / size;
    std::ranges::copy(null_space.column(j), unseen.cells.begin() + static_cast<std::ptrdiff_t>(j) * unseen.rows + 1);
  }
  return factored;
}

/// Finds the independent fixed columns, and drops a random term that lies wholly among them.
void RemlFit::State::separate_fixed_from_random() {
  const Frame& frame = whole_frame;
  const Partition all = whole(frame.runs());
  const bool is_saturated = matrix.is_saturated();
  if (is_saturated) {
    kept = indices(0, matrix.columns());
    unseen = Matrix(matrix.columns() + 1, 0);
  }
  const Cholesky factored = is_saturated ? Cholesky{} : find_independent_columns();
  const auto is_fitted_exactly = [&](std::vector<double> values) {
    sweep_out(all, frame.weights, values);
    const double total = weighted_squares(values, frame.weights);
    if (!is_saturated) return total - sum_of_squares(factored.forward(matrix.totals(values)).cells) <= 1e-11 * total;
    sweep_out(matrix.kinds(), frame.weights, values);
    return weighted_squares(values, frame.weights) <= 1e-11 * total;
  };
  if (is_fitted_exactly(frame.y)) {
    throw Error(
        say("The treatments fit these data exactly, so REML has no variance to estimate. Use the analysis by strata."));
  }
  Random chance(1);
  std::erase_if(random, [&](const Grouping& term) {
    std::vector<double> effects(term.runs.classes);
    for (double& effect : effects) effect = chance.uniform();
    std::vector<double> values;
    for (const int which : term.runs.of) values.push_back(effects[which]);
    if (!is_fitted_exactly(values)) return false;
    notes.push_back(
        say("{term} has no variance of its own here: all its differences are treatment effects, and the tests of those "
            "leave its variation out.",
            term.name));
    return true;
  });
}

/// Half the traces of P G P G', for the derivatives G of H. Those of the residual follow from P H P = P.
Matrix RemlFit::State::expected_information(const Matrix& projected) const {
  const int terms = equations->terms();
  const std::vector<double>& ratios = equations->ratios();
  Matrix information(terms + 1, terms + 1);
  information(terms, terms) = equations->residual_df();
  for (int a = 0; a < terms; ++a) {
    double trace = 0;
    for (int i = equations->first_effect(a); i < equations->first_effect(a + 1); ++i) {
      trace += projected(i, i);
      for (int b = 0; b < terms; ++b) {
        const int first = equations->first_effect(b);
        information(a, b) += sum_of_squares(projected.column(i).subspan(first, equations->first_effect(b + 1) - first));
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

void RemlFit::State::find_covariance() {
  const int terms = equations->terms();
  const int effects = equations->effects();
  Matrix projected;  // Z'P Z
  if (effects <= most_kenward_roger_effects) {
    const Matrix solved = equations->solve(equations->products(0, equations->size(), 0, effects));
    projected = equations->random_scores(solved);
    scoring = transposed(solved);
  }
  const Cholesky information =
      cholesky(projected.rows == effects ? expected_information(projected) : equations->average_information());
  covariance = information.inverse();
  // With no df of its own the residual can sink toward 0, where its estimate is all rounding error.
  const double largest = terms > 0 ? std::ranges::max(equations->ratios()) : 0;
  if (largest > 1e9 || (largest > 1e4 && covariance(terms, terms) > 20)) {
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
  const std::vector<double>& ratios = equations->ratios();
  adjustment = std::move(projected);
  for (int a = 0; a < terms; ++a) {
    for (int b = 0; b < terms; ++b) {
      const double weight = covariance(a, b) - ratios[b] * covariance(a, terms) - ratios[a] * covariance(terms, b) +
                            ratios[a] * ratios[b] * covariance(terms, terms);
      for (int j = equations->first_effect(b); j < equations->first_effect(b + 1); ++j) {
        for (int i = equations->first_effect(a); i < equations->first_effect(a + 1); ++i)
          adjustment(i, j) *= 2 * weight;
      }
    }
  }
}

RemlFit::RemlFit(std::shared_ptr<const Strata> strata) : strata_(std::move(strata)) {
  const Frame& frame = strata_->frame();
  if (!frame.has_response()) throw Error(say("REML needs results. Enter them, or use the analysis by strata."));
  if (frame.model.error) {
    throw Error(
        say("REML estimates every variance from the data, so it cannot take an outside error. Remove one of the two."));
  }
  refuse_random_slopes(frame);
  state_ = std::make_unique<State>(frame, Coding::corner);
}

RemlFit::~RemlFit() = default;

FitAccount RemlFit::account() const {
  const bool is_small = state_->equations->effects() <= most_kenward_roger_effects;
  return {.id = "reml",
          .name = say("REML"),
          .how = say("The model was fitted by restricted maximum likelihood (REML)."),
          .title = say("Tests by REML"),
          .df_method = is_small ? DfMethod::kenward_roger : DfMethod::satterthwaite,
          .features = {Feature::strata, Feature::variances}};
}

const TreatmentStructure& RemlFit::structure() const { return strata_->structure(); }
const std::vector<Term>& RemlFit::fixed_terms() const { return state_->structure.frame().terms; }
RunStatistics RemlFit::run_statistics() const { return strata_->run_statistics(); }

std::shared_ptr<const Fit> RemlFit::by(Method wanted) const {
  return wanted == method() ? shared_from_this() : fit_by_strata(strata_);
}

Anova RemlFit::anova(SumsOfSquares kind) const {
  const bool needs_sum_coding = kind == SumsOfSquares::type3 && fixed_terms().size() > 1;
  return needs_sum_coding ? State(state_->whole_frame, Coding::sum).anova(kind) : state_->anova(kind);
}

std::vector<VarianceParameter> RemlFit::variances() const {
  const MixedEquations& equations = *state_->equations;
  std::vector<VarianceParameter> result;
  for (int term = 0; term < equations.terms(); ++term) {
    const double ratio = equations.is_zero(term) ? 0 : equations.ratios()[term];
    result.push_back({state_->random[term].name, &state_->random[term], ratio * equations.residual_variance()});
  }
  result.push_back({residual_term, nullptr, equations.residual_variance()});
  for (int place = 0; VarianceParameter& each : result) {
    const std::span<const double> covariances = state_->covariance.column(place++);
    each.covariances.assign(covariances.begin(), covariances.end());
  }
  return result;
}

std::optional<double> RemlFit::variance_of_new_runs(int count) const {
  if (!strata_->error(strata_->units()).variance) return {};
  double sum = 0;
  for (const VarianceParameter& each : variances()) sum += each.variance / (each.grouping ? 1 : count);
  return sum;
}

}  // namespace runsheet
