#include "runsheet/plan/factorial/key_search.hpp"

#include <algorithm>
#include <numeric>

namespace runsheet {
namespace {

constexpr int no_column = -1;

/// For each length and vector, the number of words of that length whose columns add up to the vector.
class WordCounts {
 public:
  WordCounts(const VectorSpace& space, int size, int longest)
      : space_(&space), size_(size), longest_(longest), counts_((longest + 1) * size) {
    counts_[0] = 1;
  }

  void add(int column) { change(column, 1); }
  void remove(int column) { change(column, -1); }
  double at(int length, int vector) const { return counts_[length * size_ + vector]; }

  /// The defining words of a length, were a column added. A word and its multiples count once.
  double words_with(int length, int column) const { return words(length) + at(length - 1, column); }
  double words(int length) const { return at(length, 0) / (space_->order() - 1); }

 private:
  const VectorSpace* space_;
  int size_;
  int longest_;
  std::vector<double> counts_;

  void change(int column, double sign) {
    std::vector<int> shifted;
    if (space_->order() > 2) {
      for (const int multiple : space_->multiples(column)) {
        for (int v = 0; v < size_; ++v) shifted.push_back(space_->add(v, multiple));
      }
    }
    for (int step = 0; step < longest_; ++step) {
      double* to = &counts_[(sign > 0 ? longest_ - step : step + 1) * size_];
      const double* from = to - size_;
      if (shifted.empty()) {
        for (int v = 0; v < size_; ++v) to[v] += sign * from[v ^ column];
      }
      for (std::size_t first = 0; first < shifted.size(); first += size_) {
        for (int v = 0; v < size_; ++v) to[v] += sign * from[shifted[first + v]];
      }
    }
  }
};

/// Long enough to tell good keys apart, and short enough for the counts to be exact.
int longest_counted(const VectorSpace& space, int factors) {
  if (factors <= 14) return std::max(factors, 2);
  if (space.order() > 2) return factors <= 40 ? 6 : 4;
  return factors <= 24 ? 8 : 7;
}

/// The aberration of a key, kept up to date as columns come and go.
class AberrationTally {
 public:
  AberrationTally(const VectorSpace& space, const KeyWishes& wishes, const KeyColumns& columns)
      : blocks_(whole_power(space.order(), wishes.block_dimension)),
        longest_(longest_counted(space, wishes.factors)),
        words_(space, space.size(), longest_),
        in_blocks_(space, blocks_ > 1 ? space.size() / blocks_ : 1, longest_) {
    int order = 2;
    for (int length = 2; length <= longest_; ++length) {
      criteria_.push_back({length, false});
      if (blocks_ > 1 && wishes.whole_plot_factors == 0 && length == 2 * order) criteria_.push_back({order++, true});
    }
    for (; blocks_ > 1 && order <= std::min(longest_, 5); ++order) criteria_.push_back({order, true});
    for (const int column : columns) add(column);
  }

  void add(int column) {
    words_.add(column);
    if (blocks_ > 1) in_blocks_.add(column / blocks_);
  }
  void remove(int column) {
    words_.remove(column);
    if (blocks_ > 1) in_blocks_.remove(column / blocks_);
  }

  /// Negative, zero or positive, as the aberration with this column added is below, at or above `other`.
  double compare_with(int column, const std::vector<double>& other) const {
    for (std::size_t i = 0; i < other.size(); ++i) {
      const double difference = value_with(criteria_[i], column) - other[i];
      if (difference != 0) return difference;
    }
    return other.empty() ? -1 : 0;
  }

  std::vector<double> with(int column) const {
    std::vector<double> values;
    for (const Criterion& criterion : criteria_) values.push_back(value_with(criterion, column));
    return values;
  }

  std::vector<double> now() const {
    std::vector<double> values;
    for (const auto& [length, confounded] : criteria_) {
      values.push_back(confounded ? in_blocks_.words(length) - words_.words(length) : words_.words(length));
    }
    return values;
  }

 private:
  struct Criterion {
    int length;
    bool confounded;
  };

  int blocks_;
  int longest_;
  WordCounts words_;
  WordCounts in_blocks_;  ///< Of the key within one block, whose defining words include those confounded.
  std::vector<Criterion> criteria_;

