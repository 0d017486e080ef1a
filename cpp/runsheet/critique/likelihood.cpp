#include "runsheet/critique/likelihood.hpp"

#include <algorithm>
#include <cmath>

#include "runsheet/table/class_means.hpp"

namespace runsheet {
namespace {

double normal_cost(Gain part, double variance) { return (part.df * std::log(variance) + part.ss / variance) / 2; }

double error_variance(Gain error, double least) { return error.df > 0 ? std::max(error.ss / error.df, least) : least; }

/// The group's variance is estimated, which costs 1 (Akaike 1973) and half the log of its df (Rissanen 1978).
double group_cost(Gain group, double error) {
  if (group.df == 0) return 0;
  return normal_cost(group, std::max(group.ss / group.df, error)) + 1 + std::log(group.df) / 2;
}

/// No explanation gains by leaving less than an error that is known.
double least_error(const Subject& subject) {
  const bool is_known = subject.frame().model.error && subject.is_lowest();
  return is_known ? *subject.fit->error(subject.stratum).variance : subject.least_variance();
}

double total_ss(const Subject& subject) {
  Variate y = subject.y;
  sweep_out(whole(subject.count()), subject.weights, y);
  return weighted_squares(y, subject.weights);
}

double mean_log_slope(const Subject& subject) {
  const Scale& scale = subject.frame().model.scale;
  if (scale.kind == ScaleKind::identity || !subject.is_lowest()) return 0;
  double sum = 0;
  for (const double y : subject.given) {
    // Only a scale of the user's own can be infinitely steep at a value, and then no other is tried.
    if (const double slope = log_slope(scale, subject.measured(y)); std::isfinite(slope)) sum += slope;
  }
  return sum / subject.count();
}

}  // namespace

double cost_of(Gain group, Gain error, double least_variance) {
  const double variance = error_variance(error, least_variance);
  return group_cost(group, variance) + normal_cost(error, variance);
}

double cost_of(const Subject& subject) {
  // Whether blocks are idle depends on the explanation, so none is judged by them.
  const Gain blocks = subject.left.gain(subject.idle_blocks);
  Gain error{std::max(subject.left.ss() - blocks.ss, 0.0), subject.left.df() - blocks.df};
  int df = error.df;
  for (const Gain& group : subject.groups) df += group.df;
  Gain fitted;
  for (const Gain& term : subject.equation) fitted = {fitted.ss + term.ss, fitted.df + term.df};
  if (!subject.of_main_effects)
    fitted = {std::max(total_ss(subject) - subject.mended.ss(), 0.0), subject.count() - 1 - df};
  df += fitted.df;

  // A working equation is generous with small terms, so it is judged at its best, with or without them.
  double least = INFINITY;
  for (auto kept = static_cast<int>(subject.equation.size());; --kept) {
    const double variance = error_variance(error, least_error(subject));
    double cost =
        log_choices(subject.equation_choices, kept) + group_cost(fitted, variance) + normal_cost(error, variance);
    for (const Gain& group : subject.groups) cost += group_cost(group, variance);
    least = std::min(least, cost);
    if (kept == 0) return least + subject.charge - df * mean_log_slope(subject);
    const Gain& smallest = subject.equation[kept - 1];
    fitted = {fitted.ss - smallest.ss, fitted.df - smallest.df};
    error = {error.ss + smallest.ss, error.df + smallest.df};
  }
}

double log_choices(int among, int chosen) {
  double sum = 0;
  for (int i = 0; i < chosen; ++i) sum += std::log((among - i) / (i + 1.0));
  return sum;
}

double log_slope(const Scale& scale, double value) {
  const double y = value + scale.shift;
  const double share = y / scale.whole;
  switch (scale.kind) {
    case ScaleKind::identity:
      return 0;
    case ScaleKind::log:
      return -std::log(y * std::log(10));
    case ScaleKind::square_root:
      return -std::log(2 * std::sqrt(y));
    case ScaleKind::reciprocal:
      return -2 * std::log(y);
    case ScaleKind::power:
      return (scale.power - 1) * std::log(y);
    case ScaleKind::logit:
      return -std::log(y * (1 - share));
    case ScaleKind::arcsine:
      return std::log(45 / std::acos(0.0) / scale.whole) - std::log(share * (1 - share)) / 2;
  }
  return 0;
}

}  // namespace runsheet
