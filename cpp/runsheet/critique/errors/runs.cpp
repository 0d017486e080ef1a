#include <algorithm>
#include <cmath>

#include "runsheet/algebra/matrix.hpp"
#include "runsheet/core/error.hpp"
#include "runsheet/core/text.hpp"
#include "runsheet/critique/check.hpp"
#include "runsheet/critique/errors/errors.hpp"
#include "runsheet/model/scale.hpp"
#include "runsheet/stats/distributions.hpp"
#include "runsheet/table/class_means.hpp"

namespace runsheet {
namespace {

constexpr int most_runs_drawn = 600;
constexpr int fewest_df_for_runs = 6;
/// Of the 5% of clean experiments that may draw a warning.
constexpr double wild_run_allowance = 0.02;
constexpr double widening_allowance = 0.005;

class RunCritic {
 public:
  RunCritic(const Analysis& analysis, const ReviewOptions& options)
      : analysis_(analysis), options_(options), frame_(analysis.frame()), runs_(analysis.fit->run_statistics()) {
    for (int run = 0; run < frame_.runs(); ++run) {
      if (std::isfinite(runs_.studentized[run])) free_.push_back(run);
    }
  }

  Review review() && {
    const CheckObstacle obstacle = runs_.residual_df < fewest_df_for_runs || free_.empty()
                                       ? CheckObstacle::too_few_residuals
                                       : CheckObstacle::none;
    review_.checks.push_back({say("a bad value"), units_stratum, obstacle});
    review_.checks.push_back({say("spread that grows with the level"), units_stratum, obstacle});
    if (obstacle == CheckObstacle::none && !check_wild_run()) check_widening();
    return std::move(review_);
  }

 private:
  void add(Finding finding, int marked = -1) {
    const std::string response = scale_name(frame_.model.scale, frame_.model.response);
    finding.stratum = units_stratum;
    finding.evidence = {.title = say("Residuals against fitted {response}", response),
                        .x = say("fitted {response}", response),
                        .y = say("Standardized residual")};
    for (std::size_t at = 0; const int run : free_) {
      if (at++ % (1 + free_.size() / most_runs_drawn) == 0 || run == marked)
        finding.evidence.points.push_back(
            {runs_.fitted[run], runs_.standardized[run], 0, run == marked, {frame_.rows[run]}});
    }
    try_cures(analysis_, options_, finding);
    review_.findings.push_back(std::move(finding));
  }

  /// The df on which a run's own variance rests. Where each time or group has its own, a wild value swells it, and
  /// the standardized residual cannot pass the root of these.
  double own_df(int run) const {
    const auto& [repeated, groups, field] = frame_.errors;
    const bool is_by_time = repeated && analysis_.fit->errors().covariance == Covariance::unstructured;
    if (!is_by_time && !groups) return runs_.residual_df;
    const auto is_alike = [&](int other) {
      return (!is_by_time || repeated->times.runs.of[other] == repeated->times.runs.of[run]) &&
             (!groups || groups->runs.of[other] == groups->runs.of[run]);
    };
    double df = is_by_time ? 1 - repeated->times.runs.classes : 0;
    for (const int other : free_) df += is_alike(other) ? 1 - runs_.leverage[other] : 0;
    return df;
  }

  /// A wild value bends the covariances of its time toward itself, so it is mended and they are fitted again.
  double size_of_slip(int run) const try {
    Frame mended = frame_;
    mended.y[run] -= runs_.unexpected[run];
    for (int turn = 0; turn < 2 && frame_.errors.repeated; ++turn)
      mended.y[run] -= choose_fit(*analysis_.fitter(mended), options_.method).fit->run_statistics().unexpected.at(run);
    return frame_.y[run] - mended.y[run];
  } catch (const Error&) {
    return runs_.unexpected[run];
  }

  bool check_wild_run() {
    const int run = std::ranges::max(free_, {}, [&](int each) { return std::abs(runs_.standardized[each]); });
    const double size = std::abs(runs_.standardized[run]);
    // The regression of one time on the others is part of what was estimated, so the df can be a little short.
    const double df = std::max(own_df(run), frame_.errors.repeated ? size * size + 1 : 0);
    if (df < 3) return false;
    const double t = size * std::sqrt((df - 1) / std::max(df - size * size, 1e-9));
    const double p = allowing_for(static_cast<double>(free_.size()), t_two_sided(t, df - 1));
    if (p >= hint_level) return false;
    const int row = frame_.rows[run];
    Cure cure{say("Set row {row} aside", row + 1), frame_.model};
    cure.model.excluded.push_back(row);
    std::ranges::sort(cure.model.excluded);
    const double gap = size_of_slip(run);
    const std::string response = scale_name(frame_.model.scale, frame_.model.response);
    const auto far = to_digits(std::abs(gap), 2);
    add({.kind = FindingKind::bad_value,
         .level = p < wild_run_allowance ? FindingLevel::warning : FindingLevel::hint,
         .title = say("Row {row} looks wrong", row + 1),
         .message =
             sentences({gap > 0 ? say("Its {response} lies {gap} above what the other runs imply.", response, far)
                                : say("Its {response} lies {gap} below what the other runs imply.", response, far),
                        say("Check it against the record.")}),
         .p = p,
         .rows = {row},
         .size = frame_.model.scale == Scale{} ? std::optional(gap) : std::nullopt,
         .cures = {std::move(cure)}},
        run);
    return true;
  }

  /// Koenker's form of the score test, on the fitted values.
  void check_widening() {
    std::vector<double> levels;
    std::vector<double> squares;
    for (const int run : free_) {
      levels.push_back(runs_.fitted[run]);
      squares.push_back(std::pow(runs_.standardized[run], 2));
    }
    const auto count = static_cast<int>(free_.size());
    sweep_out(whole(count), {}, levels);
    sweep_out(whole(count), {}, squares);
    const double spread = std::sqrt(sum_of_squares(levels) * sum_of_squares(squares) / count);
    const double p = spread > 0 ? normal_upper(dot(levels, squares) / spread) : 1;
    const auto [low, high] = std::ranges::minmax(frame_.y);
    // Over a narrow range no scale makes a difference.
    if (p >= hint_level / 2 || frame_.model.scale != Scale{} || frame_.origin + low <= 0 ||
        frame_.origin + high < 2 * (frame_.origin + low))
      return;
    Cure cure{say("Analyse the logarithm"), frame_.model};
    cure.model.scale.kind = ScaleKind::log;
    add({.kind = FindingKind::spread_grows_with_level,
         .level = p < widening_allowance ? FindingLevel::warning : FindingLevel::hint,
         .title = say("The spread grows with the level"),
         .message =
             say("Large values of {response} scatter more than this model allows, so differences among them seem "
                 "surer than they are.",
                 frame_.model.response),
         .p = p,
         .cures = {std::move(cure)}});
  }

  const Analysis& analysis_;
  const ReviewOptions& options_;
  const Frame& frame_;
  RunStatistics runs_;
  std::vector<int> free_;  ///< The runs that have a residual.
  Review review_;
};

}  // namespace

Review review_runs(const Analysis& analysis, const ReviewOptions& options) {
  return RunCritic(analysis, options).review();
}

}  // namespace runsheet
