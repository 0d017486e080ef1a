// The checks of a fit whose distribution is not the normal.
#include <algorithm>
#include <cmath>

#include "runsheet/algebra/matrix.hpp"
#include "runsheet/core/error.hpp"
#include "runsheet/core/text.hpp"
#include "runsheet/critique/check.hpp"
#include "runsheet/critique/counts/counts.hpp"
#include "runsheet/model/response.hpp"
#include "runsheet/stats/distributions.hpp"
#include "runsheet/table/class_means.hpp"

namespace runsheet {
namespace {

constexpr int most_points_drawn = 600;
constexpr int fewest_df_checked = 4;
/// Of the 5% of clean experiments that may draw a warning.
constexpr double bad_count_allowance = 0.02;
constexpr double other_count_allowance = 0.005;
/// Most counts are a little overdispersed, and the tests allow for it. This much is worth a remark even so.
constexpr double remarkable_dispersion = 5;
/// With fewer grades to each fixed block, likelihood ratios are too large.
constexpr int fewest_grades_in_block = 8;

class CountCritic {
 public:
  CountCritic(const Analysis& analysis, const ReviewOptions& options)
      : analysis_(analysis),
        options_(options),
        frame_(analysis.frame()),
        found_(*analysis.fit->distribution()),
        runs_(analysis.fit->run_statistics()) {
    for (int run = 0; run < frame_.runs(); ++run) {
      if (std::isfinite(runs_.standardized[run])) free_.push_back(run);
    }
  }

  Review review() && {
    if (is(DistributionKind::ordinal)) {
      check_block_size();
    } else if (!has_single_trials(frame_)) {
      // Each of these would pass for those after it.
      const bool is_count = !is(DistributionKind::gamma);
      const bool is_explained = (is_count && check_zeros()) || check_bad_count();
      if (is_count && !is_explained) check_dispersion();
    }
    return std::move(review_);
  }

 private:
  bool is(DistributionKind kind) const { return found_.kind == kind; }
  double trials(int run) const { return frame_.size(run) * frame_.weight(run); }

  /// Lists the check, and says whether it can be made.
  bool begin(Message name, CheckObstacle obstacle = CheckObstacle::none) {
    if (found_.df < fewest_df_checked) obstacle = CheckObstacle::too_few_residuals;
    if (found_.df > 0 && !found_.dispersion) obstacle = CheckObstacle::exact_fit;
    review_.checks.push_back({std::move(name), units_stratum, obstacle});
    return obstacle == CheckObstacle::none;
  }

  Cure with_distribution(Message label, const Distribution& distribution) const {
    Cure cure{std::move(label), frame_.model};
    cure.model.distribution = distribution;
    return cure;
  }

  std::vector<Cure> clumping_cure() const {
    if (!is(DistributionKind::poisson)) return {};
    Distribution wider = frame_.model.distribution;
    wider.kind = DistributionKind::negative_binomial;
    wider.dispersion.reset();
    return {with_distribution(say("Use the negative binomial"), wider)};
  }

  Evidence residual_chart(const std::vector<int>& marked) const {
    const std::string response = response_in_words(frame_);
    Evidence evidence{.title = say("Residuals against fitted {response}", response),
                      .x = say("fitted {response}", response),
                      .y = say("Quantile residual")};
    const std::size_t stride = 1 + free_.size() / most_points_drawn;
    for (std::size_t at = 0; at < free_.size(); ++at) {
      const int run = free_[at];
      const bool is_marked = std::ranges::binary_search(marked, run);
      if (at % stride == 0 || (is_marked && marked.size() == 1))
        evidence.points.push_back({runs_.fitted[run], runs_.standardized[run], 0, is_marked, frame_.rows_of(run)});
    }
    return evidence;
  }

  void add(Finding finding, const std::vector<int>& marked = {}) {
    finding.stratum = units_stratum;
    finding.evidence = residual_chart(marked);
    try_cures(analysis_, options_, finding);
    review_.findings.push_back(std::move(finding));
  }

  /// How far out the run's own count lies, at the least, if its distribution is this one.
  double least_deviate(const FittedDistribution& distribution, int run) const {
    const Tails tails = chances_of(frame_, distribution, run, runs_.fitted[run], frame_.y[run]);
    return std::max({0.0, normal_deviate(tails, 0), -normal_deviate(tails, 1)}) / std::sqrt(1 - runs_.leverage[run]);
  }

