#include "runsheet/plan/factorial/block_keys.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <complex>
#include <numbers>
#include <numeric>
#include <utility>

#include "runsheet/core/text.hpp"
#include "runsheet/plan/factorial/key.hpp"

namespace runsheet {
namespace {

constexpr double loss_tolerance = 1e-7;

/// For each character of the group of blocks, the share of one factor's part of it that is constant over the levels.
std::vector<double> constant_shares(const BlockKey& key, int factor, int levels) {
  std::vector<std::complex<double>> waves(levels, 1.0);
  for (const BlockSplit& split : key) {
    std::vector<std::complex<double>> step;
    for (const int value : split.values[factor])
      step.push_back(std::polar(1.0, 2 * std::numbers::pi * value / split.prime));
    const std::size_t known = waves.size();
    waves.resize(known * split.prime);
    for (std::size_t i = known; i < waves.size(); ++i) waves[i] = waves[i - known] * step[i % levels];
  }
  std::vector<double> shares;
  for (auto first = waves.begin(); first != waves.end(); first += levels) {
    shares.push_back(std::norm(std::accumulate(first, first + levels, std::complex<double>())) / (levels * levels));
  }
  return shares;
}

bool is_fractional(double share) { return share > loss_tolerance && share < 1 - loss_tolerance; }

/// The next replicate of a balanced set: factors that are confounded only in part move on by one level.
BlockKey shifted(BlockKey key, const std::vector<int>& levels) {
  for (int factor = 0; factor < levels.size(); ++factor) {
    if (std::ranges::none_of(constant_shares(key, factor, levels[factor]), is_fractional)) continue;
    for (BlockSplit& split : key) std::ranges::rotate(split.values[factor], split.values[factor].begin() + 1);
  }
  return key;
}

/// For each prime, the pseudo-factors that vary within a block form the best fraction of that size.
BlockKey first_key(const std::vector<int>& levels, int blocks, const std::vector<int>& held) {
  const std::vector<PseudoFactor> pseudo = pseudo_factors(levels);
  BlockKey key;
  for (int i = 0; i < pseudo.size(); ++i) {
    if (!has(held, pseudo[i].factor)) continue;
    std::vector<int> powers(pseudo.size());
    powers[i] = 1;
    key.push_back(split_on(levels, pseudo[i].prime, powers));
    blocks /= pseudo[i].prime;
  }
  const std::vector<int> primes = prime_factors(blocks);
  for (auto first = primes.begin(); first != primes.end(); first = std::ranges::upper_bound(primes, *first)) {
    std::vector<int> members;
    for (int i = 0; i < pseudo.size(); ++i) {
      if (pseudo[i].prime == *first && !has(held, pseudo[i].factor)) members.push_back(i);
    }
    const int count = static_cast<int>(members.size());
    const int words = static_cast<int>(std::ranges::count(primes, *first));
    std::vector<std::vector<int>> generators(1, std::vector<int>(count, 1));
    if (words > 1) {
      const VectorSpace within(*first, count - words);
      generators = key_generators({within, count > words ? best_columns(within, count) : KeyColumns(count)});
    }
    for (const std::vector<int>& word : generators) {
      std::vector<int> powers(pseudo.size());
      for (int i = 0; i < count; ++i) powers[members[i]] = word[i];
      key.push_back(split_on(levels, *first, powers));
    }
  }
  return key;
}

bool is_lower(const std::vector<double>& a, const std::vector<double>& b) {
  for (std::size_t i = 0; i < a.size(); ++i) {
    if (std::abs(a[i] - b[i]) > loss_tolerance * (1 + std::abs(b[i]))) return a[i] < b[i];
  }
  return false;
}

/// A local search over sets of keys. Each stands for `cycle` replicates: itself and its shifts, or its copies.
class BlockKeySearch {
 public:
  BlockKeySearch(const BlockWishes& wishes, const std::vector<BlockKey>& starts, int cycle, Random& random)
      : wishes_(wishes),
        levels_(wishes.levels),
        pseudo_(pseudo_factors(levels_)),
        cycle_(cycle),
        per_square_((wishes.replicates + cycle - 1) / cycle),
        random_(random),
        lost_(std::size_t{1} << levels_.size()) {
    for (const int size : levels_) treatments_ *= size;
    const int count = static_cast<int>(starts.size()) * wishes.squares * per_square_;
    counts_overlap_ = count > 1 && (starts.size() > 1 || std::ranges::max(levels_) > 2 ||
                                    wishes.confounding == Confounding::balanced);
    for (int i = 0; i < count; ++i) sets_.push_back(make_set(starts[direction(i)]));
    overlaps_.resize(sets_.size() * sets_.size());
    for (int i = 0; i < count; ++i) count_overlaps(i);
  }

