#include <algorithm>
#include <cmath>
#include <map>
#include <unordered_map>

#include "runsheet/core/text.hpp"
#include "runsheet/read/cells.hpp"
#include "runsheet/read/draft.hpp"
#include "runsheet/read/names.hpp"
#include "runsheet/table/labels.hpp"
#include "runsheet/table/numbers.hpp"

namespace runsheet {
namespace {

struct Spelling {
  std::string label;
  int count = 0;
};

/// The distinct filled cells, commonest first; none when there are more than `most`.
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

/// The spellings that share a key, merged under the commonest.
struct Merger {
  std::unordered_map<std::string, std::string> replacement;
  Messages examples;
  std::vector<Spelling> merged;
};

Merger merge_by(const std::vector<Spelling>& spellings, const auto& key_of) {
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

double unevenness(const std::vector<Spelling>& spellings) {
  const auto [rarest, commonest] = std::ranges::minmax(spellings, {}, &Spelling::count);
  return static_cast<double>(commonest.count) / rarest.count;
}

/// True for word, Word and WORD, but not for A, aa or AaBb, whose capitals may carry the meaning.
bool has_ordinary_capitals(const std::string& label) {
  if (label.size() < 3) return false;
  for (const std::string& word : split(label, ' ')) {
    const auto is_lower = [](char letter) { return letter >= 'a' && letter <= 'z'; };
    const std::string rest = word.substr(std::min<std::size_t>(1, word.size()));
    if (std::ranges::any_of(word, is_lower) && rest != lower_case(rest)) return false;
  }
  return true;
}

void merge_cases(Column& column, std::vector<Spelling>& spellings, Dialogue& dialogue) {
  const Merger merger = merge_by(spellings, fold_case);
  if (merger.replacement.empty()) return;
  const bool ordinary = std::ranges::all_of(merger.replacement, [](const auto& pair) {
    return has_ordinary_capitals(pair.first) && has_ordinary_capitals(pair.second);
  });
  const bool evens_out = unevenness(merger.merged) < unevenness(spellings);
  const bool merge = ordinary || (merger.merged.size() > 1 && evens_out && unevenness(spellings) >= 2);
  const bool is_clear = merge ? evens_out || spellings.back().count == 1 : unevenness(spellings) < 2;
  const Guess guess{text("case:", column.name),
                    say("Column \"{column}\" has levels that differ only in capitals: {examples}.", column.name,
                        and_list(merger.examples, 3)),
                    {{"merge", say("Take them as the same level")}, {"keep", say("Keep them apart")}},
                    merge ? "merge" : "keep"};
  if (dialogue.settle(is_clear ? Doubt::repair : Doubt::question, guess) == "keep") return;
  apply_merger(merger, column);
  spellings = merger.merged;
  std::ranges::stable_sort(spellings, std::greater{}, &Spelling::count);
}

/// NA is a level, such as North America, when it is about as common as the others.
void empty_marked_labels(Column& column, std::vector<Spelling>& spellings, Dialogue& dialogue) {
  const auto mark =
      std::ranges::find_if(spellings, [](const Spelling& each) { return is_missing_mark(each.label, false); });
  if (mark == spellings.end()) return;
  const bool is_level =
      spellings.size() > 1 && mark->count > 1 && 2 * mark->count > spellings[spellings.size() / 2].count;
  const Guess guess{text("missing:", column.name),
                    say("Column \"{column}\" has {count, plural, one {# cell} other {# cells}} marked {marks}.",
                        column.name, mark->count, say("\"{text}\"", mark->label)),
                    {{"yes", say("Take them as missing")}, {"no", say("Keep them as a level")}},
                    is_level ? "no" : "yes"};
  if (dialogue.settle(Doubt::repair, guess) == "no") return;
  for (std::string& cell : column.cells) {
    if (is_missing_mark(cell, false)) cell.clear();
  }
  std::erase_if(spellings, [](const Spelling& each) { return is_missing_mark(each.label, false); });
}

/// Drops the spaces and stops that do not stand between digits or at the edge as a sign.
std::string without_punctuation(const std::string& label) {
  std::string bare;
  const auto is_digit = [&](std::size_t at) { return at < label.size() && label[at] >= '0' && label[at] <= '9'; };
  for (std::size_t i = 0; i < label.size(); ++i) {
    const bool is_stop = std::string_view(" .,;_").find(label[i]) != std::string_view::npos ||
                         (label[i] == '-' && i > 0 && i + 1 < label.size());
    if (!is_stop || (is_digit(i - 1) && is_digit(i + 1))) bare += label[i];
  }
  return bare;
}

/// One letter added, dropped, changed or swapped with its neighbour. Numbers and short last words tell levels apart.
bool is_slip(std::string_view typed, std::string_view meant) {
  if (std::min(typed.size(), meant.size()) < 4) return false;
  const std::string stem = split_index(typed).stem;
  if (stem == split_index(meant).stem) return false;
  while (!typed.empty() && !meant.empty() && typed.front() == meant.front())
    typed.remove_prefix(1), meant.remove_prefix(1);
  while (!typed.empty() && !meant.empty() && typed.back() == meant.back())
    typed.remove_suffix(1), meant.remove_suffix(1);
  if (text(typed, meant).find_first_of("0123456789+-") != std::string::npos) return false;
  return (typed.size() <= 1 && meant.size() <= 1) ||
         (typed.size() == 2 && meant.size() == 2 && typed[0] == meant[1] && typed[1] == meant[0]);
}

void point_out_slips(const DraftTable& draft, const Column& column, const std::vector<Spelling>& spellings,
                     Dialogue& dialogue) {
  const Merger merger = merge_by(spellings, without_punctuation);
  std::map<std::string, std::string> slips(merger.replacement.begin(), merger.replacement.end());
  for (std::size_t rare = 0; spellings.size() <= 300 && rare < spellings.size(); ++rare) {
    for (std::size_t common = 0; spellings[common].count >= 2 * spellings[rare].count; ++common) {
      const bool is_rare = 2 * spellings[rare].count <= spellings[(spellings.size() - 1) / 2].count;
      if (is_rare && is_slip(spellings[rare].label, spellings[common].label)) {
        slips.try_emplace(spellings[rare].label, spellings[common].label);
      }
    }
  }
  int listed = 0;
  for (const auto& [typed, meant] : slips) {
    if (++listed > 20) return;
    CellProblem problem{.column = column.name, .suggestion = meant};
    for (int row = 0; row < column.cells.size(); ++row) {
      if (column.cells[row] == typed) problem.rows.push_back(row);
    }
    problem.message =
        say("\"{typed}\" is taken as a level of its own. Did you mean \"{meant}\"? If so, correct it.", typed, meant);
    draft.point_out(std::move(problem), dialogue);
  }
}

bool is_all_digits(std::string_view label) { return label.find_first_not_of("0123456789") == std::string_view::npos; }

std::string without_padding(const std::string& label) {
  return is_all_digits(label) ? label.substr(std::min(label.find_first_not_of('0'), label.size() - 1)) : label;
}

/// True when spellings such as 10 and 010 are each nearer to the usual replication than they are together.
bool are_replicated_apart(const std::vector<Spelling>& spellings, const Merger& merger) {
  std::unordered_map<std::string, std::vector<int>> counts;
  for (const Spelling& spelling : spellings) counts[without_padding(spelling.label)].push_back(spelling.count);
  std::vector<int> others;
  for (const Spelling& level : merger.merged) {
    if (counts[without_padding(level.label)].size() == 1) others.push_back(level.count);
  }
  if (others.empty()) return false;
  const auto distance = [&](int count) { return std::abs(std::log(1.0 * count / others[others.size() / 2])); };
  double gain = 0;
  for (const Spelling& level : merger.merged) {
    const std::vector<int>& own = counts[without_padding(level.label)];
    gain += distance(level.count) - std::max(distance(own.front()), distance(own.back()));
  }
  return gain > 0;
}

void settle_leading_zeros(Column& column, Dialogue& dialogue) {
  const auto is_padded = [](const std::string& cell) {
    return cell.size() > 1 && cell[0] == '0' && is_all_digits(cell);
  };
  if (std::ranges::none_of(column.cells, is_padded)) return;
  const std::vector<Spelling> spellings = spellings_of(column, column.cells.size());
  const Merger merger = merge_by(spellings, without_padding);
  if (merger.replacement.empty()) return;
  const bool is_measured = sense_of(column.name) == Sense::response ||
                           std::ranges::any_of(spellings, [](const Spelling& each) { return has(each.label, '.'); });
  const Guess guess{text("zeros:", column.name),
                    say("Column \"{column}\" has numbers that differ only in leading zeros: {examples}.", column.name,
                        and_list(merger.examples, 3)),
                    {{"merge", say("Take them as the same level")}, {"keep", say("Keep them apart")}},
                    !is_measured && are_replicated_apart(spellings, merger) ? "keep" : "merge"};
  if (dialogue.settle(is_measured ? Doubt::assumption : Doubt::repair, guess) == "merge") apply_merger(merger, column);
}

/// 0.2 and .20 are one dose, but 1.1 and 1.10 may be two lines.
void merge_equal_numbers(Column& column, const std::vector<Spelling>& spellings, Dialogue& dialogue) {
  const auto value_of = [](const std::string& label) {
    const bool is_code = label.size() >= 16 || without_padding(label) != label;
    const std::optional<double> value = is_code ? std::nullopt : parse_number(label);
    return value ? number_text(*value, 17) : label;
  };
  const Merger merger = merge_by(spellings, value_of);
  if (merger.replacement.empty() || 2 * merger.merged.size() > column.cells.size()) return;
  // Every spelling is replicated alike, so merging would double some levels.
  const bool may_differ = unevenness(spellings) == 1 && merger.merged.size() > merger.replacement.size() + 1;
  const Message merged =
      say("Column \"{column}\" writes one number in several ways: {examples}. They are the same level.", column.name,
          and_list(merger.examples, 3));
  const Message cure = say("If they are different treatments or plots, put a letter before each number.");
  dialogue.settle(may_differ ? Doubt::question : Doubt::repair,
                  {.message = may_differ ? sentences({merged, cure}) : merged});
  apply_merger(merger, column);
}

}  // namespace

void tidy_levels(DraftTable& draft, Column& column, bool holds_numbers, Dialogue& dialogue) {
  const Sense sense = sense_of(column.name);
  if (holds_numbers) settle_leading_zeros(column, dialogue);
  if (sense == Sense::note || (holds_numbers && sense == Sense::response)) return;
  std::vector<Spelling> spellings = spellings_of(column, holds_numbers ? 100 : 20'000);
  if (holds_numbers) {
    merge_equal_numbers(column, spellings, dialogue);
    return;
  }
  empty_marked_labels(column, spellings, dialogue);
  merge_cases(column, spellings, dialogue);
  point_out_slips(draft, column, spellings, dialogue);
}

}  // namespace runsheet