  /// With many df, one run's loss cannot change the dispersion enough to make a moderate residual extreme.
  bool may_be_bad(int run) const {
    const double deviate = least_deviate(found_, run);
    const double room = 1 - 2 * deviate * deviate / found_.df;
    return deviate > 1.2 && (room < 0.5 || allowing_for(static_cast<double>(free_.size()),
                                                        2 * normal_upper(deviate / room)) < hint_level);
  }

  /// A wild count inflates the dispersion that would judge it, so that is taken from a fit without it.
  bool check_bad_count() {
    if (!begin(say("a bad value")) || free_.empty()) return false;
    std::vector<double> deviates;
    for (const int each : free_) deviates.push_back(least_deviate(found_, each));
    const int run = free_[std::ranges::max_element(deviates) - deviates.begin()];
    const std::vector<int> rows = frame_.rows_of(run);
    Cure cure{rows.size() > 1 ? say("Set the whole plot of row {row} aside", rows[0] + 1)
                              : say("Set row {row} aside", rows[0] + 1),
              frame_.model};
    cure.model.excluded.insert(cure.model.excluded.end(), rows.begin(), rows.end());
    std::ranges::sort(cure.model.excluded);
    if (!may_be_bad(run)) return false;
    std::optional<FittedDistribution> without;
    try {
      without = analysis_.of(cure.model, analysis_.fit->method()).fit->distribution();
    } catch (const Error&) {
      return false;
    }
    if (!without || !without->dispersion) return false;
    if (without->pearson > without->dispersion &&
        chi_square_upper(*without->pearson * without->df, without->df) < hint_level) {
      without->dispersion = without->pearson;
      without->is_estimated = true;
    }
    const double tail = t_two_sided(least_deviate(*without, run), without->is_estimated ? without->df : HUGE_VAL);
    const double p = allowing_for(static_cast<double>(free_.size()), tail);
    if (p >= hint_level) return false;
    add({.kind = FindingKind::bad_value,
         .level = p < bad_count_allowance ? FindingLevel::warning : FindingLevel::hint,
         .title = say("A value does not fit the others"),
         .message = sentences(
             {say("In {place}, {response} is {value}, which is far from what the others imply.",
                  rows.size() > 1 ? say("the plot that holds row {row}", rows[0] + 1) : say("row {row}", rows[0] + 1),
                  response_in_words(frame_), to_digits(frame_.y[run], 4)),
              say("It may be a slip or a real exception: the data cannot tell, so check the record.")}),
         .p = p,
         .rows = rows,
         .cures = {std::move(cure)}},
        {run});
    return true;
  }

  bool check_zeros() {
    if (!begin(say("too many zeros"))) return false;
    std::vector<int> zeros;
    double expected = 0;
    double variance = 0;
    for (const int run : free_) {
      const double chance = 1 - chances_of(frame_, found_, run, runs_.fitted[run], 0).above;
      expected += chance;
      variance += chance * (1 - chance);
      if (frame_.y[run] == 0) zeros.push_back(run);
    }
    const auto seen = static_cast<double>(zeros.size());
    if (seen < 3 || seen <= expected + 1) return false;
    // Their number is near the binomial that has its mean and variance.
    const double size = std::max(seen, std::ceil(expected * expected / std::max(expected - variance, 1e-6 * expected)));
    const double p = beta_binomial_tails(seen - 1, size, std::max(expected, 1e-9) / size, 0).above;
    if (p >= hint_level) return false;
    add({.kind = FindingKind::excess_zeros,
         .level = p < other_count_allowance ? FindingLevel::warning : FindingLevel::hint,
         .title = say("There are too many zeros"),
         .message =
             say("{seen, number} results are 0, where this model expects about {expected}. Some may be of another "
                 "kind, such as plots that failed or were never counted: clear those cells. If the zeros are "
                 "real, analyse presence as yes or no, and the other counts apart.",
                 seen, to_digits(expected, 2)),
         .p = p,
         .cures = clumping_cure()},
        zeros);
    return true;
  }

