#include "runsheet/infer/letters.hpp"

#include <algorithm>
#include <cstdint>

#include "runsheet/core/text.hpp"

namespace runsheet {
namespace {

struct MeanBits {
  std::vector<std::uint64_t> words;

  explicit MeanBits(int count) : words((count + 63) / 64) {}
  bool has(int mean) const { return words[mean / 64] >> (mean % 64) & 1; }
  void add(int mean) { words[mean / 64] |= std::uint64_t{1} << (mean % 64); }
  void add(const MeanBits& others) {
    for (std::size_t i = 0; i < words.size(); ++i) words[i] |= others.words[i];
  }
  void keep(const MeanBits& others) {
    for (std::size_t i = 0; i < words.size(); ++i) words[i] &= others.words[i];
  }
};

/// Groups of means that are all alike, which between them hold every alike pair: a greedy cover by cliques.
std::vector<std::vector<int>> alike_groups(const std::vector<std::vector<bool>>& alike) {
  const auto count = static_cast<int>(alike.size());
  std::vector<MeanBits> neighbours(count, MeanBits(count));
  std::vector<MeanBits> covered = neighbours;
  for (int i = 0; i < count; ++i) {
    for (int j = 0; j < count; ++j) {
      if (i == j || alike[i][j]) neighbours[i].add(j);
    }
  }
  std::vector<std::vector<int>> groups;
  for (int first = 0; first < count; ++first) {
    for (int last = count - 1; last >= first; --last) {
      if (!neighbours[first].has(last) || covered[first].has(last)) continue;
      MeanBits open = neighbours[first];
      open.keep(neighbours[last]);
      MeanBits members(count);
      std::vector<int>& group = groups.emplace_back();
      // Those between the two first, since a run of neighbours covers most.
      for (int step = 0; step < count; ++step) {
        const int mean = (first + step) % count;
        if (!open.has(mean)) continue;
        open.keep(neighbours[mean]);
        members.add(mean);
        group.push_back(mean);
      }
      for (const int mean : group) covered[mean].add(members);
      std::ranges::sort(group);
    }
  }
  std::ranges::sort(groups);
  return groups;
}

}  // namespace

std::vector<std::string> letters_for(const std::vector<std::vector<bool>>& alike) {
  constexpr std::string_view alphabet = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ";
  const std::vector<std::vector<int>> groups = alike_groups(alike);
  std::vector<std::string> letters(alike.size());
  for (std::size_t i = 0; i < groups.size(); ++i) {
    const std::string letter =
        text(alphabet[i % alphabet.size()], i < alphabet.size() ? "" : text(1 + i / alphabet.size()));
    for (const int mean : groups[i]) {
      if (groups.size() > alphabet.size() && !letters[mean].empty()) letters[mean] += ' ';
      letters[mean] += letter;
    }
  }
  return letters;
}

}  // namespace runsheet
