#include "runsheet/infer/means/letters.hpp"

#include <algorithm>
#include <bit>
#include <cstdint>

#include "runsheet/core/text.hpp"

namespace runsheet {
namespace {

struct MeanBits {
  std::vector<std::uint64_t> words;

  explicit MeanBits(int count) : words((count + 63) / 64) {}

  /// The first member from this mean on, or -1.
  int next(int mean) const {
    for (int word = mean / 64; word < words.size(); mean = 64 * ++word) {
      if (const std::uint64_t rest = words[word] >> (mean % 64)) return mean + std::countr_zero(rest);
    }
    return -1;
  }

  /// The last member that the others lack, or -1.
  int last_outside(const MeanBits& others) const {
    for (auto word = static_cast<int>(words.size()) - 1; word >= 0; --word) {
      if (const std::uint64_t own = words[word] & ~others.words[word]) return 64 * word + 63 - std::countl_zero(own);
    }
    return -1;
  }

  void add(int mean) { words[mean / 64] |= std::uint64_t{1} << (mean % 64); }
  /// Those before `from` may be left out.
  void add(const MeanBits& others, int from) {
    for (std::size_t i = from / 64; i < words.size(); ++i) words[i] |= others.words[i];
  }
  void keep(const MeanBits& others) {
    for (std::size_t i = 0; i < words.size(); ++i) words[i] &= others.words[i];
  }
};

[[gnu::noinline]] MeanBits bits_of(const std::vector<char>& flags) {
  MeanBits bits(static_cast<int>(flags.size()));
  auto flag = flags.begin();
  for (std::uint64_t& word : bits.words) {
    std::uint64_t own = 0;
    for (int bit = 0; bit < 64 && flag != flags.end(); ++bit) own |= std::uint64_t{*flag++ != 0} << bit;
    word = own;
  }
  return bits;
}

/// A clique that holds the two means. Those between the two are tried first, since a run of neighbours covers most.
[[gnu::noinline]] MeanBits clique_with(const std::vector<MeanBits>& neighbours, int first, int last) {
  MeanBits open = neighbours[first];
  open.keep(neighbours[last]);
  for (int mean = open.next(first); mean >= 0; mean = open.next(mean + 1)) open.keep(neighbours[mean]);
  for (int mean = open.next(0); mean >= 0 && mean < first; mean = open.next(mean + 1)) open.keep(neighbours[mean]);
  return open;
}

[[gnu::noinline]] std::vector<int> cover_with(const MeanBits& members, std::vector<MeanBits>& covered) {
  std::vector<int> group;
  for (int mean = members.next(0); mean >= 0; mean = members.next(mean + 1)) {
    covered[mean].add(members, mean);
    group.push_back(mean);
  }
  return group;
}

/// Groups of means that are all alike, which between them hold every alike pair: a greedy cover by cliques.
std::vector<std::vector<int>> alike_groups(const std::vector<std::vector<char>>& alike) {
  const auto count = static_cast<int>(alike.size());
  std::vector<MeanBits> neighbours;
  for (int mean = 0; mean < count; ++mean) neighbours.emplace_back(bits_of(alike[mean])).add(mean);
  std::vector<MeanBits> covered(count, MeanBits(count));
  std::vector<std::vector<int>> groups;
  for (int first = 0; first < count; ++first) {
    for (int last = 0; (last = neighbours[first].last_outside(covered[first])) >= first;) {
      groups.push_back(cover_with(clique_with(neighbours, first, last), covered));
    }
  }
  std::ranges::sort(groups);
  return groups;
}

[[gnu::noinline]] void add_letter(const std::string& letter, bool is_spaced, const std::vector<int>& group,
                                  std::vector<std::string>& letters) {
  for (const int mean : group) {
    if (is_spaced && !letters[mean].empty()) letters[mean] += ' ';
    letters[mean] += letter;
  }
}

}  // namespace

std::vector<std::string> letters_for(const std::vector<std::vector<char>>& alike) {
  constexpr std::string_view alphabet = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ";
  const std::vector<std::vector<int>> groups = alike_groups(alike);
  std::vector<std::string> letters(alike.size());
  for (std::size_t i = 0; i < groups.size(); ++i) {
    const std::string letter =
        text(alphabet[i % alphabet.size()], i < alphabet.size() ? "" : text(1 + i / alphabet.size()));
    add_letter(letter, groups.size() > alphabet.size(), groups[i], letters);
  }
  return letters;
}

}  // namespace runsheet
