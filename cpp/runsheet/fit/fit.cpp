#include "runsheet/fit/fit.hpp"

#include <algorithm>
#include <stdexcept>

#include "runsheet/core/text.hpp"
#include "runsheet/fit/matrix/treatment_structure.hpp"

namespace runsheet {

const AnovaRow& Anova::row(const std::string& stratum, const std::string& term) const {
  for (const AnovaRow& each : rows) {
    if (each.stratum == stratum && each.term == term) return each;
  }
  // Not prose: a fault of the calling code, which no user sees.
  throw std::out_of_range("No row " + term + " in stratum " + stratum);
}

bool Fit::has(Feature feature) const { return runsheet::has(account().features, feature); }

bool has_normal_runs(const Fit& fit) {
  return !fit.has(Feature::distribution) &&
         (fit.has(Feature::strata) || fit.has(Feature::variances) || fit.has(Feature::covariance));
}

const Frame& Fit::frame() const { return structure().frame(); }

std::vector<Estimate> Fit::estimate_each(std::span<const LinearFunction> functions, const LinearFunction* less) const {
  constexpr std::size_t batch_size = 64;
  std::vector<Estimate> result = estimate_apart(functions, less);
  for (std::size_t first = result.size(); first < functions.size(); first += batch_size) {
    const auto count = static_cast<int>(std::min(batch_size, functions.size() - first));
    std::vector batch(functions.begin() + first, functions.begin() + first + count);
    if (less) batch.push_back(*less);
    const Estimates found = estimate(batch);
    for (int i = 0; i < count; ++i) result.push_back(less ? found.difference(i, count) : found.at(i));
  }
  return result;
}

}  // namespace runsheet
