#include "runsheet/fit/estimates.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>

#include "runsheet/fit/differences.hpp"
#include "runsheet/fit/wald_test.hpp"
#include "runsheet/stats/distributions.hpp"

namespace runsheet {
namespace {

/// Holds each source's part in the variance of one combination, per unit of that source's own variance.
class SourceShares {
 public:
  explicit SourceShares(const Estimates& estimates) : estimates_(estimates), shares_(estimates.sources.size()) {}

  double& operator[](std::size_t source) { return shares_[source]; }

  /// Sets the standard error and Satterthwaite's df, where the sources give them.
  void set_error(Difference& result, double inflation) {
    const std::size_t count = shares_.size();
    double size = 0;
    for (const double share : shares_) size += std::abs(share);
    double variance = 0;
    for (std::size_t s = 0; s < count; ++s) {
      if (std::abs(shares_[s]) <= 1e-11 * size) shares_[s] = 0;
      if (shares_[s] != 0 && !estimates_.sources[s].variance) return;
      variance += shares_[s] * estimates_.sources[s].variance.value_or(0);
    }
    if (!(variance > 0)) return;
    double uncertainty = 0;
    for (std::size_t s = 0; s < count; ++s) {
      for (std::size_t t = 0; t < count; ++t) {
        uncertainty += shares_[s] * shares_[t] * estimates_.source_covariance[s * count + t];
      }
    }
    result.se = std::sqrt(variance + inflation);
    uncertainty *= (estimates_.unit / variance) * (estimates_.unit / variance);
    const double df = uncertainty > 0 ? 2 / uncertainty : std::numeric_limits<double>::infinity();
    result.df = std::abs(df - std::rint(df)) < 1e-9 * df ? std::rint(df) : df;
  }

 private:
  const Estimates& estimates_;
  std::vector<double> shares_;
};

/// Whether a combination has more than rounding error of the parts whose inner products these are.
bool has_part(const Estimates& estimates, const std::vector<double>& parts, std::span<const Weighted> weights) {
  if (parts.empty()) return false;
  double rounding = 0;
  for (const Weighted& each : weights)
    rounding += each.weight * each.weight * (1e-17 + 1e-12 * parts[each.index * (estimates.offsets.size() + 1)]);
  return estimates.form(parts, weights, weights) > rounding;
}

}  // namespace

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
  for (const Weighted& each : weights) {
    value += each.weight * offsets[each.index];
    total += each.weight * totals[each.index];
    total_size += std::abs(each.weight * totals[each.index]);
  }
  if (has_part(*this, unseen, weights)) return {};
  if (is_unbounded(weights)) return {limit_of(weights, value)};
  Estimate result{.value = std::abs(total) > 1e-12 * total_size ? value + origin * total : value};

  SourceShares shares(*this);
  for (std::size_t s = 0; s < sources.size(); ++s) shares[s] = form(sources[s].unscaled, weights, weights);
  Difference found;
  shares.set_error(found, form(inflation, weights, weights));
  if (found.se > 0) result = {result.value, found.se, found.df};
  return result;
}

bool Estimates::is_unbounded(std::span<const Weighted> weights) const { return has_part(*this, unbounded, weights); }

bool Estimates::has_test(std::span<const Weighted> weights) const {
  const Estimate found = combine(weights);
  if (found.se || !found.value || !inference || !is_unbounded(weights) || !sources[0].variance)
    return found.se.has_value();
  return std::ranges::all_of(weights, [&](const Weighted& each) { return at(each.index).value.has_value(); });
}

TestedEstimate Estimates::test(std::span<const Weighted> weights, double confidence) const {
  const Estimate found = combine(weights);
  TestedEstimate result{found.value, found.se, found.df};
  if (found.se) result.t = *found.value / *found.se;
  if (const auto own = found.value && inference ? inference->judge(weights, confidence) : std::nullopt) {
    if (own->lower) result.lower = *own->lower * rescaled;
    if (own->upper) result.upper = *own->upper * rescaled;
    if (own->se) result.se = *own->se * rescaled;
    result.p = own->p;
  } else if (found.se) {
    if (last_t.df != *found.df || last_t.confidence != confidence)
      last_t = {*found.df, confidence, t_critical((1 - confidence) / 2, *found.df)};
    result.lower = *found.value - last_t.critical * *found.se;
    result.upper = *found.value + last_t.critical * *found.se;
    result.p = t_two_sided(*result.t, *found.df);
  }
  return result;
}

