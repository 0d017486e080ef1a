#include "runsheet/infer/means/own_units.hpp"

#include <cmath>
#include <utility>

namespace runsheet {
namespace {

void leave_link(const MeanSet& set, const FitScale& scale, MeansTable& table) {
  std::vector<std::string> at_bound;
  std::vector<std::string> drawn_to_bound;
  for (int i = 0; i < set.size(); ++i) {
    Mean& mean = table.means[i];
    const bool is_infinite = mean.mean && std::isinf(*mean.mean);
    if (mean.se) *mean.se *= set.original_factor * std::abs(scale.slope(*mean.mean));
    if (mean.raw) *mean.raw *= set.original_factor;
    if (is_infinite) {
      (*mean.mean < 0 ? mean.original_lower : mean.original_upper) = mean.original;
      const bool is_plain = mean.raw && std::abs(*mean.raw - *mean.original) <= 1e-9 * std::abs(*mean.raw);
      (is_plain ? at_bound : drawn_to_bound).push_back(set.label(i));
    }
    mean.mean = std::exchange(mean.original, {});
    mean.lower = std::exchange(mean.original_lower, {});
    mean.upper = std::exchange(mean.original_upper, {});
    mean.original_below = mean.original_above = {};
  }
  const Frame& frame = set.fit->frame();
  if (!frame.categories.empty() && !scale.scores.empty() && !parse_number(frame.categories[0])) {
    table.notes.push_back(say("The grades are scored from 1 for {lowest} to {count} for {highest}.",
                              frame.categories[0], frame.categories.size(), frame.categories.back()));
  }
  if (!frame.blocks.empty() || frame.variables.size() > set.variables.size()) {
    table.notes.push_back(say(
        "Means are averaged on the scale of the link and carried back, so they can differ from the plain averages."));
  }
  if (!at_bound.empty()) {
    table.notes.push_back(set.estimates.inference ? say("Every result of {levels} is at the end of the scale. Such a "
                                                        "mean has no standard error, so its limit "
                                                        "and its comparisons come from the likelihood.",
                                                        and_list(at_bound, 6))
                                                  : why_untested_at_bound());
  }
  if (!drawn_to_bound.empty()) {
    table.notes.push_back(
        say("The mean of {levels} is at the end of the scale because that of one of its combinations is, and means are "
            "averaged on the scale of the link. Look at the plain average, and compare the combinations instead.",
            and_list(drawn_to_bound, 6)));
  }
}

}  // namespace

Message why_untested_at_bound() {
  return say("A treatment with every result at the end of the scale has no limits or tests by pseudo-likelihood.");
}

void put_in_own_units(const MeanSet& set, MeansTable& table) {
  if (const FitScale scale = set.fit->scale(); scale.is_linked()) leave_link(set, scale, table);
  const FittedDistribution found = *set.fit->distribution();
  const double widening = found.theta && found.dispersion ? std::sqrt(*found.dispersion) : 1;
  const double all = set.original_factor * set.estimates.rescaled;
  for (Mean& mean : table.means) {
    if (mean.se) *mean.se /= widening;
    // Some links do not keep a limit within what is possible.
    if (found.kind != DistributionKind::ordinal && mean.lower && *mean.lower < 0) mean.lower = 0;
    if (found.kind == DistributionKind::binomial && mean.upper > all) mean.upper = all;
  }
  if (std::abs(widening - 1) > 1e-4) {
    table.notes.push_back(
        say("The standard errors take θ as known. The limits and tests allow for the dispersion that it leaves, too."));
  }
}

}  // namespace runsheet
