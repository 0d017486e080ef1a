#include "runsheet/fit/generalized/likelihood_model.hpp"

#include <algorithm>
#include <cmath>
#include <set>

#include "runsheet/algebra/cone.hpp"
#include "runsheet/core/limits.hpp"
#include "runsheet/core/text.hpp"
#include "runsheet/fit/strata/block_space.hpp"
#include "runsheet/model/response.hpp"
#include "runsheet/stats/distributions.hpp"

namespace runsheet {
namespace {

constexpr int most_theta_steps = 200;

Cholesky factor_products(const SparseRows& rows, const std::vector<double>& weights) {
  Matrix products(rows.columns(), rows.columns());
  for (const auto& [row, column, value] : rows.products(weights)) products(row, column) = products(column, row) = value;
  return cholesky(std::move(products));
}

/// The inner products of the functions' parts along some directions, and beside them; empty where none has any.
std::vector<double> products_along(const Matrix& directions, const Matrix& weights, const Matrix& beside) {
  const Matrix along = cross_product(directions, weights);
  if (beside.rows == 0 && std::ranges::all_of(along.cells, [](double cell) { return std::abs(cell) < 1e-9; }))
    return {};
  Matrix products = gram(along);
  if (beside.rows > 0) add_to(products, gram(beside));
  return std::move(products.cells);
}

/// Where combinations of some functions go, by Farkas's lemma: to infinity only if every direction in which the fit
/// improves takes them there.
struct BoundLimits {
  std::shared_ptr<const Matrix> outward;
  Matrix along;  ///< Each function's change along the directions that only bound rows see.
  Matrix cuts;   ///< The same for each cut. The first is 0, and only grades have more.
  std::vector<double> totals;

  /// -1, 1, or 0 for one that stays finite. Empty where the likeliest fits do not agree.
  std::optional<int> way_of(Matrix change) const {
    if (sum_of_squares(change.cells) < 1e-16) return 0;
    if (lies_in_cone(*outward, change)) return 1;
    for (double& cell : change.cells) cell = -cell;
    return lies_in_cone(*outward, change) ? std::optional(-1) : std::nullopt;
  }

