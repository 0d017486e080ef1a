#include "runsheet/stats/bartlett.hpp"

#include <algorithm>
#include <cmath>

#include "runsheet/stats/distributions.hpp"

namespace runsheet {

std::optional<BartlettTest> bartlett_test(const std::vector<MeanSquare>& squares) {
  if (squares.size() < 2) return {};
  const auto [least, most] = std::ranges::minmax(squares, {}, &MeanSquare::ms);
  if (!(least.ms > 1e-24 * most.ms)) return {};
  double df = 0;
  double ss = 0;
  double reciprocals = 0;
  for (const MeanSquare& each : squares) {
    df += each.df;
    ss += each.df * each.ms;
    reciprocals += 1 / each.df;
  }
  BartlettTest test{.df = static_cast<int>(squares.size()) - 1, .ratio = most.ms / least.ms};
  for (const MeanSquare& each : squares) test.statistic += each.df * std::log(ss / df / each.ms);
  test.statistic = std::max(0.0, test.statistic) / (1 + (reciprocals - 1 / df) / (3 * test.df));
  test.p = chi_square_upper(test.statistic, test.df);
  return test;
}

}  // namespace runsheet
