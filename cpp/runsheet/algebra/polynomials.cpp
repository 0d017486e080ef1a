#include "runsheet/algebra/polynomials.hpp"

#include <algorithm>
#include <cmath>
#include <set>

namespace runsheet {

std::vector<std::vector<double>> orthogonal_polynomials(const std::vector<double>& values,
                                                        const std::vector<double>& weights, int highest_degree) {
  const std::size_t size = values.size();
  const auto weight = [&](std::size_t i) { return weights.empty() ? 1.0 : weights[i]; };
  const auto inner = [&](const std::vector<double>& a, const std::vector<double>& b) {
    double sum = 0;
    for (std::size_t i = 0; i < size; ++i) sum += weight(i) * a[i] * b[i];
    return sum;
  };
  std::set<double> distinct;
  for (std::size_t i = 0; i < size; ++i) {
    if (weight(i) > 0) distinct.insert(values[i]);
  }
  if (distinct.size() < 2) return {};
  const double half_range = *distinct.rbegin() / 2 - *distinct.begin() / 2;
  const double centre = *distinct.begin() + half_range;

  // Arnoldi's process: powers of x are never formed, and orthogonalising twice keeps high degrees accurate.
  std::vector<std::vector<double>> basis;
  std::vector<double> next(size, 1.0);
  for (int degree = 0; degree <= highest_degree && degree < distinct.size(); ++degree) {
    for (int pass = 0; pass < 2; ++pass) {
      for (const std::vector<double>& lower : basis) {
        const double along = inner(next, lower);
        for (std::size_t i = 0; i < size; ++i) next[i] -= along * lower[i];
      }
    }
    const double length = std::sqrt(inner(next, next));
    if (!(length > 0)) break;
    for (double& value : next) value /= length;
    basis.push_back(next);
    for (std::size_t i = 0; i < size; ++i) next[i] *= (values[i] - centre) / half_range;
  }
  if (!basis.empty()) basis.erase(basis.begin());
  return basis;
}

std::vector<double> as_whole_numbers(const std::vector<double>& contrast) {
  double largest = 0;
  for (const double value : contrast) largest = std::max(largest, std::abs(value));
  for (int top = 1; top <= 10'000 && largest > 0; ++top) {
    std::vector<double> whole;
    for (const double value : contrast) {
      const double scaled = value / largest * top;
      if (std::abs(scaled - std::round(scaled)) > 1e-9) break;
      whole.push_back(std::round(scaled) + 0.0);
    }
    if (whole.size() == contrast.size()) return whole;
  }
  return {};
}

}  // namespace runsheet
