#include "runsheet/critique/residuals.hpp"

#include <cmath>
#include <numeric>

namespace runsheet {
namespace {

double inner(const Variate& a, const Variate& b) { return std::inner_product(a.begin(), a.end(), b.begin(), 0.0); }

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

double Residuals::ss() const { return inner(values_, values_); }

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

void Residuals::absorb(const std::vector<Variate>& variates) {
  std::vector<Variate> found = directions(variates);
  take_out_directions(found, values_);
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

}  // namespace runsheet