TestedEstimate Estimates::test(int index, double confidence) const {
  return test(std::array{Weighted{index, 1}}, confidence);
}

std::optional<FTest> Estimates::test_jointly(const std::vector<Contrast>& contrasts) const {
  return inference ? inference->test_jointly(contrasts) : wald_test(*this, contrasts);
}

std::optional<FTest> Estimates::test_before(std::vector<Contrast> contrasts, const std::vector<Contrast>& later) const {
  if (later.empty() || !inference || !inference->is_by_likelihood()) return test_jointly(contrasts);
  contrasts.insert(contrasts.end(), later.begin(), later.end());
  const std::optional<FTest> all = test_jointly(contrasts);
  const std::optional<FTest> rest = test_jointly(later);
  if (!all || !rest || all->df <= rest->df) return {};
  const int df = all->df - rest->df;
  const double f = std::max(0.0, all->f * all->df - rest->f * rest->df) / df;
  return FTest{f, df, all->error_df, f_upper(f, df, all->error_df)};
}

void Estimates::rescale(double factor) {
  rescaled *= factor;
  origin *= factor;
  unit *= factor * factor;
  for (double& offset : offsets) offset *= factor;
  for (double& cell : inflation) cell *= factor * factor;
  for (Source& source : sources) {
    if (source.variance) *source.variance *= factor * factor;
  }
}

Differences::Differences(const Estimates& estimates) : estimates_(estimates) {
  const auto take_diagonal = [&](const std::vector<double>& matrix) {
    std::vector<double>& diagonal = diagonals_.emplace_back();
    for (std::size_t at = 0; at < matrix.size(); at += estimates.size() + 1) diagonal.push_back(matrix[at]);
  };
  for (const Estimates::Source& source : estimates.sources) take_diagonal(source.unscaled);
  take_diagonal(estimates.inflation);
  are_alike_ = estimates.unseen.empty() && estimates.unbounded.empty() &&
               std::ranges::adjacent_find(estimates.totals, std::not_equal_to{}) == estimates.totals.end();
}

const std::vector<Difference>& Differences::from(int first, std::span<const int> others) {
  const Estimates& all = estimates_;
  const std::size_t start = static_cast<std::size_t>(first) * all.size();
  const auto form = [&](const std::vector<double>& matrix, const std::vector<double>& diagonal, int second) {
    return matrix.empty() ? 0 : diagonal[first] + diagonal[second] - 2 * matrix[start + second];
  };
  SourceShares shares(all);
  row_.resize(others.size());
  // With one error all pairs have the same df, and their standard errors are multiples of one.
  Difference unit;
  if (all.sources.size() == 1 && all.inflation.empty()) {
    shares[0] = 1;
    shares.set_error(unit, 0);
  }
  if (unit.se > 0 && are_alike_) {
    const double* own = diagonals_[0].data();
    const double* shared = all.sources[0].unscaled.data() + start;
    const double* offsets = all.offsets.data();
    for (Difference* result = row_.data(); const int second : others) {
      const double share = std::max(0.0, own[first] + own[second] - 2 * shared[second]);
      *result++ = {offsets[first] - offsets[second], unit.se * std::sqrt(share), unit.df};
    }
    return row_;
  }
  for (auto result = row_.begin(); const int second : others) {
    *result = {};
    const std::array gap{Weighted{first, 1}, Weighted{second, -1}};
    if (all.is_unbounded(gap)) {
      const auto test = all.has_test(gap) ? all.test_jointly({{gap.begin(), gap.end()}}) : std::nullopt;
      if (test) *result = {std::copysign(std::sqrt(test->f), *all.combine(gap).value), 1, test->error_df};
    } else if (all.unseen.empty() && all.totals[first] == all.totals[second]) {
      for (std::size_t s = 0; s < all.sources.size(); ++s)
        shares[s] = form(all.sources[s].unscaled, diagonals_[s], second);
      result->value = all.offsets[first] - all.offsets[second];
      shares.set_error(*result, form(all.inflation, diagonals_.back(), second));
    } else if (const Estimate found = all.difference(first, second); found.se) {
      *result = {*found.value, *found.se, *found.df};
    }
    ++result;
  }
  return row_;
}

}  // namespace runsheet
