#include "runsheet/fit/generalized/likelihood_ratios.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>

#include "runsheet/stats/distributions.hpp"
#include "runsheet/stats/roots.hpp"

namespace runsheet {
namespace {

/// On the scale of the link, in the search for a limit.
constexpr double search_step = 3;
constexpr int most_search_steps = 30;

class LikelihoodRatios : public Inference {
 public:
  LikelihoodRatios(std::shared_ptr<const LikelihoodModel> model, Matrix weights, const Estimates& estimates)
      : model_(std::move(model)),
        weights_(std::move(weights)),
        scale_(model_->scale()),
        // Enough to tell what can be estimated, and what is infinite.
        values_{.offsets = estimates.offsets,
                .totals = estimates.totals,
                .unseen = estimates.unseen,
                .unbounded = estimates.unbounded,
                .limit_of = estimates.limit_of} {}

  std::optional<Verdict> judge(std::span<const Weighted> weights, double confidence) const override {
    const bool is_mean_grade = !scale_.cuts.empty() && weights.size() == 1 && values_.totals[weights[0].index] == 1;
    if (!is_mean_grade && !values_.is_unbounded(weights)) return {};
    const std::optional<FTest> unit = model_->test_of(0, 1);
    if (!unit) return Verdict{};
    const double t = t_critical((1 - confidence) / 2, unit->error_df);
    const double value = *values_.combine(weights).value;
    Matrix function = combined({{weights.begin(), weights.end()}});
    const double origin = is_mean_grade ? take_from_cuts(function) : 0;
    Verdict verdict;
    if (std::isinf(value)) {
      const std::optional<double> limit = likelihood_limit(function, value < 0 ? 1 : -1, t * t);
      if (limit) (value < 0 ? verdict.upper : verdict.lower) = origin + *limit;
    } else if (is_mean_grade) {
      verdict.se = model_->estimate(function, {.totals = {0}}).at(0).se;
      if (verdict.se) verdict = {value - t * *verdict.se, value + t * *verdict.se, {}, verdict.se};
    }
    if (const std::optional<FTest> test = is_mean_grade ? std::nullopt : test_at(function, 0)) verdict.p = test->p;
    return verdict;
  }

  std::optional<FTest> test_jointly(const std::vector<Contrast>& contrasts) const override {
    const std::optional<Restriction> restriction = holding_at_zero(contrasts);
    const std::optional<LikeliestFit> found = restriction ? model_->restricted(*restriction) : std::nullopt;
    if (!found) return {};
    return model_->test_of(found->deviance - model_->best().deviance, restriction->functions.columns);
  }

  std::optional<Restricted> restricted(const std::vector<Contrast>& contrasts) const override {
    const std::optional<Restriction> restriction = holding_at_zero(contrasts);
    const std::optional<LikeliestFit> found = restriction ? model_->restricted(*restriction) : std::nullopt;
    if (!found) return {};
    std::vector<double> values = cross_product(weights_, Matrix(found->coefficients)).cells;
    for (int j = 0; j < weights_.columns && !found->drift.empty(); ++j) {
      const double speed = dot(weights_.column(j), found->drift);
      if (std::abs(speed) > 1e-4) values[j] = std::copysign(HUGE_VAL, speed);
    }
    return Restricted{std::move(values), std::max(0.0, found->deviance - model_->best().deviance)};
  }

  bool is_by_likelihood() const override { return true; }

 private:
  Matrix combined(const std::vector<Contrast>& contrasts) const {
    Matrix functions(weights_.rows, static_cast<int>(contrasts.size()));
    for (int j = 0; j < functions.columns; ++j) {
      for (const Weighted& each : contrasts[j]) {
        for (int i = 0; i < functions.rows; ++i) functions(i, j) += each.weight * weights_(i, each.index);
      }
    }
    for (double& cell : functions.cells) cell = std::abs(cell) < 1e-12 ? 0 : cell;
    return functions;
  }

  /// Empty when one of the contrasts cannot be estimated.
  std::optional<Restriction> holding_at_zero(const std::vector<Contrast>& contrasts) const {
    if (std::ranges::any_of(contrasts, [&](const Contrast& each) { return !values_.combine(each).value; })) return {};
    if (contrasts.empty()) return Restriction{};
    const Matrix functions = combined(contrasts);
    const std::vector<int> independent = cholesky(gram(functions)).pivots;
    return Restriction{
        {}, pick(functions, indices(0, functions.rows), independent), std::vector(independent.size(), 0.0)};
  }

  std::optional<FTest> test_at(const Matrix& function, double value) const {
    const std::optional<LikeliestFit> found = model_->restricted({{}, function, {value}});
    return found ? model_->test_of(found->deviance - model_->best().deviance, 1) : std::nullopt;
  }

  /// Going one way from where the fit has left the function, the value at which its F reaches `critical`.
  std::optional<double> likelihood_limit(const Matrix& function, double way, double critical) const {
    bool has_failed = false;
    const auto excess = [&](double value) {
      const std::optional<FTest> test = test_at(function, value);
      has_failed |= !test;
      return test ? std::sqrt(test->f) - std::sqrt(critical) : 0;
    };
    double value = dot(function.cells, model_->best().coefficients);
    for (int step = 0; step < most_search_steps && !has_failed; ++step) {
      value += way * search_step;
      if (excess(value) <= 0) continue;
      const auto [low, high] = std::minmax({value, value - way * search_step});
      const double limit = find_root(excess, low, high, 1e-7);
      return has_failed ? std::nullopt : std::optional(limit);
    }
    return {};
  }

  /// A mean grade depends on the cuts near it as much as on the predictor. This measures the predictor from those,
  /// each weighted by its part in the slope of the mean grade, and gives their weighted value.
  double take_from_cuts(Matrix& function) const {
    const double predictor = dot(function.cells, model_->best().coefficients);
    const int first = function.rows - static_cast<int>(scale_.cuts.size());
    double origin = 0;
    for (int cut = 1; cut < scale_.cuts.size(); ++cut) {
      const double slope = from_link(Link::logit, predictor - scale_.cuts[cut]).slope;
      const double share = (scale_.scores[cut + 1] - scale_.scores[cut]) * slope / scale_.slope(predictor);
      function.cells[first + cut] = share > 1 - 1e-6 ? -1 : share > 1e-6 ? -share : 0;
      origin -= function.cells[first + cut] * scale_.cuts[cut];
    }
    return origin;
  }

  std::shared_ptr<const LikelihoodModel> model_;
  Matrix weights_;
  FitScale scale_;
  Estimates values_;
};

}  // namespace

Estimates estimate_by_likelihood(const std::shared_ptr<const LikelihoodModel>& model,
                                 std::span<const LinearFunction> functions) {
  const CodedFunctions coded = model->code(functions);
  Matrix weights = model->weights_for(coded);
  Estimates result = model->estimate(weights, coded);
  result.inference = std::make_shared<const LikelihoodRatios>(model, std::move(weights), result);
  return result;
}

}  // namespace runsheet
