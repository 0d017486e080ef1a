#include "runsheet/critique/diagnostics/residuals.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "runsheet/algebra/cholesky.hpp"
#include "runsheet/core/random.hpp"

namespace runsheet {
namespace {

constexpr double same_size = 1e-10;

double inner(const Variate& a, const Variate& b) { return std::inner_product(a.begin(), a.end(), b.begin(), 0.0); }

/// For values of 0 or more that are spread over their range, dealing them into piles saves most of the comparisons.
void sort_spread_values(Variate& values) {
  if (values.empty()) return;
  const std::size_t piles = values.size() / 2 + 1;
  const double width = 1.001 * std::ranges::max(values) / static_cast<double>(piles) + same_size;
  const auto pile_of = [&](double value) { return static_cast<std::size_t>(value / width); };
  std::vector<int> starts(piles + 1);
  for (const double value : values) ++starts[pile_of(value)];
  std::partial_sum(starts.begin(), starts.end(), starts.begin());
  for (const double value : Variate(values)) values[--starts[pile_of(value)]] = value;
  for (std::size_t pile = 0; pile < piles; ++pile)
    std::sort(values.data() + starts[pile], values.data() + starts[pile + 1]);
}

void take_out_directions(const std::vector<Variate>& directions, Variate& values) {
  for (const Variate& direction : directions) {
    const double along = inner(direction, values);
    for (std::size_t i = 0; i < values.size(); ++i) values[i] -= along * direction[i];
  }
}

}  // namespace

Residuals::Residuals(Projector projector, Variate room, int df, const std::vector<double>& weights, const Variate& y)
    : projector_(std::move(projector)), roots_(y.size(), 1), room_(std::move(room)), df_(df) {
  for (std::size_t i = 0; i < weights.size(); ++i) roots_[i] = std::sqrt(weights[i]);
  respond(y);
}

void Residuals::respond(const Variate& response) {
  values_ = of(response);
  ss_ = inner(values_, values_);
}

const Residuals::Probe& Residuals::probe() const {
  if (*probe_) return **probe_;
  Random random(1);
  Variate sizes(values_.size());
  for (double& value : sizes) value = random.uniform();
  sizes = of(sizes);
  Variate sorted;
  for (int unit = 0; unit < sizes.size(); ++unit) {
    if (is_free(unit)) sorted.push_back(sizes[unit] = std::abs(sizes[unit]) / std::sqrt(room_[unit]));
  }
  sort_spread_values(sorted);
  int places = 0;
  for (std::size_t i = 0; i < sorted.size(); ++i) places += i == 0 || sorted[i] - sorted[i - 1] > same_size;
  return probe_->emplace(Probe{std::move(sizes), places});
}

std::vector<int> Residuals::twins_of(int unit) const {
  const Variate& sizes = probe().sizes;
  std::vector<int> twins;
  for (int other = 0; other < sizes.size(); ++other) {
    if (is_free(other) && std::abs(sizes[other] - sizes[unit]) < same_size) twins.push_back(other);
  }
  return twins;
}

double Residuals::levelled(int unit) const { return is_free(unit) ? values_[unit] / std::sqrt(room_[unit]) : 0; }

int Residuals::largest() const {
  int found = 0;
  double most = -1;
  for (int unit = 0; unit < values_.size(); ++unit) {
    if (!is_free(unit) || std::abs(levelled(unit)) <= most * (1 + 1e-9)) continue;
    most = std::abs(levelled(found = unit));
  }
  return found;
}

Variate Residuals::of(const Variate& response) const {
  Variate left = projector_(response);
  for (std::size_t i = 0; i < left.size(); ++i) left[i] *= roots_[i];
  take_out_directions(absorbed_, left);
  return left;
}

/// Orthonormal, and spanning what the fit leaves of the variates.
std::vector<Variate> Residuals::directions(const std::vector<Variate>& variates) const {
  std::vector<Variate> found;
  for (const Variate& variate : variates) {
    if (found.size() == df_) break;
    double whole = 0;
    for (std::size_t i = 0; i < variate.size(); ++i) whole += variate[i] * variate[i] * roots_[i] * roots_[i];
    Variate left = of(variate);
    take_out_directions(found, left);
    const double squares = inner(left, left);
    if (!(squares > 1e-9 * whole)) continue;
    const double length = std::sqrt(squares);
    for (double& value : left) value /= length;
    found.push_back(std::move(left));
  }
  return found;
}

Gain Residuals::gain(const std::vector<Variate>& variates) const {
  Gain gain;
  for (const Variate& direction : directions(variates)) {
    gain.ss += std::pow(inner(direction, values_), 2);
    ++gain.df;
  }
  return gain;
}

Gain Residuals::gain_of_sets(const std::vector<std::vector<int>>& sets) const {
  const auto count = static_cast<int>(sets.size());
  const auto total_in = [&](int set, const Variate& values) {
    double total = 0;
    for (const int unit : sets[set]) total += roots_[unit] * values[unit];
    return total;
  };
  Matrix products(count, count);
  Matrix totals(count, 1);
  std::vector<double> sizes;
  for (int j = 0; j < count; ++j) {
    const Variate left = of(indicator_of_set(static_cast<int>(values_.size()), sets[j]));
    for (int i = j; i < count; ++i) products(i, j) = total_in(i, left);
    totals(j, 0) = total_in(j, values_);
    sizes.push_back(total_in(j, roots_));
  }
  const Cholesky factored = cholesky(std::move(products), sizes, {}, df_);
  return {sum_of_squares(factored.forward(totals).cells), factored.rank()};
}

void Residuals::absorb(const std::vector<Variate>& variates) {
  std::vector<Variate> found = directions(variates);
  take_out_directions(found, values_);
  ss_ = inner(values_, values_);
  probe_ = std::make_shared<std::optional<Probe>>();
  for (Variate& direction : found) {
    for (std::size_t i = 0; i < room_.size(); ++i) room_[i] -= direction[i] * direction[i];
    absorbed_.push_back(std::move(direction));
    --df_;
  }
}

Residuals Residuals::without(int unit) const {
  Residuals rest = *this;
  rest.absorb({indicator(static_cast<int>(values_.size()), unit)});
  return rest;
}

Variate indicator(int units, int unit) {
  Variate variate(units);
  variate[unit] = 1;
  return variate;
}

Variate indicator_of_set(int units, const std::vector<int>& set) {
  Variate variate(units);
  for (const int unit : set) variate[unit] = 1;
  return variate;
}

}  // namespace runsheet
