#include "runsheet/fit/fit.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>
#include <stdexcept>

namespace runsheet {

const AnovaRow& Anova::row(const std::string& stratum, const std::string& term) const {
  for (const AnovaRow& each : rows) {
    if (each.stratum == stratum && each.term == term) return each;
  }
  throw std::out_of_range("No row " + term + " in stratum " + stratum);
}

std::vector<Estimate> Fit::estimate_each(std::span<const LinearFunction> functions) const {
  constexpr std::size_t batch_size = 128;
  std::vector<Estimate> result;
  for (std::size_t first = 0; first < functions.size(); first += batch_size) {
    const Estimates batch = estimate(functions.subspan(first, std::min(batch_size, functions.size() - first)));
    for (int i = 0; i < batch.size(); ++i) result.push_back(batch.at(i));
  }
  return result;
}

double Estimates::form(const std::vector<double>& matrix, std::span<const Weighted> first,
                       std::span<const Weighted> second) const {
  double sum = 0;
  if (matrix.empty()) return sum;
  for (const Weighted& a : first) {
    for (const Weighted& b : second) sum += a.weight * b.weight * matrix[a.index * offsets.size() + b.index];
  }
  return sum;
}

double Estimates::covariance(std::span<const Weighted> first, std::span<const Weighted> second) const {
  double sum = form(inflation, first, second);
  for (const Source& source : sources) sum += source.variance.value_or(0) * form(source.unscaled, first, second);
  return sum;
}

double Estimates::unscaled_variance(std::span<const Weighted> weights) const {
  double sum = 0;
  for (const Source& source : sources) sum += form(source.unscaled, weights, weights);
  return sum;
}

Estimate Estimates::at(int index) const { return combine(std::array{Weighted{index, 1}}); }

Estimate Estimates::difference(int first, int second) const {
  return combine(std::array{Weighted{first, 1}, Weighted{second, -1}});
}

Estimate Estimates::combine(std::span<const Weighted> weights) const {
  double value = 0;
  double total = 0;
  double total_size = 0;
  double rounding = 0;
  for (const Weighted& each : weights) {
    value += each.weight * offsets[each.index];
    total += each.weight * totals[each.index];
    total_size += std::abs(each.weight * totals[each.index]);
    const double own = unseen.empty() ? 0 : unseen[each.index * (offsets.size() + 1)];
    rounding += each.weight * each.weight * (1e-17 + 1e-12 * own);
  }
  if (form(unseen, weights, weights) > rounding) return {};
  Estimate result{.value = std::abs(total) > 1e-12 * total_size ? value + origin * total : value};

  constexpr std::size_t few = 8;
  std::array<double, few> on_stack{};
  std::vector<double> on_heap(sources.size() > few ? sources.size() : 0);
  const std::span<double> shares =
      sources.size() > few ? std::span<double>(on_heap) : std::span(on_stack).first(sources.size());
  double size = 0;
  for (std::size_t s = 0; s < sources.size(); ++s)
    size += std::abs(shares[s] = form(sources[s].unscaled, weights, weights));
  double variance = 0;
  for (std::size_t s = 0; s < sources.size(); ++s) {
    if (std::abs(shares[s]) <= 1e-11 * size) shares[s] = 0;
    if (shares[s] != 0 && !sources[s].variance) return result;
    variance += shares[s] * sources[s].variance.value_or(0);
  }
  if (!(variance > 0)) return result;
  double uncertainty = 0;
  for (std::size_t s = 0; s < sources.size(); ++s) {
    for (std::size_t t = 0; t < sources.size(); ++t) {
      uncertainty += shares[s] * shares[t] * source_covariance[s * sources.size() + t];
    }
  }
  result.se = std::sqrt(variance + form(inflation, weights, weights));
  uncertainty *= (unit / variance) * (unit / variance);
  const double df = uncertainty > 0 ? 2 / uncertainty : std::numeric_limits<double>::infinity();
  result.df = std::abs(df - std::round(df)) < 1e-9 * df ? std::round(df) : df;
  return result;
}

}  // namespace runsheet
