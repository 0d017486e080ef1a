#include "runsheet/critique/diagnostics/stretches.hpp"

#include <cmath>
#include <map>
#include <numeric>

#include "runsheet/algebra/matrix.hpp"
#include "runsheet/stats/distributions.hpp"

namespace runsheet {
namespace {

constexpr std::size_t most_exact_runs = 64;

/// By level, the number of its runs in one block.
using LevelCounts = std::map<int, int>;

/// Adds one block's neighbours at the same level to `chances`, which holds the chance of each number of them. Runs are
/// put into the order one at a time, and each joins its own level, parts two of another, or does neither.
std::vector<double> with_block(const std::vector<double>& chances, const LevelCounts& counts) {
  std::vector<double> own{1};
  int length = 0;
  for (const auto& [level, count] : counts) {
    Matrix pairs(static_cast<int>(own.size()), count);  // Of the earlier levels, and of this one.
    std::ranges::copy(own, pairs.cells.begin());
    for (int placed = 0; placed < count; ++placed, ++length) {
      Matrix next(pairs.rows, count);
      for (int alike = 0; alike <= placed; ++alike) {
        for (int earlier = 0; earlier < pairs.rows; ++earlier) {
          const double each = pairs(earlier, alike) / (length + 1);
          const int joining = 2 * placed - alike;
          if (joining > 0 && alike + 1 < count) next(earlier, alike + 1) += each * joining;
          if (earlier > 0) next(earlier - 1, alike) += each * earlier;
          next(earlier, alike) += each * (length + 1 - joining - earlier);
        }
      }
      pairs = std::move(next);
    }
    own.assign(pairs.rows + count - 1, 0);
    for (int alike = 0; alike < count; ++alike) {
      for (int earlier = 0; earlier < pairs.rows; ++earlier) own[earlier + alike] += pairs(earlier, alike);
    }
  }
  std::vector<double> sum(chances.size() + own.size() - 1);
  for (std::size_t a = 0; a < chances.size(); ++a) {
    for (std::size_t b = 0; b < own.size(); ++b) sum[a + b] += chances[a] * own[b];
  }
  return sum;
}

double normal_tail(const std::vector<LevelCounts>& blocks, int alike) {
  double mean = 0;
  double variance = 0;
  for (const LevelCounts& counts : blocks) {
    double n = 0;
    double squares = 0;
    double cubes = 0;
    for (const auto& [level, count] : counts) {
      n += count;
      squares += std::pow(count, 2);
      cubes += std::pow(count, 3);
    }
    if (n < 2) continue;
    mean += squares / n - 1;
    variance += (squares * (squares + n * (n + 1)) - 2 * n * cubes - n * n * n) / (n * n * (n - 1));
  }
  return variance > 0 ? normal_upper((alike - 0.5 - mean) / std::sqrt(variance)) : 1;
}

}  // namespace

Partition stretches_of(const Partition& levels, const std::vector<int>& sequence) {
  Partition stretches{0, std::vector<int>(sequence.size())};
  for (std::size_t i = 0; i < sequence.size(); ++i) {
    stretches.classes += i == 0 || levels.of[sequence[i]] != levels.of[sequence[i - 1]];
    stretches.of[sequence[i]] = stretches.classes - 1;
  }
  return stretches;
}

double p_of_so_few_changes(const Partition& levels, const Partition& blocks, const std::vector<int>& sequence) {
  std::vector<LevelCounts> counts(blocks.classes);
  std::vector<int> latest(blocks.classes, -1);
  int alike = 0;
  for (const int run : sequence) {
    ++counts[blocks.of[run]][levels.of[run]];
    alike += latest[blocks.of[run]] == levels.of[run];
    latest[blocks.of[run]] = levels.of[run];
  }
  if (sequence.size() > most_exact_runs) return normal_tail(counts, alike);
  std::vector<double> chances{1};
  for (const LevelCounts& block : counts) chances = with_block(chances, block);
  return std::accumulate(chances.begin() + alike, chances.end(), 0.0);
}

}  // namespace runsheet
