#pragma once

#include <optional>
#include <string>
#include <vector>

#include "runsheet/infer/means/mean_set.hpp"

/// The means of one factor's levels, of which there may be thousands, each worked out by itself.
namespace runsheet {

/// Past this many levels of one factor, letters say nothing and the means' covariances are not worked out.
inline constexpr int most_lettered_means = 300;

bool has_many_means(const MeanSet& set);

/// One mean less the average of the checks, tested by itself.
struct AgainstChecks {
  double difference = 0;  ///< On the scale of the fit.
  std::optional<double> sed;
  std::optional<double> p;
  std::optional<double> percent;  ///< The mean as a percentage of that average, in the response's own units.
};

/// The average of some of a set's means, by their places; of all when there are none.
LinearFunction average_of(const MeanSet& set, const std::vector<int>& places = {});

/// Each with its limits, from a set that needs no estimates.
std::vector<TestedEstimate> separate_means(const MeanSet& set, double confidence);

/// The root of the average variance of a difference, on the df of a mean less the average of all. Empty where some mean
/// has no standard error.
std::optional<Estimate> average_sed(const MeanSet& set);

/// The places of the named levels. With no names, those of the few that are replicated far more than the rest, or else
/// those that are named like controls.
std::vector<int> check_places(const MeanSet& set, const std::vector<std::string>& named);

/// With no checks, against the average of all.
std::vector<std::optional<AgainstChecks>> against_checks(const MeanSet& set, const std::vector<int>& checks);

}  // namespace runsheet
