// Levels that are words, and the slips in typing them.
#include <algorithm>
#include <map>

#include "runsheet/core/text.hpp"
#include "runsheet/read/cells.hpp"
#include "runsheet/read/draft.hpp"
#include "runsheet/read/names.hpp"
#include "runsheet/read/spellings.hpp"

namespace runsheet {
namespace {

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
  const Guess guess = merger_guess(text("case:", column.name),
                                   say("Column \"{column}\" has levels that differ only in capitals: {examples}.",
                                       column.name, and_list(merger.examples, 3)),
                                   merge);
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

}  // namespace

void tidy_worded_levels(const DraftTable& draft, Column& column, Dialogue& dialogue) {
  if (sense_of(column.name) == Sense::note) return;
  std::vector<Spelling> spellings = spellings_of(column, 20'000);
  empty_marked_labels(column, spellings, dialogue);
  merge_cases(column, spellings, dialogue);
  point_out_slips(draft, column, spellings, dialogue);
}

}  // namespace runsheet
