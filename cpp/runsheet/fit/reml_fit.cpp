#include "runsheet/fit/reml_fit.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include "runsheet/algebra/cholesky.hpp"
#include "runsheet/core/error.hpp"
#include "runsheet/core/limits.hpp"
#include "runsheet/core/random.hpp"
#include "runsheet/core/text.hpp"
#include "runsheet/fit/joint_test.hpp"
#include "runsheet/fit/mixed_equations.hpp"
#include "runsheet/fit/strata.hpp"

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
    throw Error(text(term.name, " would be a random slope, which cannot be fitted. Take that term out of the model."));
  }
}

Matrix rows_between(const Matrix& matrix, int first, int end) {
  Matrix rows(end - first, matrix.columns);
  auto next = rows.cells.begin();
  for (int j = 0; j < matrix.columns; ++j) next = std::copy_n(matrix.column(j).begin() + first, rows.rows, next);
  return rows;
}

}  // namespace

struct RemlFit::State {
  Frame whole_frame;
  TreatmentStructure structure;
  ModelMatrix matrix;
  std::vector<int> kept;  ///< The independent treatment columns, in order.
  Matrix unseen;          ///< Directions among the mean and the treatment columns that the runs do not see.
  std::vector<Grouping> random;
  std::vector<std::string> notes;
  std::unique_ptr<MixedEquations> equations;
  Matrix covariance;  ///< Of the variances, each divided by the residual variance.
  Matrix adjustment;  ///< Kenward and Roger's, between random effects; empty for Satterthwaite's method.
  Matrix scoring;     ///< With that: times a right-hand side for fixed columns, the scores of its solution, negated.

  State(const Frame& frame, Coding coding)
      : whole_frame(frame), structure(fixed_part(frame)), matrix(structure, coding), random(random_groupings(frame)) {
    separate_fixed_from_random();
    equations = std::make_unique<MixedEquations>(frame, random, matrix, kept);
    equations->maximise();
    find_covariance();
  }