  double value_with(const Criterion& criterion, int column) const {
    const double defining = words_.words_with(criterion.length, column);
    return criterion.confounded ? in_blocks_.words_with(criterion.length, column / blocks_) - defining : defining;
  }
};

/// Which columns a factor may take, given those of the others (Franklin and Bailey's eligible effects).
class Eligibility {
 public:
  Eligibility(const VectorSpace& space, const KeyWishes& wishes)
      : space_(space), wishes_(wishes), points_(space.points()), wanted_(wishes.factors * wishes.factors) {
    for (const auto& [a, b] : wishes.interactions)
      wanted_[a * wishes.factors + b] = wanted_[b * wishes.factors + a] = 1;
  }

  int partners(int factor) const {
    const auto row = wanted_.begin() + factor * wishes_.factors;
    return std::accumulate(row, row + wishes_.factors, 0);
  }

  std::vector<int> columns_for(int factor, const KeyColumns& columns) const {
    const int blocks = whole_power(space_.order(), wishes_.block_dimension);
    const std::vector<char> barred = is_free() ? std::vector<char>(space_.size()) : barred_for(factor, columns);
    std::vector<int> eligible;
    for (const int point : points_) {
      if (!barred[point] && (point < blocks) == (factor < wishes_.whole_plot_factors)) eligible.push_back(point);
    }
    return eligible;
  }

  bool is_free() const { return wishes_.interactions.empty() && !wishes_.clear; }

 private:
  const VectorSpace& space_;
  const KeyWishes& wishes_;
  std::vector<int> points_;
  std::vector<char> wanted_;

  std::vector<char> barred_for(int factor, const KeyColumns& columns) const {
    // A vector is `present` when an effect that cannot be ignored lies there, and `wanted` when one to be estimated
    // does.
    constexpr char present = 1;
    constexpr char wanted = 3;
    std::vector<char> use(space_.size());
    if (wishes_.whole_plot_factors == 0) {
      std::fill_n(use.begin(), whole_power(space_.order(), wishes_.block_dimension), 4);
    }
    std::vector<std::vector<int>> multiples(wishes_.factors);
    for (int a = 0; a < wishes_.factors; ++a) {
      if (a == factor || columns[a] == no_column) continue;
      multiples[a] = space_.multiples(columns[a]);
      for (const int u : multiples[a]) use[u] |= wanted;
      for (int b = 0; b < a; ++b) {
        const bool is_wanted = wanted_[a * wishes_.factors + b];
        if (!is_wanted && !wishes_.clear) continue;
        for (const int u : multiples[a]) {
          for (const int v : multiples[b]) use[space_.add(u, v)] |= is_wanted ? wanted : present;
        }
      }
    }
    std::vector<char> barred = use;
    for (int other = 0; other < wishes_.factors; ++other) {
      const bool is_wanted = wanted_[factor * wishes_.factors + other];
      if (!is_wanted && !wishes_.clear) continue;
      for (const int u : multiples[other]) {
        for (const int point : points_) {
          const char met = use[space_.add(point, u)];
          if (is_wanted ? met != 0 : (met & wanted) == wanted) barred[point] = 1;
        }
      }
    }
    return barred;
  }
};

struct KeyBacktracking {
  const VectorSpace& space;
  const KeyWishes& wishes;
  const Eligibility& eligibility;
  Random& random;
  std::vector<int> order;
  KeyColumns columns;
  int steps_left = 0;

