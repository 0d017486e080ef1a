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

const Frame& Fit::frame() const { return structure().frame(); }

std::vector<Estimate> Fit::estimate_each(std::span<const LinearFunction> functions) const {
  constexpr std::size_t batch_size = 64;
  std::vector<Estimate> result;
  for (std::size_t first = 0; first < functions.size(); first += batch_size) {
    const Estimates batch = estimate(functions.subspan(first, std::min(batch_size, functions.size() - first)));
    for (int i = 0; i < batch.size(); ++i) result.push_back(batch.at(i));
  }
  return result;
}

}  // namespace runsheet
