#include "runsheet/table/partition.hpp"

#include <algorithm>
#include <cstdint>
#include <numeric>
#include <unordered_map>

namespace runsheet {

Partition whole(int runs) { return {runs > 0 ? 1 : 0, std::vector(runs, 0)}; }

Partition partition_by(const std::vector<int>& codes) {
  Partition result;
  if (codes.empty()) return result;
  std::vector<int> number(*std::ranges::max_element(codes) + 1, -1);
  result.of.reserve(codes.size());
  for (const int code : codes) {
    if (number[code] < 0) number[code] = result.classes++;
    result.of.push_back(number[code]);
  }
  return result;
}

Partition cross(const Partition& a, const Partition& b) {
  const std::size_t runs = a.of.size();
  std::vector<int> codes(runs);
  if (std::int64_t{a.classes} * b.classes <= 8 * static_cast<std::int64_t>(runs)) {
    for (std::size_t run = 0; run < runs; ++run) codes[run] = a.of[run] * b.classes + b.of[run];
    return partition_by(codes);
  }
  std::unordered_map<std::int64_t, int> seen(runs);
  for (std::size_t run = 0; run < runs; ++run) {
    codes[run] = seen.try_emplace(std::int64_t{a.of[run]} * b.classes + b.of[run], seen.size()).first->second;
  }
  return {static_cast<int>(seen.size()), std::move(codes)};
}

Partition link(const Partition& a, const Partition& b) {
  std::vector<int> parent(a.classes + b.classes);
  std::iota(parent.begin(), parent.end(), 0);
  const auto root = [&](int node) {
    while (parent[node] != node) node = parent[node] = parent[parent[node]];
    return node;
  };
  for (std::size_t run = 0; run < a.of.size(); ++run) {
    const int first = root(a.of[run]);
    parent[root(a.classes + b.of[run])] = first;
  }
  std::vector<int> codes = a.of;
  for (int& code : codes) code = root(code);
  return partition_by(codes);
}

bool is_nested(const Partition& fine, const Partition& coarse) {
  if (fine.classes < coarse.classes) return false;
  std::vector<int> home(fine.classes, -1);
  for (std::size_t run = 0; run < fine.of.size(); ++run) {
    int& known = home[fine.of[run]];
    if (known >= 0 && known != coarse.of[run]) return false;
    known = coarse.of[run];
  }
  return true;
}

bool is_orthogonal(const Partition& a, const Partition& b) {
  if (is_nested(a, b) || is_nested(b, a)) return true;
  const Partition cells = cross(a, b);
  const Partition groups = link(a, b);
  const std::vector<int> in_a = class_sizes(a);
  const std::vector<int> in_b = class_sizes(b);
  const std::vector<int> in_cell = class_sizes(cells);
  const std::vector<int> in_group = class_sizes(groups);
  for (std::size_t run = 0; run < a.of.size(); ++run) {
    const std::int64_t proportional = std::int64_t{in_a[a.of[run]]} * in_b[b.of[run]];
    if (std::int64_t{in_cell[cells.of[run]]} * in_group[groups.of[run]] != proportional) return false;
  }
  return true;
}

std::vector<int> class_sizes(const Partition& partition) {
  std::vector<int> sizes(partition.classes);
  for (const int which : partition.of) ++sizes[which];
  return sizes;
}

}  // namespace runsheet
