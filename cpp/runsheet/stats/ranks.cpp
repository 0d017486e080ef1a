#include "runsheet/stats/ranks.hpp"

#include <algorithm>
#include <cmath>
#include <functional>
#include <numeric>

#include "runsheet/stats/distributions.hpp"

namespace runsheet {
namespace {

constexpr std::size_t fewest_approximated = 50;

/// A statistic that takes the values 0 to `most`, symmetrically.
struct NullDistribution {
  double most = 0;
  double variance = 0;
  std::vector<double> ways;  ///< To each value; empty where the normal distribution stands in.

  double at_most(double value) const {
    if (ways.empty()) return normal_upper((most / 2 - value - 0.5) / std::sqrt(variance));
    return std::accumulate(ways.begin(), ways.begin() + std::lround(value) + 1, 0.0) /
           std::accumulate(ways.begin(), ways.end(), 0.0);
  }

  /// How many of its lowest values hold less than this area between them.
  double values_below(double area) const {
    if (ways.empty()) return std::floor(most / 2 + normal_quantile(area) * std::sqrt(variance) + 0.5);
    int count = 0;
    while (at_most(count) < area * (1 - 1e-12)) ++count;
    return count;
  }
};

/// The ways to choose `chosen` of the ranks, by their sum less its least value.
std::vector<double> rank_sum_ways(int chosen, int others) {
  std::vector<std::vector<double>> ways(chosen + 1, std::vector<double>(chosen * others + 1));
  for (std::vector<double>& each : ways) each[0] = 1;
  for (int other = 1; other <= others; ++other) {
    for (int size = 1; size <= chosen; ++size) {
      for (int sum = other; sum <= size * other; ++sum) ways[size][sum] += ways[size - 1][sum - other];
    }
  }
  return ways[chosen];
}

std::vector<double> signed_rank_ways(int count) {
  std::vector<double> ways(count * (count + 1) / 2 + 1);
  ways[0] = 1;
  for (int rank = 1; rank <= count; ++rank) {
    for (auto sum = static_cast<int>(ways.size()) - 1; sum >= rank; --sum) ways[sum] += ways[sum - rank];
  }
  return ways;
}

/// The differences or averages of all pairs, which are too many to list.
struct PairedValues {
  double count = 0;
  double least = 0;
  double most = 0;
  std::function<double(double)> count_up_to;

