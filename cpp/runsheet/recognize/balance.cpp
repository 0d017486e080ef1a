#include "runsheet/recognize/balance.hpp"

#include <algorithm>

namespace runsheet {

bool crosses_evenly(const Partition& a, const Partition& b, double share) {
  const double cells = static_cast<double>(a.classes) * b.classes;
  const auto runs = static_cast<double>(a.of.size());
  if (a.of.empty() || share * cells > runs) return false;
  return runs >= share * cells * std::ranges::max(class_sizes(cross(a, b)));
}

bool is_orthogonal_array(const std::vector<const Partition*>& factors) {
  for (std::size_t a = 0; a < factors.size(); ++a) {
    for (std::size_t b = 0; b < a; ++b) {
      const bool is_proportional =
          is_orthogonal(*factors[a], *factors[b]) && link(*factors[a], *factors[b]).classes == 1;
      if (!is_proportional && !crosses_evenly(*factors[a], *factors[b], 0.88)) return false;
    }
  }
  return true;
}

bool is_binary(const Partition& a, const Partition& b) { return cross(a, b).classes == a.of.size(); }

bool groups_alike(const Partition& a, const Partition& b) { return a.classes == b.classes && is_nested(a, b); }

int count_stretches(const Partition& groups) {
  int count = !groups.of.empty();
  for (std::size_t run = 1; run < groups.of.size(); ++run) count += groups.of[run] != groups.of[run - 1];
  return count;
}

}  // namespace runsheet
