#include "runsheet/infer/means/shares.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "runsheet/core/text.hpp"
#include "runsheet/infer/means/ratios.hpp"
#include "runsheet/stats/distributions.hpp"

namespace runsheet {
namespace {

/// The ratios r for which mean - r control does not clearly differ from 0.
void add_fieller_limits(const Estimates& estimates, int mean, int control, double t, ShareOfControl& share) {
  const std::array own{Weighted{mean, t / share.control_mean}};
  const std::array base{Weighted{control, t / share.control_mean}};
  const double ratio = share.percent / 100;
  const double square = 1 - estimates.covariance(base, base);
  const double middle = ratio - estimates.covariance(own, base);
  const double reach = middle * middle - square * (ratio * ratio - estimates.covariance(own, own));
  if (square <= 0 || reach < 0 || !estimates.at(mean).se || !estimates.at(control).se) return;
  share.lower = 100 * (middle - std::sqrt(reach)) / square;
  share.upper = 100 * (middle + std::sqrt(reach)) / square;
}

std::optional<ShareOfControl> share_of(const MeanSet& set, int mean, int control, double confidence) {
  const FitScale scale = set.fit->scale();
  const std::optional<double> own = scale.original(set.estimates.at(mean).value);
  const std::optional<double> base = scale.original(set.estimates.at(control).value);
  if (!own || base.value_or(0) <= 0) return {};
  ShareOfControl share{.percent = 100 * *own / *base, .control_mean = *base * set.original_factor};
  if (mean == control) return share;
  const TestedEstimate gap = set.estimates.test(std::array{Weighted{mean, 1}, Weighted{control, -1}}, confidence);
  if (!gap.value) return share;
  if (const std::optional<MeanRatio> ratio = as_ratio(scale, *gap.value, gap.lower, gap.upper);
      ratio && scale.measure() == Measure::ratio) {
    if (ratio->lower) share.lower = 100 * *ratio->lower;
    if (ratio->upper) share.upper = 100 * *ratio->upper;
  } else if (gap.se && scale.measure() == Measure::difference) {
    add_fieller_limits(set.estimates, mean, control, t_critical((1 - confidence) / 2, *gap.df), share);
  }
  return share;
}

}  // namespace

std::vector<std::optional<ShareOfControl>> shares_of_control(const MeanSet& set, const std::string& control,
                                                             double confidence) {
  int place = 0;
  while (place < set.variables.size() && !has(set.factor(place).levels, control)) ++place;
  if (place == set.variables.size()) return {};
  std::vector<std::optional<ShareOfControl>> shares(set.size());
  for (const MeanFamily& family : mean_families(set, other_places(set, {place}))) {
    const auto at = std::ranges::find(family.labels, control) - family.labels.begin();
    if (at == family.labels.size()) continue;
    for (const int mean : family.means) shares[mean] = share_of(set, mean, family.means[at], confidence);
  }
  return shares;
}

}  // namespace runsheet