  /// From 1.
  double in_place(double place) const {
    if (count_up_to(least) >= place) return least;
    double low = least;
    double high = most;
    for (int step = 0; step < 64; ++step) (count_up_to((low + high) / 2) >= place ? high : low) = (low + high) / 2;
    return std::abs(high) < 1e-12 * (most - least) ? 0 : high;
  }
};

RankTest judged_by_ranks(double statistic, const NullDistribution& null, const NullDistribution& of_limits,
                         const PairedValues& pairs, Alternative alternative, double confidence) {
  RankTest test{
      .statistic = statistic,
      .p = p_toward(alternative, null.at_most(null.most - statistic), null.at_most(statistic)),
      .is_exact = !null.ways.empty(),
      .shift = (pairs.in_place(std::ceil(pairs.count / 2)) + pairs.in_place(std::floor(pairs.count / 2) + 1)) / 2,
      .correlation = 2 * statistic / null.most - 1};
  const double outside = of_limits.values_below(tail_beyond(alternative, confidence));
  if (outside < 1) return test;
  if (alternative != Alternative::less) test.lower = pairs.in_place(outside);
  if (alternative != Alternative::greater) test.upper = pairs.in_place(pairs.count + 1 - outside);
  return test;
}

double sum_of_rank_squares(const std::vector<double>& ranks) {
  return std::inner_product(ranks.begin(), ranks.end(), ranks.begin(), 0.0);
}

/// Ties lower the sum of the squares of the ranks.
bool has_ties(const std::vector<double>& ranks) {
  const auto n = static_cast<double>(ranks.size());
  return sum_of_rank_squares(ranks) < n * (n + 1) * (2 * n + 1) / 6 - 0.25;
}

}  // namespace

std::vector<double> mid_ranks(const std::vector<double>& values) {
  std::vector<int> order(values.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::sort(order, {}, [&](int place) { return values[place]; });
  // One huge value must not tie the others, so each gap is judged beside its own ends and the typical size.
  std::vector<double> sizes;
  for (const double value : values) sizes.push_back(std::abs(value));
  std::ranges::sort(sizes);
  const auto are_tied = [&](double low, double high) {
    return high - low <= 1e-11 * std::max({std::abs(low), std::abs(high), sizes[sizes.size() / 2]});
  };
  std::vector<double> ranks(values.size());
  for (std::size_t first = 0, end = 0; first < order.size(); first = end) {
    while (end < order.size() && are_tied(values[order[first]], values[order[end]])) ++end;
    for (std::size_t i = first; i < end; ++i) ranks[order[i]] = static_cast<double>(first + end + 1) / 2;
  }
  return ranks;
}

std::optional<RankTest> rank_sum_test(std::vector<double> earlier, std::vector<double> later, double shift,
                                      Alternative alternative, double confidence) {
  std::ranges::sort(earlier);
  std::ranges::sort(later);
  std::vector<double> all;
  for (const double value : later) all.push_back(value - shift);
  all.insert(all.end(), earlier.begin(), earlier.end());
  const std::vector<double> ranks = mid_ranks(all);
  if (std::ranges::min(ranks) == std::ranges::max(ranks)) return {};
  const auto m = static_cast<double>(later.size());
  const auto n = static_cast<double>(earlier.size());
  const double spread = sum_of_rank_squares(ranks) - (m + n) * std::pow((m + n + 1) / 2, 2);
  NullDistribution null{m * n, m * n * spread / ((m + n) * (m + n - 1))};
  if (std::max(later.size(), earlier.size()) < fewest_approximated && !has_ties(ranks))
    null.ways = rank_sum_ways(static_cast<int>(m), static_cast<int>(n));
  const auto count_up_to = [&](double limit) {
    double count = 0;
    auto first = earlier.begin();
    for (const double value : later) {
      while (first != earlier.end() && value - *first > limit) ++first;
      count += static_cast<double>(earlier.end() - first);
    }
    return count;
  };
  const PairedValues pairs{m * n, later.front() - earlier.back(), later.back() - earlier.front(), count_up_to};
  const double statistic = std::accumulate(ranks.begin(), ranks.begin() + std::ssize(later), -m * (m + 1) / 2);
  return judged_by_ranks(statistic, null, null, pairs, alternative, confidence);
}

std::optional<RankTest> signed_rank_test(std::vector<double> values, double centre, Alternative alternative,
                                         double confidence) {
  std::ranges::sort(values);
  std::vector<double> sizes;
  std::vector<bool> is_above;
  for (const double value : values) {
    if (std::abs(value - centre) <= 1e-11 * std::max(std::abs(centre), std::abs(values[values.size() / 2]))) continue;
    sizes.push_back(std::abs(value - centre));
    is_above.push_back(value > centre);
  }
  if (sizes.empty()) return {};
  const std::vector<double> ranks = mid_ranks(sizes);
  double statistic = 0;
  for (std::size_t i = 0; i < ranks.size(); ++i) statistic += is_above[i] ? ranks[i] : 0;
  NullDistribution null{std::accumulate(ranks.begin(), ranks.end(), 0.0), sum_of_rank_squares(ranks) / 4};
  const auto n = static_cast<double>(values.size());
  const bool has_zeros = sizes.size() < values.size();
  if (values.size() < fewest_approximated && !has_zeros && !has_ties(ranks))
    null.ways = signed_rank_ways(static_cast<int>(n));
  const auto count_up_to = [&](double limit) {
    double count = 0;
    for (std::size_t low = 0, end = values.size(); low < end; ++low) {
      while (end > low && (values[low] + values[end - 1]) / 2 > limit) --end;
      count += static_cast<double>(end - low);
    }
    return count;
  };
  const PairedValues pairs{n * (n + 1) / 2, values.front(), values.back(), count_up_to};
  // The limits rest on all the values, since those at the centre are not at any other.
  const NullDistribution of_all{pairs.count, n * (n + 1) * (2 * n + 1) / 24};
  return judged_by_ranks(statistic, null, has_zeros ? of_all : null, pairs, alternative, confidence);
}

}  // namespace runsheet
