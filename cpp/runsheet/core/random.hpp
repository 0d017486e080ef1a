#pragma once

#include <array>
#include <cstdint>
#include <utility>
#include <vector>

namespace runsheet {

/// The engine's only source of chance: Blackman and Vigna's xoshiro256**, with draws that are the same on every
/// platform, as the standard library's are not. Draw in separate statements: C++ does not fix the order of arguments.
class Random {
 public:
  explicit Random(std::uint64_t seed);

  std::uint64_t bits();

  /// One of 0 to count - 1, each equally likely. `count` is positive.
  int below(int count);

  /// In [0, 1).
  double uniform();

  /// With mean 0 and variance 1.
  double normal();

  template <typename Item>
  void shuffle(std::vector<Item>& items) {
    for (int left = static_cast<int>(items.size()); left > 1; --left) std::swap(items[left - 1], items[below(left)]);
  }

  /// 0 to count - 1 in random order.
  std::vector<int> permutation(int count);

 private:
  std::array<std::uint64_t, 4> state_{};
};

}  // namespace runsheet