  Cholesky find_independent_columns();
  void separate_fixed_from_random();
  void find_covariance();
  Matrix expected_information(const Matrix& projected) const;
  Matrix right_sides(const CodedFunctions& coded) const;
  std::string stratum_for(const Term& term) const;
  FTest test(const Matrix& whitened_totals, const Matrix& on_random) const;
  Anova anova(SumsOfSquares kind) const;
};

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
        "The treatments fit these data exactly, so REML has no variance to estimate. Use the analysis by strata.");
  }
  Random chance(1);
  std::erase_if(random, [&](const Grouping& term) {
    std::vector<double> effects(term.runs.classes);
    for (double& effect : effects) effect = chance.uniform();
    std::vector<double> values;
    for (const int which : term.runs.of) values.push_back(effects[which]);
    if (!is_fitted_exactly(values)) return false;
    notes.push_back(text(term.name,
                         " has no variance of its own here: all its differences are treatment effects, "
                         "and the tests of those leave its variation out."));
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
    throw Error("The error within blocks is zero or nearly so, and REML cannot weigh it. Use the analysis by strata.");
  }
  if (projected.rows == effects && !information.aliased.empty()) {
    throw Error(
        "These runs cannot tell the variances of the random terms and of the residual apart. "
        "Leave out a term, or use the analysis by strata.");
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

Matrix RemlFit::State::right_sides(const CodedFunctions& coded) const {
  const int mean = equations->effects();
  std::vector<int> places(matrix.columns(), -1);
  for (int place = mean + 1; const int column : kept) places[column] = place++;
  Matrix right(equations->size(), coded.size());
  for (int j = 0; j < coded.size(); ++j) {
    right(mean, j) = coded.totals[j];
    for (const Weighted& entry : coded.weights[j]) {
      if (places[entry.index] >= 0) right(places[entry.index], j) = entry.weight;
    }
  }
  return right;
}

std::string RemlFit::State::stratum_for(const Term& term) const {
  const Partition cells = cells_of(whole_frame, term.variables);
  const bool has_slope =
      std::ranges::any_of(term.variables, [&](int variable) { return whole_frame.variables[variable].numeric; });
  for (const Grouping& block : whole_frame.blocks) {
    if (!has_slope && is_nested(block.runs, cells)) return block.name;
  }
  return units_stratum;
}

/// For contrasts whose covariance is the residual variance times the identity; `on_random` is Z' times their weights.
FTest RemlFit::State::test(const Matrix& whitened_totals, const Matrix& on_random) const {
  const int terms = equations->terms();
  const int df = whitened_totals.rows;
  const std::vector<double>& ratios = equations->ratios();
  std::vector<Matrix> parts;
  for (int a = 0; a < terms; ++a) {
    parts.push_back(rows_between(on_random, equations->first_effect(a), equations->first_effect(a + 1)));
  }
  // The traces are the same whichever way round the products are taken, so take the smaller way.
  const bool by_contrast = df < on_random.rows;
  for (Matrix& part : parts) part = by_contrast ? gram(part) : transposed(part);
  std::vector<double> traces(terms + 1);
  Matrix product_traces(terms + 1, terms + 1);
  traces[terms] = product_traces(terms, terms) = df;
  for (int a = 0; a < terms; ++a) {
    for (int i = 0; i < df && by_contrast; ++i) traces[a] += parts[a](i, i);
    if (!by_contrast) traces[a] = sum_of_squares(parts[a].cells);
    product_traces(a, terms) = traces[a];
    for (int b = 0; b < terms; ++b) {
      product_traces(a, b) =
          by_contrast ? dot(parts[a].cells, parts[b].cells) : sum_of_squares(cross_product(parts[a], parts[b]).cells);
      product_traces(a, terms) -= ratios[b] * product_traces(a, b);
    }
    product_traces(terms, a) = product_traces(a, terms);
    traces[terms] -= ratios[a] * traces[a];
    product_traces(terms, terms) -= ratios[a] * (traces[a] + product_traces(a, terms));
  }
  double wald = sum_of_squares(whitened_totals.cells);
  if (!adjustment.cells.empty()) {
    Matrix inflated = cross_product(on_random, product(adjustment, on_random));
    for (int i = 0; i < df; ++i) inflated(i, i) += 1;
    wald = sum_of_squares(cholesky(std::move(inflated)).forward(whitened_totals).cells);
  }
  return approximate_f(wald / equations->residual_variance(), df, traces, product_traces, covariance.cells,
                       !adjustment.cells.empty());
}

Anova RemlFit::State::anova(SumsOfSquares kind) const {
  const double fixed = static_cast<double>(kept.size()) + 1;
  limits::require(limits::multiplications,
                  structure.term_count() * fixed * fixed * (fixed / 6 + equations->effects() / 2.0 + 20),
                  "Use the analysis by strata, or a model with fewer terms.");
  // The generalised least squares equations X'H^-1 X b = X'H^-1 y, and X'H^-1 Z.
  const int effects = equations->effects();
  const int size = equations->size();
  const Matrix between = equations->products(0, effects, effects, size);
  Matrix shrunk(size, size - effects);
  const Matrix solved = equations->solve_random(between);
  for (int j = 0; j < solved.columns; ++j) {
    for (int i = 0; i < effects; ++i) shrunk(i, j) = -solved(i, j);
    shrunk(effects + j, j) = 1;
  }
  const Matrix all = equations->products_times(shrunk);
  const Matrix information = rows_between(all, effects, size);
  const Matrix with_random = transposed(rows_between(all, 0, effects));
  const Matrix totals = cross_product(shrunk, equations->totals());

  const auto add_places = [&](std::vector<int>& places, const std::vector<int>& columns) {
    for (const int column : columns) {
      const auto found = std::ranges::lower_bound(kept, column);
      if (found != kept.end() && *found == column) places.push_back(1 + static_cast<int>(found - kept.begin()));
    }
    return static_cast<int>(places.size());
  };
  Anova table{.total_df = whole_frame.runs() - 1, .notes = notes};
  for (int term = 0; term < structure.term_count(); ++term) {
    if (structure.is_merged(term)) continue;
    const Term& own = structure.frame().terms[term];
    std::vector<int> order{0};
    const int first = add_places(order, matrix.columns_of(structure.adjusting_parts(term, kind)));
    const int end = add_places(order, matrix.term_columns(term));
    AnovaRow& row = table.rows.emplace_back(
        AnovaRow{.stratum = stratum_for(own), .term = own.name, .aliases = structure.aliases(term)});
    if (first == end) continue;
    // The columns are known to be independent, however little information large block variances leave on some.
    std::vector<double> scale;
    for (const int place : order) scale.push_back(1e-6 * information(place, place));
    const Cholesky factored = cholesky(pick(information, order, order), scale, {first, end});
    if (factored.rank() == factored.rank_ends[0]) continue;
    const auto own_rows = [&](const Matrix& right) {
      return rows_between(factored.forward(pick_rows(right, order)), factored.rank_ends[0], factored.rank());
    };
    const FTest found = test(own_rows(totals), transposed(own_rows(with_random)));
    row.df = found.df;
    row.f = found.f;
    row.p = found.p;
    row.error_df = found.error_df;
  }
  return table;
}

RemlFit::RemlFit(const Frame& frame) {
  if (!frame.has_response()) throw Error("REML needs results. Enter them, or use the analysis by strata.");
  if (frame.model.error) {
    throw Error(
        "REML estimates every variance from the data, so it cannot take an outside error. Remove one of the two.");
  }
  refuse_random_slopes(frame);
  state_ = std::make_unique<State>(frame, Coding::corner);
}

RemlFit::~RemlFit() = default;

const Frame& RemlFit::frame() const { return state_->structure.frame(); }
const std::vector<Grouping>& RemlFit::random_terms() const { return state_->random; }
double RemlFit::relative_covariance(int first, int second) const { return state_->covariance(first, second); }
bool RemlFit::is_kenward_roger() const { return state_->equations->effects() <= most_kenward_roger_effects; }

Anova RemlFit::anova(SumsOfSquares kind) const {
  const bool needs_sum_coding = kind == SumsOfSquares::type3 && frame().terms.size() > 1;
  return needs_sum_coding ? State(state_->whole_frame, Coding::sum).anova(kind) : state_->anova(kind);
}

std::vector<double> RemlFit::variances() const {
  const MixedEquations& equations = *state_->equations;
  std::vector<double> result;
  for (int term = 0; term < equations.terms(); ++term) {
    result.push_back(equations.is_zero(term) ? 0 : equations.ratios()[term] * equations.residual_variance());
  }
  result.push_back(equations.residual_variance());
  return result;
}

Estimates RemlFit::estimate(std::span<const LinearFunction> functions) const {
  const MixedEquations& equations = *state_->equations;
  const CodedFunctions coded = state_->matrix.code(functions);
  const int count = coded.size();
  const Matrix right = state_->right_sides(coded);
  Matrix on_unseen(state_->unseen.columns, count);
  for (int j = 0; j < count; ++j) {
    for (int i = 0; i < on_unseen.rows; ++i) {
      on_unseen(i, j) = coded.totals[j] * state_->unseen(0, i) + coded.times(j, state_->unseen.column(i).subspan(1));
    }
  }
  const double variance = equations.residual_variance();
  Estimates result{.offsets = cross_product(right, equations.solution()).cells,
                   .totals = coded.totals,
                   .origin = frame().origin,
                   .source_covariance = state_->covariance.cells,
                   .unit = variance};
  if (state_->unseen.columns > 0 || coded.unobserved.rows > 0) {
    Matrix unseen = gram(on_unseen);
    add_to(unseen, gram(coded.unobserved));
    result.unseen = std::move(unseen.cells);
  }

  // An estimate is w'y, where w = [Z X] solved. Its variance is the sum over terms of variance * |Z'w|^2, and Z'w is
  // minus the scores.
  const Matrix solved = equations.solve(right);
  const Matrix on_random = equations.random_scores(solved);
  Matrix own = cross_product(right, solved);
  for (int term = 0; term < equations.terms(); ++term) {
    Matrix part = gram(rows_between(on_random, equations.first_effect(term), equations.first_effect(term + 1)));
    add_to(own, part, -equations.ratios()[term]);
    result.sources.push_back({term, equations.ratios()[term] * variance, std::move(part.cells)});
  }
  result.sources.push_back({equations.terms(), variance, std::move(own.cells)});
  if (!state_->adjustment.cells.empty()) {
    result.inflation = cross_product(on_random, product(state_->adjustment, on_random)).cells;
    for (double& cell : result.inflation) cell *= variance;
  }
  return result;
}

/// The diagonals of the matrices in `estimate`, which need no whole solutions.
std::vector<Estimate> RemlFit::estimate_each(std::span<const LinearFunction> functions) const {
  if (state_->adjustment.cells.empty() || state_->unseen.columns > 0) return Fit::estimate_each(functions);
  constexpr std::size_t batch_size = 256;
  const MixedEquations& equations = *state_->equations;
  const double variance = equations.residual_variance();
  // A quadratic form needs only one triangle, and a product passes over the other's zeros.
  Matrix triangle = state_->adjustment;
  for (int j = 0; j < triangle.columns; ++j) {
    for (int i = 0; i < j; ++i) triangle(j, i) += std::exchange(triangle(i, j), 0);
  }
  std::vector<Estimate> result;
  for (std::size_t first = 0; first < functions.size(); first += batch_size) {
    const CodedFunctions coded =
        state_->matrix.code(functions.subspan(first, std::min(batch_size, functions.size() - first)));
    if (coded.unobserved.rows > 0) return Fit::estimate_each(functions);
    const Matrix right = state_->right_sides(coded);
    const Matrix offsets = cross_product(right, equations.solution());
    const Matrix on_random = product(state_->scoring, right);
    const Matrix adjusted = product(triangle, on_random);
    std::vector<double> own = equations.inverse_forms(right);
    for (int j = 0; j < coded.size(); ++j) {
      Estimates one{.offsets = {offsets.cells[j]},
                    .totals = {coded.totals[j]},
                    .origin = frame().origin,
                    .source_covariance = state_->covariance.cells,
                    .unit = variance,
                    .inflation = {variance * dot(on_random.column(j), adjusted.column(j))}};
      for (int term = 0; term < equations.terms(); ++term) {
        const int start = equations.first_effect(term);
        const double part =
            sum_of_squares(on_random.column(j).subspan(start, equations.first_effect(term + 1) - start));
        own[j] -= equations.ratios()[term] * part;
        one.sources.push_back({term, equations.ratios()[term] * variance, {part}});
      }
      one.sources.push_back({equations.terms(), variance, {own[j]}});
      result.push_back(one.at(0));
    }
  }
  return result;
}

RandomEffects RemlFit::predictions(int term) const {
  const MixedEquations& equations = *state_->equations;
  const std::vector<double> unscaled = equations.prediction_variances();
  const double variance = equations.is_zero(term) ? 0 : equations.residual_variance();
  RandomEffects result;
  Matrix ones(equations.size(), 1);
  double trace = 0;
  for (int i = equations.first_effect(term); i < equations.first_effect(term + 1); ++i) {
    result.effects.push_back(equations.is_zero(term) ? 0 : equations.solution().cells[i]);
    result.errors.push_back(std::sqrt(variance * unscaled[i]));
    ones.cells[i] = 1;
    trace += unscaled[i];
  }
  const auto count = static_cast<double>(result.effects.size());
  result.difference_variance =
      2 * variance * (trace - dot(ones.cells, equations.solve(ones).cells) / count) / (count - 1);
  return result;
}

}  // namespace runsheet
