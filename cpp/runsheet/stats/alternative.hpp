#pragma once

namespace runsheet {

/// The departures from the null hypothesis that a test looks for.
enum class Alternative { two_sided, greater, less };

/// The P value, from the chances of a statistic as large and as small as the one seen.
inline double p_toward(Alternative alternative, double upper, double lower) {
  if (alternative != Alternative::two_sided) return alternative == Alternative::greater ? upper : lower;
  const double both = 2 * (upper < lower ? upper : lower);
  return both < 1 ? both : 1;
}

/// The area that lies beyond each limit of an interval. A one-sided interval has one limit.
inline double tail_beyond(Alternative alternative, double confidence) {
  return (1 - confidence) / (alternative == Alternative::two_sided ? 2 : 1);
}

}  // namespace runsheet
