#include "runsheet/plan/blocks/difference_families.hpp"

#include <algorithm>
#include <optional>

#include "runsheet/algebra/finite_field.hpp"
#include "runsheet/core/text.hpp"
#include "runsheet/plan/blocks/thermostat.hpp"

namespace runsheet {
namespace {

/// An abelian group by its table of differences.
struct DifferenceTable {
  int order = 0;
  std::vector<int> differences;

  DifferenceTable(int elements, const std::optional<FiniteField>& field) : order(elements) {
    for (int a = 0; a < order; ++a) {
      for (int b = 0; b < order; ++b) differences.push_back(field ? field->subtract(a, b) : (a - b + order) % order);
    }
  }

  int subtract(int a, int b) const { return differences[a * order + b]; }
};

/// The first `shifts` translates. A starter that is one short of the size holds the fixed treatment too.
void develop_starter(const DifferenceTable& group, const std::vector<int>& starter, int shifts, int size,
                     Blocks& into) {
  for (int shift = 0; shift < shifts; ++shift) {
    std::vector<int>& block = into.emplace_back();
    for (const int element : starter) block.push_back(group.subtract(element, shift));
    if (block.size() < size) block.push_back(group.order);
  }
}

/// Anneals the starters until no difference is left over. `excess` starts as minus the number of times each is wanted.
bool cover_differences(const DifferenceTable& group, Blocks& starters, std::vector<int> excess, Random& random) {
  int cost = 0;
  for (const int each : excess) cost += each * each;
  const auto count = [&](const std::vector<int>& starter, int end, int element, int change) {
    for (int at = 0; at < end; ++at) {
      if (starter[at] == element) continue;
      for (const int difference : {group.subtract(element, starter[at]), group.subtract(starter[at], element)}) {
        cost += 2 * excess[difference] * change + 1;
        excess[difference] += change;
      }
    }
  };
  for (const std::vector<int>& starter : starters) {
    for (int at = 0; at < starter.size(); ++at) count(starter, at, starter[at], 1);
  }
  for (int step = 0; step < 50'000 && cost > 0; ++step) {
    std::vector<int>& starter = starters[random.below(static_cast<int>(starters.size()))];
    const int size = static_cast<int>(starter.size());
    int& element = starter[random.below(size)];
    const auto move_to = [&](int other) {
      count(starter, size, element, -1);
      element = other;
      count(starter, size, element, 1);
    };
    const int before = element;
    const int other = random.below(group.order);
    if (has(starter, other)) continue;
    const double allowed = cost + thermal_noise(random);
    move_to(other);
    if (cost > allowed) move_to(before);
  }
  return cost == 0;
}

Blocks searched_family(const BlockSize& size, int order, const std::optional<FiniteField>& field) {
  const int fixed = size.treatments - order;
  const int short_size = size.size - fixed;
  const int short_blocks = size.blocks() % order;
  if (short_size < 2 || (short_blocks != 0 && (field || short_blocks * short_size != order))) return {};
  const DifferenceTable group(order, field);
  Blocks blocks;
  std::vector<int> excess(order, -size.lambda());
  if (short_blocks != 0) {
    std::vector<int> subgroup;
    for (int element = 0; element < order; element += short_blocks) subgroup.push_back(element);
    for (const int element : subgroup) ++excess[element];
    develop_starter(group, subgroup, short_blocks, size.size, blocks);
  }
  excess[0] = 0;
  Random random(1);
  Blocks starters(size.blocks() / order);
  for (int index = 0; index < starters.size(); ++index) {
    starters[index] = random.permutation(order);
    starters[index].resize(index < size.reps / order ? short_size : size.size);
  }
  if (!cover_differences(group, starters, excess, random)) return {};
  for (const std::vector<int>& starter : starters) develop_starter(group, starter, order, size.size, blocks);
  return blocks;
}

}  // namespace

Blocks cyclotomic_design(const BlockSize& size) {
  const int q = size.treatments;
  const int subgroup = (q - 1) % size.size == 0 ? size.size : size.size - 1;
  if (!as_prime_power(q) || (q - 1) % subgroup != 0 || size.blocks() % q != 0) return {};
  const FiniteField field(q);
  const DifferenceTable group(q, field);
  for (int gap = 1; gap <= 4; ++gap) {
    Blocks blocks;
    for (int coset = 0; coset < gap * size.blocks() / q; coset += gap) {
      std::vector<int> starter(size.size);
      for (int at = 0; at < subgroup; ++at) starter[at] = field.primitive_power(coset + (q - 1) / subgroup * at);
      develop_starter(group, starter, q, size.size, blocks);
    }
    if (is_balanced(blocks, size)) return blocks;
  }
  return {};
}

Blocks difference_family_design(const BlockSize& size) {
  if (size.resolvable || size.treatments > 120 || size.size > 20) return {};
  for (const int order : {size.treatments, size.treatments - 1}) {
    Blocks blocks = searched_family(size, order, {});
    if (blocks.empty() && as_prime_power(order).value_or(PrimePower{}).exponent > 1) {
      blocks = searched_family(size, order, FiniteField(order));
    }
    if (!blocks.empty()) return blocks;
  }
  return {};
}

}  // namespace runsheet
