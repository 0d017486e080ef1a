#include "runsheet/table/partition.hpp"

#include <algorithm>
#include <cstdint>
#include <numeric>
#include <unordered_map>

namespace runsheet {

Partition whole(int runs) { return {runs > 0 ? 1 : 0, std::vector(runs, 0)}; }

namespace {

/// The codes are below `end`.
Partition renumbered(std::vector<int> codes, int end) {
  std::vector<int> numbers(end, -1);
  int classes = 0;
  for (int& code : codes) {
    int& number = numbers[code];
    if (number < 0) number = classes++;
    code = number;
  }
  return {classes, std::move(codes)};
}

}  // namespace

Partition partition_by(const std::vector<int>& codes) {
  return codes.empty() ? Partition{} : renumbered(codes, std::ranges::max(codes) + 1);
}

Partition cross(const Partition& a, const Partition& b) {
  const std::size_t runs = a.of.size();
  std::vector<int> codes(runs);
  if (std::int64_t{a.classes} * b.classes <= 8 * static_cast<std::int64_t>(runs)) {
    const int stride = b.classes;
    for (std::size_t run = 0; run < runs; ++run) codes[run] = a.of[run] * stride + b.of[run];
    return renumbered(std::move(codes), a.classes * b.classes);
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
  int groups = a.classes + b.classes;
  for (std::size_t run = 0; run < a.of.size() && groups > 1; ++run) {
    const int first = root(a.of[run]);
    const int second = root(a.classes + b.of[run]);
    groups -= first != second;
    parent[second] = first;
  }
  for (int node = 0; node < a.classes; ++node) parent[node] = root(node);
  std::vector<int> codes = a.of;
  for (int& code : codes) code = parent[code];
  return renumbered(std::move(codes), a.classes + b.classes);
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

std::vector<int> first_runs(const Partition& classes) {
  std::vector<int> first(classes.classes);
  for (auto run = static_cast<int>(classes.of.size()) - 1; run >= 0; --run) first[classes.of[run]] = run;
  return first;
}

Partition among_runs(const Partition& partition, const std::vector<int>& runs) {
  std::vector<int> codes;
  for (const int run : runs) codes.push_back(partition.of[run]);
  return partition_by(codes);
}

}  // namespace runsheet
