#include "runsheet/core/random.hpp"

#include <bit>
#include <cmath>
#include <numbers>
#include <numeric>

namespace runsheet {

Random::Random(std::uint64_t seed) {
  // SplitMix64 spreads a small seed over the whole state.
  for (std::uint64_t& word : state_) {
    word = seed += 0x9e3779b97f4a7c15;
    word = (word ^ (word >> 30)) * 0xbf58476d1ce4e5b9;
    word = (word ^ (word >> 27)) * 0x94d049bb133111eb;
    word ^= word >> 31;
  }
}

std::uint64_t Random::bits() {
  const std::uint64_t result = std::rotl(state_[1] * 5, 7) * 9;
  const std::uint64_t shifted = state_[1] << 17;
  state_[2] ^= state_[0];
  state_[3] ^= state_[1];
  state_[1] ^= state_[2];
  state_[0] ^= state_[3];
  state_[2] ^= shifted;
  state_[3] = std::rotl(state_[3], 45);
  return result;
}

int Random::below(int count) {
  // Lemire's method: the rejected draws are those that would favour some results.
  const auto range = static_cast<std::uint32_t>(count);
  for (;;) {
    const std::uint64_t product = (bits() >> 32) * range;
    const auto low = static_cast<std::uint32_t>(product);
    if (low >= range || low >= (0 - range) % range) return static_cast<int>(product >> 32);
  }
}

double Random::uniform() { return static_cast<double>(bits() >> 11) * 0x1p-53; }

double Random::normal() {
  const double radius = std::sqrt(-2 * std::log(1 - uniform()));
  return radius * std::cos(2 * std::numbers::pi * uniform());
}

std::vector<int> Random::permutation(int count) {
  std::vector<int> order(count);
  std::iota(order.begin(), order.end(), 0);
  shuffle(order);
  return order;
}

}  // namespace runsheet