  /// The columns so far use only the first `inside` vectors of the blocks' subspace and `outside` of its cosets. Any
  /// column beyond is as good as the next axis, so no other is tried.
  bool place(int depth, int inside, int outside) {
    if (depth == wishes.factors) return true;
    if (--steps_left < 0) return false;
    const int blocks = whole_power(space.order(), wishes.block_dimension);
    const int factor = order[depth];
    std::vector<int> eligible = eligibility.columns_for(factor, columns);
    if (eligibility.is_free()) std::erase_if(eligible, [&](int c) { return std::ranges::count(columns, c) > 0; });
    random.shuffle(eligible);
    std::ranges::stable_partition(eligible, [&](int c) { return c == outside * blocks; });
    for (const int column : eligible) {
      const int low = column % blocks;
      const int high = column / blocks;
      if (low > inside || high > outside || (high == outside && low > 0)) continue;
      columns[factor] = column;
      const int q = space.order();
      if (place(depth + 1, low == inside ? inside * q : inside, high == outside ? outside * q : outside)) return true;
      columns[factor] = no_column;
      if (steps_left < 0) break;
    }
    return false;
  }
};

}  // namespace

std::vector<double> aberration(const VectorSpace& space, const KeyWishes& wishes, const KeyColumns& columns) {
  return AberrationTally(space, wishes, columns).now();
}

KeyColumns resize_key(const VectorSpace& space, KeyColumns start, int factors, const std::vector<int>& candidates,
                      Random& random) {
  AberrationTally tally(space, {.factors = std::max<int>(factors, start.size())}, start);
  while (start.size() != factors) {
    const bool growing = start.size() < factors;
    std::vector<double> least;
    int chosen = 0;
    for (const int i : random.permutation(growing ? candidates.size() : start.size())) {
      if (growing) {
        if (tally.compare_with(candidates[i], least) >= 0) continue;
        least = tally.with(candidates[i]);
        chosen = i;
        continue;
      }
      tally.remove(start[i]);
      if (least.empty() || tally.now() < least) {
        least = tally.now();
        chosen = i;
      }
      tally.add(start[i]);
    }
    if (growing) {
      tally.add(start.emplace_back(candidates[chosen]));
    } else {
      tally.remove(start[chosen]);
      start.erase(start.begin() + chosen);
    }
  }
  return start;
}

std::optional<KeyColumns> find_any_key(const VectorSpace& space, const KeyWishes& wishes, Random& random) {
  const Eligibility eligibility(space, wishes);
  KeyBacktracking search{space, wishes, eligibility, random, std::vector<int>(wishes.factors)};
  std::iota(search.order.begin(), search.order.end(), 0);
  std::ranges::stable_sort(search.order,
                           [&](int a, int b) { return eligibility.partners(a) > eligibility.partners(b); });
  const int step_cost = wishes.factors * (space.size() + wishes.factors) + 500;
  const int steps = std::max(2 * wishes.factors, 2'000'000 / step_cost);
  for (int attempt = 0; attempt < 24; ++attempt) {
    search.columns.assign(wishes.factors, no_column);
    search.steps_left = steps;
    if (search.place(0, 1, 1)) return search.columns;
    if (search.steps_left >= 0) break;  // Every possibility has been tried.
  }
  return {};
}

KeyColumns improve_key(const VectorSpace& space, const KeyWishes& wishes, KeyColumns columns, double work,
                       Random& random) {
  const Eligibility eligibility(space, wishes);
  AberrationTally tally(space, wishes, columns);
  KeyColumns best = columns;
  std::vector<double> best_value = tally.now();
  const double per_factor = 3.0 * (space.order() - 1) * space.size() * longest_counted(space, wishes.factors) + 600 +
                            (eligibility.is_free() ? 0 : 2.0 * wishes.factors * (space.size() + wishes.factors));
  const int steps = static_cast<int>(work / per_factor / wishes.factors);
  std::vector<int> column_barred_until(space.size());
  std::vector<int> factor_barred_until(wishes.factors);

  for (int step = 1; step <= steps && std::ranges::max(best_value) > 0; ++step) {
    std::vector<double> least;
    std::pair<int, int> move;
    int ties = 0;
    for (int factor = 0; factor < wishes.factors; ++factor) {
      tally.remove(columns[factor]);
      for (const int column : eligibility.columns_for(factor, columns)) {
        const double order = tally.compare_with(column, least);
        if (order > 0 || column == columns[factor]) continue;
        const bool tabu = column_barred_until[column] >= step || factor_barred_until[factor] >= step;
        if (tabu && tally.compare_with(column, best_value) >= 0) continue;
        if (order < 0) {
          least = tally.with(column);
          ties = 0;
        }
        if (random.below(++ties) == 0) move = {factor, column};
      }
      tally.add(columns[factor]);
    }
    if (ties == 0) continue;
    const auto [factor, column] = move;
    column_barred_until[columns[factor]] = step + 2 + random.below(8);
    factor_barred_until[factor] = step + random.below(1 + wishes.factors / 2);
    tally.remove(columns[factor]);
    tally.add(column);
    columns[factor] = column;
    if (least < best_value) {
      best = columns;
      best_value = least;
    }
  }
  return best;
}

}  // namespace runsheet