  void run() {
    const int count = static_cast<int>(sets_.size());
    const double cost = 2.0 * wishes_.blocks * (std::accumulate(levels_.begin(), levels_.end(), 0) + 2 * count) +
                        (counts_overlap_ ? 1.0 * treatments_ * cycle_ * (count + 6) + count * count : 0) + 1500;
    const int steps = static_cast<int>(std::min((count > 1 ? 800.0 * count : 100.0 * pseudo_.size()), 6e7 / cost));
    std::vector<double> current = score();
    std::vector<double> least = current;
    std::vector<KeySet> best = sets_;
    for (int step = 0, idle = 0; step < steps; ++step) {
      const int i = random_.below(count);
      const bool kick = ++idle > 100 + 40 * count;
      BlockKey key = sets_[i].key;
      const bool rename = count > 1 && random_.below(3) > 0;
      for (int moves = kick || random_.below(3) == 0 ? 6 : 1; moves > 0; --moves) {
        rename ? rename_at_random(key, direction(i)) : redraw_at_random(key, direction(i));
        if (!rename && random_.below(2) == 0) break;
      }
      KeySet before = std::exchange(sets_[i], make_set(std::move(key)));
      const std::vector<double> overlaps_before = overlaps_;
      count_overlaps(i);
      const std::vector<double> trial = score();
      if (trial[0] > loss_tolerance || (!kick && is_lower(current, trial))) {
        sets_[i] = std::move(before);
        overlaps_ = overlaps_before;
        continue;
      }
      if (kick || is_lower(trial, current)) idle = 0;
      current = trial;
      if (!is_lower(current, least)) continue;
      least = current;
      best = sets_;
    }
    sets_ = best;
  }

  std::vector<std::vector<BlockKey>> keys() const {
    std::vector<std::vector<BlockKey>> result(wishes_.held.size());
    for (int i = 0; i < sets_.size(); ++i) {
      BlockKey key = sets_[i].key;
      for (int r = i % per_square_ * cycle_; r < std::min(wishes_.replicates, (i % per_square_ + 1) * cycle_); ++r) {
        result[direction(i)].push_back(key);
        key = next_in_cycle(key);
      }
    }
    return result;
  }

 private:
  struct KeySet {
    BlockKey key;
    std::vector<TermLoss> losses;
    std::vector<std::vector<int>> blocks;  ///< For each replicate of the cycle.
  };

  const BlockWishes& wishes_;
  const std::vector<int>& levels_;
  std::vector<PseudoFactor> pseudo_;
  int cycle_;
  int per_square_;
  Random& random_;
  int treatments_ = 1;
  bool counts_overlap_ = false;
  std::vector<KeySet> sets_;
  std::vector<double> overlaps_;  ///< Between two sets: the trace of the product of their blocks' projectors.
  std::vector<double> lost_;      ///< By term; all 0 between uses.

  int direction(int set) const { return set / (per_square_ * wishes_.squares); }
  int square(int set) const { return set / per_square_ % wishes_.squares; }

  BlockKey next_in_cycle(const BlockKey& key) const {
    return wishes_.confounding == Confounding::complete && wishes_.held.size() == 1 ? key : shifted(key, levels_);
  }

  KeySet make_set(BlockKey key) const {
    KeySet set{key, losses_of(key, levels_)};
    for (int r = 0; counts_overlap_ && r < cycle_; ++r) {
      if (r > 0) key = next_in_cycle(key);
      set.blocks.push_back(blocks_of(key, levels_));
    }
    return set;
  }

  void count_overlaps(int set) {
    if (!counts_overlap_) return;
    const int size = treatments_ / wishes_.blocks;
    std::vector<int> by_block(treatments_);
    std::vector<int> filled(wishes_.blocks);
    for (int run = 0; run < treatments_; ++run) {
      const int block = sets_[set].blocks[0][run];
      if (filled[block] == size) return;  // Uneven blocks, which the score turns down.
      by_block[block * size + filled[block]++] = run;
    }
    std::vector<int> shared(wishes_.blocks);
    for (int other = 0; other < sets_.size(); ++other) {
      if (other == set) continue;
      double squares = 0;
      for (const std::vector<int>& blocks : sets_[other].blocks) {
        for (int first = 0; first < treatments_; first += size) {
          for (int i = first; i < first + size; ++i) squares += 2 * shared[blocks[by_block[i]]]++ + 1;
          for (int i = first; i < first + size; ++i) shared[blocks[by_block[i]]] = 0;
        }
      }
      overlaps_[set * sets_.size() + other] = overlaps_[other * sets_.size() + set] = squares / size / size - cycle_;
    }
  }

