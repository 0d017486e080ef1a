#include "runsheet/teach/working/worksheet.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "runsheet/core/error.hpp"
#include "runsheet/core/text.hpp"
#include "runsheet/model/mixture.hpp"
#include "runsheet/table/class_means.hpp"

namespace runsheet::working {
namespace {

constexpr int most_runs_shown = 256;

constexpr int calculator_digits = 12;

/// Thousands of additions in a double would show in the last digits of a square.
using LongSum = long double;

int magnitude_of(double value) { return static_cast<int>(std::floor(std::log10(value))); }
int decimals_for(double size, int digits) { return std::max(0, digits - 1 - magnitude_of(size)); }

/// The variance that the figures must resolve: the error's, or failing that the whole's.
double variance_to_resolve(const Strata& fit, double spread) {
  const double error = fit.error(fit.units()).variance.value_or(0);
  return error > 0 ? std::clamp(error, 1e-8 * spread, spread) : spread;
}

/// A round number just below the data.
double round_constant(const Frame& frame) {
  const auto [low, high] = std::ranges::minmax(frame.y);
  const double unit = std::pow(10.0, magnitude_of(high - low) + 1);
  return std::floor((frame.origin + low) / unit) * unit;
}

/// The origin less a constant near it. A large origin is inexact in binary, but is a whole number of recording steps.
double origin_less(const Frame& frame, double constant) {
  const double left = frame.origin - constant;
  const double in_steps = frame.step > 0 ? std::round(left / frame.step) * frame.step : left;
  return std::abs(in_steps - left) <= 1e-15 * std::abs(frame.origin) ? in_steps : left;
}

}  // namespace

bool Totals::is_even() const { return std::ranges::count(sizes, sizes[0]) == sizes.size(); }

Worksheet::Worksheet(const Analysis& analysis, const WorkingOptions& given)
    : table(*analysis.table),
      fit(analysis.strata()),
      options(given),
      groups(as_two_groups(*analysis.fit->by(Method::fixed))),
      frame(fit.frame()) {
  for (const Grouping& block : frame.blocks) {
    for (const std::string& column : block.columns) {
      if (std::ranges::find(block_factors, column, &Factor::name) != block_factors.end()) continue;
      block_factors.push_back(factor_of(frame, column_named(table, column)));
    }
  }
  if (!frame.has_response()) return;

  std::vector<double> deviations = frame.y;
  sweep_out(whole(frame.runs()), frame.weights, deviations);
  const double corrected = weighted_squares(deviations, frame.weights);
  const double variance = variance_to_resolve(fit, corrected / (frame.runs() - 1));
  const auto raw_squares = [&](double less) {
    std::vector<double> values = frame.y;
    for (double& value : values) value += origin_less(frame, less);
    return weighted_squares(values, frame.weights);
  };
  const auto is_too_long = [&](double less, int digits) {
    const double raw = raw_squares(less);
    return magnitude_of(raw) - magnitude_of(variance) + 5 > digits && raw > 1e3 * corrected;
  };
  constant = options.subtract.value_or(is_too_long(0, calculator_digits) ? round_constant(frame) : 0);
  if (options.subtract && !(std::abs(constant) < 1e100 && !is_too_long(constant, trusted_digits))) {
    throw Error(
        say("With {constant} subtracted, the squares are too long to work with. Subtract a number near {value}, or "
            "leave the choice open.",
            constant, to_digits(frame.origin + frame.y[0], 15)));
  }
  const double raw = raw_squares(constant);
  const double left = origin_less(frame, constant);
  for (double& value : frame.y) value += left;
  frame.origin = constant;

  square = {std::min(decimals_for(variance, 5), decimals_for(raw, trusted_digits)), false, 1e-14 * raw};
  mean = {decimals_for(std::sqrt(variance), 4), false, 1e-13 * std::sqrt(raw)};
  total = {0, true, mean.noise};
  for (int run = 0; run < frame.runs(); ++run) {
    total.decimals = std::max(total.decimals, decimals_shown(frame.weight(run) * frame.y[run], mean));
  }
  // Values that never end, such as logarithms, get the decimals that keep their squares within 1% of the variance.
  if (frame.model.scale.kind != ScaleKind::identity && total.decimals >= mean.decimals) {
    total.decimals = std::max(mean.decimals, decimals_for(variance / std::sqrt(raw / frame.runs()), 3));
  }
}

bool Worksheet::is_small() const { return frame.runs() - filled <= most_runs_shown; }

bool Worksheet::has_even_weights() const {
  return std::ranges::count(frame.weights, frame.weight(0)) == frame.weights.size();
}

Sources Worksheet::sources(const std::function<double(int)>& multiplier) const {
  Sources found;
  for (int run = 0; run < frame.runs() - filled && is_small(); ++run) {
    const double times = multiplier(run);
    if (std::abs(times) > 1e-9) (times > 0 ? found.added : found.subtracted).push_back(frame.rows[run]);
  }
  return found;
}

Totals Worksheet::totals_by(const Partition& runs) const {
  std::vector<LongSum> sums(runs.classes);
  std::vector<double> sizes(runs.classes);
  for (int run = 0; run < frame.runs(); ++run) {
    sums[runs.of[run]] += frame.weight(run) * frame.y[run];
    sizes[runs.of[run]] += frame.weight(run);
  }
  return {runs, {sums.begin(), sums.end()}, std::move(sizes)};
}

Totals Worksheet::single_runs() const {
  Partition runs{frame.runs(), std::vector<int>(frame.runs())};
  std::iota(runs.of.begin(), runs.of.end(), 0);
  return totals_by(runs);
}

Math Worksheet::total_of(const Totals& totals, int which) const {
  return number(totals.sums[which], total, "", sources([&](int run) { return totals.runs.of[run] == which; }));
}

Math Worksheet::squares_over_sizes(const Totals& totals, const std::string& letter, const std::string& size) const {
  const bool is_even = totals.is_even();
  LongSum sum = 0;
  for (int i = 0; i < totals.runs.classes; ++i)
    sum += totals.sums[i] * totals.sums[i] / (is_even ? 1 : totals.sizes[i]);
  const auto term = [&](int i) {
    return is_even ? squared(total_of(totals, i)) : squared(total_of(totals, i)) / counted(totals.sizes[i]);
  };
  const Math general = squared(symbol(letter));
  const Math all = named(sum_of(is_even ? general : general / symbol(size)),
                         series(totals.runs.classes, term, static_cast<double>(sum)));
  return is_even && totals.sizes[0] != 1 ? all / named(symbol(size), counted(totals.sizes[0])) : all;
}

std::vector<const Factor*> Worksheet::factors_of(const Grouping& block) const {
  std::vector<const Factor*> factors;
  for (const std::string& column : block.columns) {
    factors.push_back(&*std::ranges::find(block_factors, column, &Factor::name));
  }
  return factors;
}

Message Worksheet::term_label(int term) const {
  if (has_ingredient(frame, frame.terms[term])) return verbatim(frame.terms[term].name.label());
  std::vector<std::string> names;
  for (const int variable : frame.terms[term].variables) names.push_back(frame.variables[variable].name.label());
  return verbatim(join(names, " × "));
}

Message Worksheet::stratum_label(int stratum) const {
  const std::vector<std::string>& columns = frame.blocks[stratum].columns;
  const auto is_above = [&](const Grouping& other) {
    return other.columns.size() < columns.size() && has(other.columns, columns.back());
  };
  if (columns.size() == 1 || std::ranges::any_of(frame.blocks, is_above)) return verbatim(join(columns, " × "));
  return say("{unit} in {group}", columns.back(), join({columns.begin(), columns.end() - 1}, " × "));
}

}  // namespace runsheet::working
