#include "runsheet/infer/means/procedures.hpp"

#include <algorithm>
#include <array>
#include <numbers>
#include <numeric>

#include "runsheet/algebra/matrix.hpp"
#include "runsheet/core/limits.hpp"
#include "runsheet/stats/distributions.hpp"

namespace runsheet {
namespace {

/// Means in order of rank, each with its own variance.
struct RankedMeans {
  std::vector<double> values;
  std::vector<double> variances;
  double df = 0;
  std::vector<double> gap_p;  ///< Between each mean and the next.

  void cut(int first, int end, double p_so_far, double alpha) {
    const double count = end - first;
    if (count < 2) return;
    const double mean = std::accumulate(values.begin() + first, values.begin() + end, 0.0) / count;
    double squares = 0;
    double sum = 0;
    double between = 0;
    int best = first + 1;
    for (int at = first; at < end; ++at) {
      const double own = at > first ? sum * sum * count / ((at - first) * (count - (at - first))) : 0;
      if (own > between * (1 + 1e-12)) std::tie(between, best) = std::pair(own, at);
      sum += values[at] - mean;
      squares += (values[at] - mean) * (values[at] - mean);
    }
    const double error = std::accumulate(variances.begin() + first, variances.begin() + end, 0.0) / count;
    const double variance = std::isfinite(df) ? (squares + df * error) / (count + df) : error;
    constexpr double pi = std::numbers::pi;
    const double p = std::max(p_so_far, chi_square_upper(pi / (2 * (pi - 2)) * between / variance, count / (pi - 2)));
    std::fill(gap_p.begin() + first, gap_p.begin() + end - 1, p);
    if (p >= alpha) return;
    cut(first, best, p, alpha);
    cut(best, end, p, alpha);
  }
};

}  // namespace

Reference::Reference(const ComparisonOptions& options, int means, double pairs, const std::vector<double>& loadings)
    : procedure_(options.procedure),
      alternative_(procedure_ == Procedure::dunnett ? options.alternative : Alternative::two_sided),
      alpha_(1 - options.confidence),
      means_(means),
      pairs_(procedure_ == Procedure::bonferroni || procedure_ == Procedure::sidak ? pairs : 1) {
  if (procedure_ == Procedure::tukey || procedure_ == Procedure::games_howell) {
    studentized_ = Studentized::range(means);
    scale_ = std::numbers::sqrt2;
  }
  if (procedure_ != Procedure::dunnett) return;
  studentized_ = Studentized::largest_t(loadings, alternative_ == Alternative::two_sided);
  if (alternative_ != Alternative::two_sided) contrary_ = Studentized::least_t(loadings);
}

double Reference::size_of(const TestedPair& pair) const {
  if (alternative_ == Alternative::two_sided) return pair.size();
  return (alternative_ == Alternative::greater ? pair.difference : -pair.difference) / pair.sed;
}

double Reference::p(const TestedPair& pair) const {
  const double t = size_of(pair);
  if (t < 0) return 1 - contrary_->upper(-t, pair.df);
  if (studentized_) return studentized_->upper(t * scale_, pair.df);
  if (procedure_ == Procedure::scheffe) return f_upper(t * t / (means_ - 1), means_ - 1, pair.df);
  const double alone = t_two_sided(t, pair.df);
  return procedure_ == Procedure::sidak ? -std::expm1(pairs_ * std::log1p(-alone)) : std::min(1.0, pairs_ * alone);
}

double Reference::critical(double df) {
  const auto [entry, is_new] = critical_.try_emplace(df);
  if (!is_new) return entry->second;
  if (studentized_) return entry->second = studentized_->critical(alpha_, df) / scale_;
  if (procedure_ == Procedure::scheffe)
    return entry->second = std::sqrt((means_ - 1) * f_critical(alpha_, means_ - 1, df));
  const double alone = procedure_ == Procedure::sidak ? -std::expm1(std::log1p(-alpha_) / pairs_) : alpha_ / pairs_;
  return entry->second = t_critical(alone / 2, df);
}

std::vector<double> dunnett_loadings(const Estimates& estimates, const MeanFamily& family,
                                     const std::vector<TestedPair>& pairs, bool& is_exact) {
  const auto count = static_cast<int>(pairs.size());
  const auto correlation = [&](int i, int j) {
    const auto contrast = [&](const TestedPair& pair) {
      return std::array{Weighted{family.means[pair.first], 1 / pair.sed},
                        Weighted{family.means[pair.second], -1 / pair.sed}};
    };
    // Likelihood ratios are taken as independent, which errs on the safe side.
    if (estimates.is_unbounded(contrast(pairs[i])) || estimates.is_unbounded(contrast(pairs[j]))) return 0.0;
    return estimates.covariance(contrast(pairs[i]), contrast(pairs[j]));
  };
  if (count <= 2) return std::vector(count, count == 2 ? std::sqrt(std::abs(correlation(0, 1))) : 0.0);
  std::vector<double> loadings(count);
  double total = 0;
  for (int i = 0; i < count; ++i) {
    for (int j = 0; j < count; ++j) loadings[i] += i == j ? 0 : std::log(std::max(correlation(i, j), 1e-3));
    total += loadings[i];
  }
  for (double& loading : loadings) loading = std::exp((loading - total / (2 * (count - 1))) / (count - 2));
  for (int i = 0; i < count; ++i) {
    for (int j = 0; j < i; ++j) is_exact &= std::abs(loadings[i] * loadings[j] - correlation(i, j)) < 1e-6;
  }
  return loadings;
}

void test_singly(std::vector<TestedPair>& pairs, Reference& reference, double alpha) {
  // Only a pair between the critical values for the most and the fewest df needs a tail area.
  double fewest = HUGE_VAL;
  double most = 0;
  for (const TestedPair& pair : pairs) {
    if (pair.df < fewest) fewest = pair.df;
    if (pair.df > most) most = pair.df;
  }
  const double surely = reference.critical(fewest);
  const double possibly = reference.critical(most);
  for (TestedPair& pair : pairs) {
    const double size = reference.size_of(pair);
    pair.differs = size > surely || (size > possibly && reference.p(pair) < alpha);
  }
}

void test_by_holm(std::vector<TestedPair>& pairs, double alpha) {
  for (TestedPair& pair : pairs) pair.p = t_two_sided(pair.size(), pair.df);
  std::vector<int> order = indices(0, static_cast<int>(pairs.size()));
  std::ranges::sort(order, {}, [&](int index) { return pairs[index].p; });
  double p = 0;
  for (std::size_t rank = 0; rank < order.size(); ++rank) {
    TestedPair& pair = pairs[order[rank]];
    pair.p = p = std::clamp(static_cast<double>(order.size() - rank) * pair.p, p, 1.0);
    pair.differs = pair.p < alpha;
  }
}

std::vector<SignificantRange> test_by_ranges(std::vector<TestedPair>& pairs, const std::vector<int>& rank_of, int count,
                                             bool is_duncan, double alpha) {
  limits::require(limits::range_test_means, count, say("Use Tukey's test."));
  std::vector<Studentized> ranges;
  for (int span = 2; span <= count; ++span) ranges.push_back(Studentized::range(span));
  const auto own_p = [&](const TestedPair& pair, int span) {
    const double p = ranges[span - 2].upper(pair.size() * std::numbers::sqrt2, pair.df);
    return is_duncan ? -std::expm1(std::log1p(-p) / (span - 1)) : p;
  };
  Matrix p(count, count);
  const auto cell_of = [&](const TestedPair& pair) -> double& {
    return p(std::min(rank_of[pair.first], rank_of[pair.second]), std::max(rank_of[pair.first], rank_of[pair.second]));
  };
  for (const TestedPair& pair : pairs) {
    const int span = 1 + std::abs(rank_of[pair.first] - rank_of[pair.second]);
    double& cell = cell_of(pair) = own_p(pair, span);
    for (int shorter = span - 1; is_duncan && shorter >= 2 && own_p(pair, shorter) > cell; --shorter)
      cell = own_p(pair, shorter);
  }
  for (int high = 0; high < count; ++high) {
    for (int low = count - 1; low > high; --low) {
      p(high, low) = std::max({p(high, low), high > 0 ? p(high - 1, low) : 0, low + 1 < count ? p(high, low + 1) : 0});
    }
  }
  for (TestedPair& pair : pairs) pair.differs = (pair.p = cell_of(pair)) < alpha;

  std::vector<SignificantRange> significant;
  for (int span = 2; span <= count; ++span) {
    const double level = is_duncan ? std::min(1 - std::pow(1 - alpha, span - 1), 1 - 1e-8) : alpha;
    const double range = ranges[span - 2].critical(level, pairs[0].df) * pairs[0].sed / std::numbers::sqrt2;
    significant.push_back({span, std::max(range, span > 2 ? significant.back().range : 0)});
  }
  return significant;
}

void test_by_clusters(std::vector<TestedPair>& pairs, const std::vector<int>& rank_of, int count, double alpha) {
  RankedMeans means{std::vector<double>(count), std::vector<double>(count), 0, std::vector<double>(count - 1)};
  double total = 0;
  double uncertainty = 0;
  for (const TestedPair& pair : pairs) {
    const int first = rank_of[pair.first];
    const int second = rank_of[pair.second];
    if (first == 0) means.values[second] = -pair.difference;
    if (second == 0) means.values[first] = pair.difference;
    total += pair.sed * pair.sed;
    uncertainty += 1 / pair.df;
    for (const int rank : {first, second}) means.variances[rank] += pair.sed * pair.sed;
  }
  means.df = static_cast<double>(pairs.size()) / uncertainty;
  // For independent means, the variance of a difference is the sum of their two, which this undoes.
  const double typical = total / static_cast<double>(2 * pairs.size());
  for (double& variance : means.variances)
    variance = count > 2 ? std::max((variance - total / (count - 1)) / (count - 2), typical / 100) : typical;
  means.cut(0, count, 0, alpha);
  for (TestedPair& pair : pairs) {
    const auto [high, low] = std::minmax(rank_of[pair.first], rank_of[pair.second]);
    pair.p = *std::min_element(means.gap_p.begin() + high, means.gap_p.begin() + low);
    pair.differs = pair.p < alpha;
  }
}

}  // namespace runsheet