  std::vector<double> score() {
    const std::size_t orders = std::max<std::size_t>(levels_.size(), 3) + 1;
    std::vector<double> totals(orders);
    std::vector<double> squares(orders);
    double variance = 0;
    for (const KeySet& set : sets_) {
      for (const auto& [term, loss] : set.losses) lost_[term] += loss;
    }
    for (const KeySet& set : sets_) {
      for (const TermLoss& entry : set.losses) {
        const double loss = std::exchange(lost_[entry.term], 0);
        if (loss == 0) continue;
        double df = 1;
        for (unsigned rest = entry.term; rest; rest &= rest - 1) df *= levels_[std::countr_zero(rest)] - 1;
        const int order = std::popcount(entry.term);
        const double share = loss / df / (per_square_ * wishes_.squares);
        totals[order] += loss;
        squares[order] += share * loss;
        if (order <= 2) variance += df * share / std::max(1 - share, 1e-3);
      }
    }
    double overlap = 0;
    double clash = 0;
    for (int a = 0; counts_overlap_ && a < sets_.size(); ++a) {
      for (int b = 0; b < a; ++b) {
        (direction(a) != direction(b) && square(a) == square(b) ? clash : overlap) += overlaps_[a * sets_.size() + b];
      }
    }
    std::vector<double> score{totals[0], clash, wishes_.confounding == Confounding::estimable ? variance : 0,
                              totals[1]};
    if (wishes_.confounding == Confounding::balanced) score.push_back(overlap);
    score.insert(score.end(), {totals[2], totals[3], squares[1], squares[2], squares[3]});
    score.insert(score.end(), totals.begin() + 4, totals.end());
    score.insert(score.end(), squares.begin() + 4, squares.end());
    score.push_back(overlap);
    return score;
  }

  /// The key's first splits are on the pseudo-factors that are held, and are never changed.
  int held_splits(int way) const {
    return static_cast<int>(
        std::ranges::count_if(pseudo_, [&](const PseudoFactor& each) { return has(wishes_.held[way], each.factor); }));
  }

  /// New values for one factor, in one split or in all.
  void redraw_at_random(BlockKey& key, int way) {
    const int factor = random_.below(static_cast<int>(levels_.size()));
    const int first = held_splits(way);
    if (first == key.size() || has(wishes_.held[way], factor)) return;
    const int only = random_.below(2) == 0 ? first + random_.below(static_cast<int>(key.size()) - first) : -1;
    for (int s = first; s < key.size(); ++s) {
      if (only >= 0 && s != only) continue;
      const int prime = key[s].prime;
      std::vector<int>& values = key[s].values[factor];
      for (int& value : values) value = levels_[factor] % prime == 0 ? 0 : random_.below(prime);
      for (const PseudoFactor& each : pseudo_) {
        if (each.factor != factor || each.prime != prime) continue;
        const int power = random_.below(prime);
        for (int level = 0; level < values.size(); ++level)
          values[level] = (values[level] + power * each.at(level)) % prime;
      }
    }
  }