  /// One-sided, for the slope of the squared Pearson residuals on the fitted counts, with its own sandwich variance.
  double p_of_growing_spread() const {
    std::vector<double> squares;
    std::vector<double> counts;
    for (const int run : free_) {
      counts.push_back(std::log(trials(run) * runs_.fitted[run]));
      squares.push_back(trials(run) * std::pow(runs_.residual[run], 2) / runs_.fitted[run] / (1 - runs_.leverage[run]));
    }
    for (std::vector<double>* values : {&squares, &counts})
      sweep_out(whole(static_cast<int>(free_.size())), {}, *values);
    for (std::size_t at = 0; at < squares.size(); ++at) squares[at] *= counts[at];
    const double spread = std::sqrt(sum_of_squares(squares));
    return spread > 1e-9 ? normal_upper(dot(squares, std::vector(squares.size(), 1.0)) / spread) : 1;
  }

  void check_dispersion() {
    // Pearson's statistic is not chi-square for counts that are mostly 0.
    double expected = 0;
    for (const int run : free_) {
      const double mean = runs_.fitted[run];
      expected += trials(run) * (is(DistributionKind::binomial) ? std::min(mean, 1 - mean) : mean);
    }
    const bool is_sparse = expected < static_cast<double>(free_.size());
    if (!begin(say("too much or too little dispersion")) || !found_.pearson || found_.theta) return;
    const double pearson = *found_.pearson;
    const double above = chi_square_upper(pearson * found_.df, found_.df);
    const Message fact =
        say("The results vary {times} times as much as chance alone would make them.", to_digits(pearson, 2));
    Distribution other = frame_.model.distribution;
    if (!found_.is_estimated && above < hint_level) {
      other.dispersion.reset();
      add({.kind = FindingKind::overdispersion,
           .level = FindingLevel::warning,
           .title = say("The tests ignore too much dispersion"),
           .message = sentences({fact, say("With the dispersion set to 1, the P values are too small.")}),
           .p = above,
           .cures = {with_distribution(say("Estimate the dispersion"), other)}});
    } else if (const double growth = is(DistributionKind::poisson) && above < hint_level ? p_of_growing_spread() : 1;
               growth < hint_level) {
      add({.kind = FindingKind::overdispersion,
           .level = growth < other_count_allowance ? FindingLevel::warning : FindingLevel::hint,
           .title = say("The larger counts are the more clumped"),
           .message = sentences({fact, say("The excess grows with the count, so one dispersion is too little for the "
                                           "high counts and too much for the low.")}),
           .p = growth,
           .cures = clumping_cure()});
    } else if (pearson > remarkable_dispersion && above < hint_level) {
      add({.kind = FindingKind::overdispersion,
           .title = say("The results vary much more than by chance"),
           .message = sentences({fact, say("The tests allow for that. It can also be the sign of a grouping or a term "
                                           "that the model lacks.")}),
           .cures = clumping_cure()});
    } else if (1 - above < hint_level / 2 && !is_sparse) {
      other.dispersion = Dispersion::one;
      add({.kind = FindingKind::underdispersion,
           .title = say("The results agree too well"),
           .message =
               sentences({fact, say("That happens with counts that are evenly spaced by nature, such as seeds in a "
                                    "pod, but also with values that were copied, rounded or averaged.")}),
           .p = 1 - above,
           .cures = found_.is_estimated ? std::vector{with_distribution(say("Set the dispersion to 1"), other)}
                                        : std::vector<Cure>{}});
    }
  }

  void check_block_size() {
    if (frame_.blocks.empty()) return;
    review_.checks.push_back({say("blocks that are too small for the tests"), units_stratum});
    const Grouping& block =
        *std::ranges::max_element(frame_.blocks, {}, [](const Grouping& each) { return each.runs.classes; });
    if (frame_.total_weight() >= fewest_grades_in_block * block.runs.classes) return;
    Cure cure = with_distribution(say("Analyse the mean scores"), {});
    if (!parse_number(frame_.categories[0])) cure.model.orders[frame_.model.response] = frame_.categories;
    add({.kind = FindingKind::small_blocks,
         .level = FindingLevel::warning,
         .title = say("The blocks are too small for these tests"),
         .message =
             say("With fewer than {fewest} grades to each {block}, this model exaggerates odds ratios and gives P "
                 "values that are too small. The mean scores do not.",
                 fewest_grades_in_block, block.name),
         .cures = {std::move(cure)}});
  }

  const Analysis& analysis_;
  const ReviewOptions& options_;
  const Frame& frame_;
  FittedDistribution found_;
  RunStatistics runs_;
  std::vector<int> free_;  ///< The runs that have a residual.
  Review review_;
};

}  // namespace

Review review_counts(const Analysis& analysis, const ReviewOptions& options) {
  return CountCritic(analysis, options).review();
}

}  // namespace runsheet
