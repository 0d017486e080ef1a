#include "runsheet/read/spellings.hpp"

#include <algorithm>

#include "runsheet/table/labels.hpp"

namespace runsheet {

std::vector<Spelling> spellings_of(const Column& column, std::size_t most) {
  std::vector<Spelling> spellings;
  Labels seen;
  for (const std::string& cell : column.cells) {
    if (cell.empty()) continue;
    const int label = seen.add(cell);
    if (label == spellings.size()) spellings.push_back({cell});
    if (spellings.size() > most) return {};
    ++spellings[label].count;
  }
  std::ranges::stable_sort(spellings, std::greater{}, &Spelling::count);
  return spellings;
}

double unevenness(const std::vector<Spelling>& spellings) {
  const auto [rarest, commonest] = std::ranges::minmax(spellings, {}, &Spelling::count);
  return static_cast<double>(commonest.count) / rarest.count;
}

Merger merge_by(const std::vector<Spelling>& spellings, const std::function<std::string(const std::string&)>& key_of) {
  Merger merger;
  std::unordered_map<std::string, std::size_t> seen;
  for (const Spelling& spelling : spellings) {
    const auto [entry, is_new] = seen.try_emplace(key_of(spelling.label), merger.merged.size());
    if (is_new) merger.merged.push_back({spelling.label});
    Spelling& kept = merger.merged[entry->second];
    kept.count += spelling.count;
    if (is_new) continue;
    merger.replacement[spelling.label] = kept.label;
    merger.examples.push_back(say("\"{spelling}\" beside \"{usual}\"", spelling.label, kept.label));
  }
  return merger;
}

void apply_merger(const Merger& merger, Column& column) {
  for (std::string& cell : column.cells) {
    if (const auto found = merger.replacement.find(cell); found != merger.replacement.end()) cell = found->second;
  }
}

Guess merger_guess(std::string key, Message seen, bool is_likely) {
  return {std::move(key),
          std::move(seen),
          {{"merge", say("Take them as the same level")}, {"keep", say("Keep them apart")}},
          is_likely ? "merge" : "keep"};
}

}  // namespace runsheet