  /// Exchanges two like factors, or maps one's levels linearly. The loss at each order stays as it is.
  void rename_at_random(BlockKey& key, int way) {
    const PseudoFactor a = pseudo_[random_.below(static_cast<int>(pseudo_.size()))];
    const PseudoFactor b = pseudo_[random_.below(static_cast<int>(pseudo_.size()))];
    const int by = random_.below(a.prime);
    if (has(wishes_.held[way], a.factor) || has(wishes_.held[way], b.factor)) return;
    for (int s = held_splits(way); s < key.size(); ++s) {
      std::vector<std::vector<int>>& values = key[s].values;
      if (a.factor != b.factor) {
        if (levels_[a.factor] == levels_[b.factor]) std::swap(values[a.factor], values[b.factor]);
      } else if (a.prime == b.prime) {
        const std::vector<int> before = values[a.factor];
        for (int level = 0; level < before.size(); ++level) {
          const int own = by == 0 ? a.at(level) + 1 : a.at(level) * by;
          const int digit = (a.place == b.place ? own : a.at(level) + by * b.at(level)) % a.prime;
          values[a.factor][level] = before[level + (digit - a.at(level)) * a.place];
        }
      }
    }
  }
};

}  // namespace

std::vector<PseudoFactor> pseudo_factors(const std::vector<int>& levels) {
  std::vector<PseudoFactor> pseudo;
  for (int factor = 0; factor < levels.size(); ++factor) {
    int place = levels[factor];
    for (const int prime : prime_factors(levels[factor])) pseudo.push_back({factor, prime, place /= prime});
  }
  return pseudo;
}

BlockSplit split_on(const std::vector<int>& levels, int prime, const std::vector<int>& powers) {
  BlockSplit split{prime};
  for (const int size : levels) split.values.emplace_back(size);
  const std::vector<PseudoFactor> pseudo = pseudo_factors(levels);
  for (std::size_t i = 0; i < pseudo.size(); ++i) {
    std::vector<int>& values = split.values[pseudo[i].factor];
    for (int level = 0; level < values.size(); ++level) {
      values[level] = static_cast<int>((values[level] + 1LL * powers[i] * pseudo[i].at(level)) % prime);
    }
  }
  return split;
}

std::vector<int> blocks_of(const BlockKey& key, const std::vector<int>& levels) {
  std::vector<int> blocks(std::accumulate(levels.begin(), levels.end(), 1, std::multiplies{}));
  std::vector<int> sums(blocks.size());
  for (const BlockSplit& split : key) {
    sums[0] = 0;
    for (int factor = static_cast<int>(levels.size()) - 1, known = 1; factor >= 0; known *= levels[factor--]) {
      for (int level = levels[factor] - 1; level >= 0; --level) {
        for (int run = 0; run < known; ++run) sums[level * known + run] = sums[run] + split.values[factor][level];
      }
    }
    for (std::size_t run = 0; run < blocks.size(); ++run)
      blocks[run] = blocks[run] * split.prime + sums[run] % split.prime;
  }
  return blocks;
}

std::vector<TermLoss> losses_of(const BlockKey& key, const std::vector<int>& levels) {
  // Each character of the blocks is a product over the factors, so its length divides among the terms as a product.
  std::vector<std::vector<double>> shares;
  for (int factor = 0; factor < levels.size(); ++factor) shares.push_back(constant_shares(key, factor, levels[factor]));
  std::vector<TermLoss> losses;
  for (std::size_t character = 1; character < shares[0].size(); ++character) {
    const std::size_t first = losses.size();
    losses.push_back({0, 1});
    for (int factor = 0; factor < levels.size(); ++factor) {
      const double share = shares[factor][character];
      for (std::size_t i = first, known = losses.size(); i < known; ++i) {
        if (is_fractional(share)) {
          losses.push_back({losses[i].term | 1U << factor, losses[i].loss * (1 - share)});
          losses[i].loss *= share;
        } else if (share < 0.5) {
          losses[i].term |= 1U << factor;
        }
      }
    }
  }
  return losses;
}

int balancing_replicates(const BlockKey& key, const std::vector<int>& levels) {
  int replicates = 1;
  for (int factor = 0; factor < levels.size(); ++factor) {
    if (std::ranges::none_of(constant_shares(key, factor, levels[factor]), is_fractional)) continue;
    replicates = std::lcm(replicates, levels[factor]);
  }
  return replicates;
}

std::vector<std::vector<BlockKey>> find_block_keys(const BlockWishes& wishes, Random& random) {
  std::vector<BlockKey> starts;
  int cycle = 1;
  for (const std::vector<int>& held : wishes.held) {
    const BlockWishes one{wishes.levels, wishes.blocks, 1, Confounding::partial, {held}};
    BlockKeySearch search(one, {first_key(wishes.levels, wishes.blocks, held)}, 1, random);
    search.run();
    starts.push_back(search.keys()[0][0]);
    cycle = std::lcm(cycle, balancing_replicates(starts.back(), wishes.levels));
  }
  if (wishes.held.size() == 1 && wishes.replicates == 1) return {starts};
  if (wishes.confounding == Confounding::complete || cycle > wishes.replicates) cycle = wishes.replicates;
  BlockKeySearch search(wishes, starts, cycle, random);
  search.run();
  return search.keys();
}

}  // namespace runsheet
