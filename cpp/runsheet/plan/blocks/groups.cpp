#include "runsheet/plan/blocks/groups.hpp"

#include <utility>

namespace runsheet {

bool order_in_groups(Blocks& blocks, int treatments, int groups, Random& random) {
  constexpr int most_steps = 2'000'000;
  constexpr int steps_to_an_uphill_one = 50;
  const auto count = static_cast<int>(blocks.size());
  const int in_group = count / groups;
  const int wanted = in_group * static_cast<int>(blocks[0].size()) / treatments;
  std::vector<int> surplus(static_cast<std::size_t>(groups) * treatments, -wanted);
  long long squares = 1LL * groups * treatments * wanted * wanted;
  const auto count_in = [&](int block, int sign) {
    for (const int treatment : blocks[block]) {
      int& own = surplus[block / in_group * treatments + treatment];
      squares += 2 * sign * own + 1;
      own += sign;
    }
  };
  const auto interchange = [&](int a, int b) {
    for (const int block : {a, b}) count_in(block, -1);
    std::swap(blocks[a], blocks[b]);
    for (const int block : {a, b}) count_in(block, 1);
  };
  for (int block = 0; block < count; ++block) count_in(block, 1);
  for (int step = 0; step < most_steps && squares > 0; ++step) {
    const int a = random.below(count);
    const int b = random.below(count);
    if (a / in_group == b / in_group) continue;
    const long long before = squares;
    interchange(a, b);
    const bool may_climb = squares <= before + 4 && random.below(steps_to_an_uphill_one) == 0;
    if (squares > before && !may_climb) interchange(a, b);
  }
  return squares == 0;
}

}  // namespace runsheet