  std::optional<double> operator()(std::span<const Weighted> weights, double value) const {
    Matrix change(along.rows, 1);
    double total = 0;
    for (const Weighted& each : weights) {
      total += each.weight * totals[each.index];
      for (int i = 0; i < along.rows; ++i) change.cells[i] += each.weight * along(i, each.index);
    }
    // Of two means that are both 0, neither is the higher.
    if (std::abs(total) < 1e-9) return way_of(change).value_or(0) == 0 ? 0 : *way_of(change) * HUGE_VAL;
    // A mean grade is at an end of the scale only if it is beyond every cut.
    int sum = 0;
    for (int cut = 0; cut < cuts.columns; ++cut) {
      Matrix beyond = change;
      add_to(beyond, pick(cuts, indices(0, cuts.rows), {cut}), -total);
      const std::optional<int> way = way_of(std::move(beyond));
      if (!way) return {};
      sum += *way;
    }
    return std::abs(sum) == cuts.columns ? sum * HUGE_VAL : value;
  }
};

/// By class, whether every run is at a bound.
std::vector<bool> bound_classes(const Partition& classes, const std::vector<int>& bound_runs) {
  std::vector<int> left = class_sizes(classes);
  for (const int run : bound_runs) --left[classes.of[run]];
  std::vector<bool> are_bound;
  for (const int count : left) are_bound.push_back(count == 0);
  return are_bound;
}

}  // namespace

Error unsettled_fit(const Frame& frame) {
  const Distribution& given = frame.model.distribution;
  const bool is_usual = link_of(given) == link_of({given.kind});
  return Error(is_usual
                   ? say("The fit of \"{column}\" did not converge: these results hold too little to estimate every "
                         "term. Leave out the highest interaction, or analyse them as measurements.",
                         frame.model.response)
                   : say("The fit of \"{column}\" did not converge: with this link, some means are driven to or past "
                         "the values that are possible. Use the usual link.",
                         frame.model.response));
}

LikelihoodModel::LikelihoodModel(Frame given, Coding coding)
    : structure_(std::move(given)), matrix_(structure_, coding), predictor_(predictor_rows()), family_(frame()) {
  limits::require(limits::parameters, predictor_.columns(), say("Leave out a term, or take the blocks as random."));
  if (frame().model.distribution.kind != DistributionKind::ordinal) {
    fit_family();
    bound_runs_ = best_.bound;
    return;
  }
  grades_.emplace(frame());
  std::optional<LikeliestFit> found = scoring_.emplace(grades_->problem(predictor_)).maximise();
  if (!found) throw unsettled_fit(frame());
  best_ = std::move(*found);
  bound_runs_ = grades_->bound_runs(best_.bound);
}

SparseRows LikelihoodModel::predictor_rows() {
  first_of_block_ = {1};
  for (const Grouping& block : frame().blocks)
    first_of_block_.push_back(first_of_block_.back() + block.runs.classes - 1);
  SparseRows rows(first_of_block_.back() + matrix_.columns());
  for (int run = 0; run < frame().runs(); ++run) {
    rows.add(0, 1);
    for (std::size_t block = 0; block < frame().blocks.size(); ++block) {
      if (const int own = frame().blocks[block].runs.of[run]; own > 0) rows.add(first_of_block_[block] + own - 1, 1);
    }
    for (const Weighted& entry : matrix_.row(matrix_.kinds().of[run]))
      rows.add(first_of_block_.back() + entry.index, entry.weight);
    rows.end_row();
  }
  return rows;
}

void LikelihoodModel::fit_family() {
  ScoringProblem problem{.rows = predictor_,
                         .terms = [this](int run, double value) { return family_.terms(run, value); },
                         .has_units = family_.has_units()};
  for (int run = 0; run < frame().runs(); ++run) {
    problem.start.push_back(family_.start(run));
    problem.open_ways.push_back(family_.open_way(run));
  }
  scoring_.emplace(std::move(problem));
  const DistributionKind kind = frame().model.distribution.kind;
  for (int step = 0;; ++step) {
    std::optional<LikeliestFit> found = scoring_->maximise();
    if (!found || step == most_theta_steps) throw unsettled_fit(frame());
    best_ = std::move(*found);
    if (kind != DistributionKind::negative_binomial) break;
    const double theta = family_.likeliest_theta(best_.predictors);
    if (theta == family_.theta || std::abs(1 / theta - 1 / family_.theta) < 1e-8 / theta + 1e-10) break;
    family_.theta = theta;
  }
  // With some links a mean can reach its bound at a finite value, where it has no standard error and no likelihood
  // limit.
  for (int run = 0; run < frame().runs(); ++run) {
    const double y = frame().y[run];
    const bool is_at_edge = family_.open_way(run) == 0 && (y == 0 || (y == 1 && kind == DistributionKind::binomial));
    if (is_at_edge && best_.terms[run].deviance < 1e-5) throw unsettled_fit(frame());
  }
}

const LikelihoodModel::Information& LikelihoodModel::information() const {
  if (information_) return *information_;
  std::vector<double> weights;
  for (const RowTerms& own : best_.terms) weights.push_back(own.weight);
  for (const int row : best_.bound) weights[row] = 0;
  Information made{factor_products(scoring_->rows(), weights)};
  made.unbounded = made.factored.null_space();
  made.unseen = best_.bound.empty() ? made.unbounded : factor_products(scoring_->rows(), {}).null_space();
  std::set<std::vector<double>> changes;
  for (const int row : best_.bound) {
    std::vector<double> change(made.unbounded.columns);
    for (int j = 0; j < made.unbounded.columns; ++j) {
      for (const Weighted& entry : scoring_->rows().row(row))
        change[j] += entry.weight * made.unbounded(entry.index, j);
      change[j] = scoring_->open_way(row) * std::round(change[j] * 1e11) / 1e11;
    }
    changes.insert(std::move(change));
  }
  Matrix outward(made.unbounded.columns, static_cast<int>(changes.size()));
  for (auto cell = outward.cells.begin(); const std::vector<double>& change : changes)
    cell = std::ranges::copy(change, cell).out;
  made.outward = std::make_shared<const Matrix>(std::move(outward));
  return information_.emplace(std::move(made));
}

FitScale LikelihoodModel::scale() const {
  return grades_ ? grades_->scale(best_.coefficients) : FitScale{.link = family_.link()};
}

const FittedDistribution& LikelihoodModel::distribution() const {
  if (distribution_) return *distribution_;
  double pearson = 0;
  for (int run = 0; run < frame().runs() && !grades_; ++run) {
    if (!std::ranges::binary_search(bound_runs_, run)) pearson += family_.pearson(run, best_.predictors[run]);
  }
  const int df = frame().runs() - static_cast<int>(bound_runs_.size()) - information().factored.rank();
  distribution_ = family_.described(pearson, std::max(0, df), bound_runs_);
  if (grades_) distribution_->pearson.reset();
  return *distribution_;
}

std::vector<double> LikelihoodModel::leverages() const {
  const Matrix inverse = information().factored.inverse();
  const SparseRows& rows = scoring_->rows();
  std::vector<double> leverages(rows.rows());
  for (int row = 0; row < rows.rows(); ++row) {
    for (const Weighted& a : rows.row(row)) {
      for (const Weighted& b : rows.row(row)) leverages[row] += a.weight * b.weight * inverse(a.index, b.index);
    }
    leverages[row] *= best_.terms[row].weight;
  }
  return leverages;
}

RunStatistics LikelihoodModel::run_statistics() const {
  if (!grades_) return family_.run_statistics(distribution(), best_.predictors, leverages(), bound_runs_);
  RunStatistics runs = grades_->run_statistics(scale(), predictor_.times(best_.coefficients));
  runs.leverage = grades_->by_run(leverages());
  runs.residual_df = distribution().df;
  return runs;
}

double LikelihoodModel::deviance_with(const std::vector<int>& parts) const {
  std::vector<bool> is_kept(matrix_.columns());
  for (const int column : matrix_.columns_of(parts)) is_kept[column] = true;
  Restriction restriction;
  for (int column = 0; column < matrix_.columns(); ++column) {
    if (!is_kept[column]) restriction.dropped.push_back(first_of_block_.back() + column);
  }
  if (restriction.dropped.empty()) return best_.deviance;
  const std::optional<LikeliestFit> found = restricted(restriction);
  if (!found) throw unsettled_fit(frame());
  return found->deviance;
}

std::optional<FTest> LikelihoodModel::test_of(double deviance, int df) const {
  const FittedDistribution& found = distribution();
  if (!found.dispersion || df == 0) return {};
  const double f = std::max(0.0, deviance) / df / *found.dispersion;
  const double error_df = found.is_estimated ? found.df : HUGE_VAL;
  return FTest{f, df, error_df, f_upper(f, df, error_df)};
}

// A block whose results are all 0 has an effect of minus infinity, which would make every mean 0.
std::vector<std::vector<double>> LikelihoodModel::block_shares() const {
  std::vector<int> runs = indices(0, frame().runs());
  for (const Grouping& block : frame().blocks) {
    const std::vector<bool> are_bound = bound_classes(block.runs, bound_runs_);
    std::erase_if(runs, [&](int run) { return are_bound[block.runs.of[run]]; });
  }
  if (runs.empty()) runs = indices(0, frame().runs());
  std::vector<Partition> classes{whole(static_cast<int>(runs.size()))};
  for (const Grouping& block : frame().blocks) classes.push_back(among_runs(block.runs, runs));
  std::vector<const Partition*> groupings;
  for (const Partition& each : classes) groupings.push_back(&each);
  const std::vector<double> no_weights;
  const std::vector<double> multipliers = BlockSpace(groupings, no_weights).mean_multipliers();
  std::vector<std::vector<double>> shares;
  for (const Grouping& block : frame().blocks) {
    std::vector<double>& own = shares.emplace_back(block.runs.classes);
    for (std::size_t at = 0; at < runs.size(); ++at) own[block.runs.of[runs[at]]] += multipliers[at];
  }
  return shares;
}

Messages LikelihoodModel::notes_on_blocks() const {
  Messages notes;
  for (const Grouping& block : frame().blocks) {
    const auto count = std::ranges::count(bound_classes(block.runs, bound_runs_), true);
    if (count == 0 || count == block.runs.classes) continue;
    notes.push_back(
        say("{count, plural, one {One level of {block} has} other {# levels of {block} have}} only results at the end "
            "of the scale, which say nothing of the treatments. The means are those of the other levels, and so lie "
            "further from that end than the plain averages.",
            count, block.name));
  }
  return notes;
}

Matrix LikelihoodModel::weights_for(const CodedFunctions& coded) const {
  const std::vector<std::vector<double>> shares = block_shares();
  Matrix weights(scoring_->rows().columns(), coded.size());
  for (int j = 0; j < coded.size(); ++j) {
    weights(0, j) = coded.totals[j];
    for (std::size_t block = 0; block < shares.size(); ++block) {
      for (int own = 1; own < shares[block].size(); ++own)
        weights(first_of_block_[block] + own - 1, j) = coded.totals[j] * shares[block][own];
    }
    for (const Weighted& entry : coded.weights[j]) weights(first_of_block_.back() + entry.index, j) = entry.weight;
  }
  return weights;
}

Estimates LikelihoodModel::estimate(const Matrix& weights, const CodedFunctions& coded) const {
  const FittedDistribution& found = distribution();
  Estimates result{.offsets = cross_product(weights, Matrix(best_.coefficients)).cells,
                   .totals = coded.totals,
                   .sources = {{0, found.dispersion, gram(information().factored.forward(weights)).cells}},
                   .source_covariance = {found.is_estimated && found.df > 0 ? 2.0 / found.df : 0},
                   .unit = found.dispersion.value_or(1),
                   .unseen = products_along(information().unseen, weights, coded.unobserved)};
  if (best_.bound.empty()) return result;
  const Matrix& directions = information().unbounded;
  result.unbounded = products_along(directions, weights, {});
  Matrix cuts(directions.columns, 1 + (grades_ ? grades_->free_cuts() : 0));
  for (int cut = 1; cut < cuts.columns; ++cut) {
    for (int j = 0; j < cuts.rows; ++j) cuts(j, cut) = directions(directions.rows - cuts.columns + cut, j);
  }
  result.limit_of =
      BoundLimits{information().outward, cross_product(directions, weights), std::move(cuts), coded.totals};
  return result;
}

}  // namespace runsheet
