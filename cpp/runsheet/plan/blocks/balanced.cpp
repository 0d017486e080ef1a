#include "runsheet/plan/blocks/balanced.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <string_view>

#include "runsheet/core/text.hpp"
#include "runsheet/plan/blocks/difference_families.hpp"
#include "runsheet/plan/blocks/geometries.hpp"

namespace runsheet {
namespace {

bool is_perfect_square(long long number) {
  const auto root = std::llround(std::sqrt(static_cast<double>(std::max(number, 0LL))));
  return root * root == number;
}

/// Bruck, Ryser and Chowla's condition on a design with as many blocks as treatments.
bool symmetric_may_exist(int treatments, int size, int lambda) {
  const long long order = size - lambda;
  if (treatments % 2 == 0) return is_perfect_square(order);
  // If z² = n x² ± λ y² has a solution, it has one within Cassels's bound.
  const long long reach = 3 * (order + lambda + 1);
  const long long signed_lambda = treatments % 4 == 1 ? lambda : -lambda;
  for (long long x = 0; x <= reach; ++x) {
    for (long long y = x == 0 ? 1 : 0; y <= reach; ++y) {
      if (is_perfect_square(order * x * x + signed_lambda * y * y)) return true;
    }
  }
  return false;
}

Blocks complements(const Blocks& blocks, int treatments) {
  Blocks others;
  for (const std::vector<int>& block : blocks) {
    std::vector<int>& other = others.emplace_back(treatments);
    std::iota(other.begin(), other.end(), 0);
    for (const int treatment : block) other[treatment] = -1;
    std::erase(other, -1);
  }
  return others;
}

Blocks all_subsets(const BlockSize& size) {
  double subsets = 1;
  for (int i = 0; i < size.size; ++i) subsets = subsets * (size.treatments - i) / (i + 1);
  if (subsets != size.blocks()) return {};
  std::vector<char> chosen(size.treatments);
  std::fill_n(chosen.begin(), size.size, 1);
  Blocks blocks;
  do {
    std::vector<int>& block = blocks.emplace_back();
    for (int treatment = 0; treatment < size.treatments; ++treatment) {
      if (chosen[treatment]) block.push_back(treatment);
    }
  } while (std::ranges::prev_permutation(chosen).found);
  return blocks;
}

/// All pairs, in the rounds of a tournament.
Blocks round_robin(const BlockSize& size) {
  const int last = size.treatments - 1;
  if (size.size != 2 || size.reps != last || last % 2 == 0) return {};
  Blocks blocks;
  for (int round = 0; round < last; ++round) {
    blocks.push_back({round, last});
    for (int gap = 1; 2 * gap < last; ++gap) blocks.push_back({(round + gap) % last, (round + last - gap) % last});
  }
  return blocks;
}

Blocks constructed(const BlockSize& size);

/// Each block of a design with one treatment fewer takes the new one, and is paired with its complement.
Blocks paired_halves(const BlockSize& size) {
  const int last = size.treatments - 1;
  if (2 * size.size != size.treatments || size.size < 3 || size.reps % last != 0) return {};
  Blocks blocks;
  for (std::vector<int> block : constructed({last, size.size - 1, size.reps / last * (size.size - 1)})) {
    block.push_back(last);
    blocks.push_back(block);
    blocks.push_back(complements({block}, size.treatments)[0]);
  }
  return blocks;
}

/// Takes out one block of a symmetric design, and keeps either the treatments that are in it or the others.
Blocks part_of_symmetric(const BlockSize& size) {
  const bool is_residual = size.reps == size.size + size.lambda();
  const bool is_derived = size.reps == size.treatments - 1;
  if (size.blocks() == size.treatments || (!is_residual && !is_derived)) return {};
  const int parent_size = is_residual ? size.reps : size.treatments;
  Blocks blocks = constructed({size.blocks() + 1, parent_size, parent_size});
  if (blocks.empty()) return {};
  const std::vector<int> kept = is_residual ? complements({blocks.back()}, size.blocks() + 1)[0] : blocks.back();
  blocks.pop_back();
  std::vector<int> renamed(size.blocks() + 1, -1);
  for (int at = 0; at < kept.size(); ++at) renamed[kept[at]] = at;
  for (std::vector<int>& block : blocks) {
    for (int& treatment : block) treatment = renamed[treatment];
    std::erase(block, -1);
  }
  return blocks;
}

/// Two of Natrella's Youden squares that no difference set gives, a letter for each treatment.
Blocks sporadic_design(const BlockSize& size) {
  if (size.reps != size.size || (size.treatments != 25 && size.treatments != 31)) return {};
  // Not prose: each word is a block.
  constexpr std::string_view letters = "abcdefghijklmnopqrstuvwxyzABCDE";
  const char* const listed =
      size.treatments == 25
          ? "abcdefghi abejlnsuw abfmqrtwy acdklmtuv aceopqsvy adhjkpqwx afilmnopx aghnrstvx agijkoruy bcdnpruxy "
            "bcfjkostx bdgjmnoqv beiklqrvx bghklmpsy bhioptuvw cehkmnorw cfgjlprvw cgimqsuwx chijlnqty deglotwxy "
            "deijmprst dfhloqrsu dfiknsvwy efgknpqtu efhjmuvxy"
          : "abcdefgCDE abdhikoprB abkmquvxyE acghjnoquA acknstvzBC adijsuwyzD aefhlmosty aemnprvwAD afilqrxzAC "
            "agjlptwxBE bceijlpqsv bclnorwyzE bdhltuvwAC bejkotxzAD bfgimnptuz bfhnqswxBD bgjmrsyABC cdfjkmqrtw "
            "cdhmpsxzAE ceimouwxBC cfklpuyABD cghirtvxyD degklnrsux deinqtyABE dfjnopvxyC dglmoqvzBD efhjruvzBE "
            "eghkpqwyzC fgikosvwAE hijklmnCDE opqrstuCDE";
  Blocks blocks;
  for (const std::string& word : split(listed, ' ')) {
    std::vector<int>& block = blocks.emplace_back();
    for (const char letter : word) block.push_back(static_cast<int>(letters.find(letter)));
  }
  return blocks;
}

Blocks constructed(const BlockSize& size) {
  if (size.size < 2 || size.size >= size.treatments || obstacle_to_balance(size) != Obstacle::none_known) return {};
  const int others = size.treatments - size.size;
  if (others < size.size && others > 1) {
    return complements(constructed({size.treatments, others, size.blocks() - size.reps}), size.treatments);
  }
  for (const auto construction :
       {round_robin, affine_design, paired_halves, all_subsets, projective_design, cyclotomic_design,
        latin_square_design, sporadic_design, part_of_symmetric, difference_family_design}) {
    if (Blocks blocks = construction(size); is_balanced(blocks, size)) return blocks;
  }
  return {};
}

}  // namespace

bool is_balanced(const Blocks& blocks, const BlockSize& size) {
  if (blocks.size() != size.blocks()) return false;
  if (allocation_of(block_layout(size.treatments, size.size, size.reps, size.resolvable), blocks).empty()) return false;
  const std::vector<int> together = concurrences(blocks, size.treatments);
  for (int at = 0; at < together.size(); ++at) {
    if (together[at] != (at % (size.treatments + 1) == 0 ? size.reps : size.lambda())) return false;
  }
  return true;
}

Blocks balanced_design(const BlockSize& size) {
  for (int copies = 1; copies <= size.reps; ++copies) {
    if (size.reps % copies != 0) continue;
    const Blocks one = constructed({size.treatments, size.size, size.reps / copies, size.resolvable});
    Blocks blocks;
    for (int copy = 0; copy < copies; ++copy) blocks.insert(blocks.end(), one.begin(), one.end());
    if (!blocks.empty() && is_balanced(blocks, size)) return blocks;
  }
  return {};
}

Obstacle obstacle_to_balance(const BlockSize& size) {
  const auto [t, k, r, resolvable] = size;
  if (resolvable && t % k != 0) return Obstacle::split_replicate;
  if (t * r % k != 0) return Obstacle::split_block;
  if (r * (k - 1) % (t - 1) != 0) return Obstacle::uneven_pairs;
  const int b = size.blocks();
  const int lambda = size.lambda();
  if (b < t) return Obstacle::fisher;
  if (resolvable && b < t + r - 1) return Obstacle::bose;
  if (b == t && !symmetric_may_exist(t, k, lambda)) return Obstacle::bruck_ryser_chowla;
  if (r == k + lambda && lambda <= 2 && !symmetric_may_exist(b + 1, r, lambda)) return Obstacle::hall_connor;
  return Obstacle::none_known;
}

std::vector<BlockSize> nearest_balanced(const BlockSize& size) {
  if (size.treatments < 2 || size.size >= size.treatments || 1.0 * size.treatments * size.reps > 1e5) return {};
  // A treatment more or fewer counts for more than a plot in each block or a replicate.
  const auto distance = [&](const BlockSize& other) {
    return 3 * std::abs(other.treatments - size.treatments) + 2 * std::abs(other.size - size.size) +
           std::abs(other.reps - size.reps);
  };
  std::vector<BlockSize> candidates;
  for (int t = std::max(3, size.treatments - 4); t <= size.treatments + 4; ++t) {
    for (int k = std::max(2, size.size - 3); k <= std::min(t - 1, size.size + 3); ++k) {
      for (int r = std::max(2, size.reps - 10); r <= size.reps + 12 && t * r <= 20'000; ++r) {
        const BlockSize other{t, k, r, size.resolvable};
        if (distance(other) > 0 && obstacle_to_balance(other) == Obstacle::none_known) candidates.push_back(other);
      }
    }
  }
  std::ranges::stable_sort(candidates, {}, distance);
  candidates.resize(std::min<std::size_t>(candidates.size(), 16));
  std::vector<BlockSize> found;
  for (const BlockSize& candidate : candidates) {
    if (found.size() < 4 && !balanced_design(candidate).empty()) found.push_back(candidate);
  }
  return found;
}

}  // namespace runsheet
