// Cells that are equal as numbers: one quantity that was typed in two ways, or the codes of two entries.
#include <algorithm>
#include <cmath>
#include <set>

#include "runsheet/core/text.hpp"
#include "runsheet/read/draft.hpp"
#include "runsheet/read/names.hpp"
#include "runsheet/read/spellings.hpp"
#include "runsheet/table/codes.hpp"
#include "runsheet/table/numbers.hpp"

namespace runsheet {
namespace {

using WithoutZeros = std::string_view (*)(std::string_view);

Merger merge_without(const std::vector<Spelling>& spellings, WithoutZeros without) {
  return merge_by(spellings, [&](const std::string& label) { return std::string(without(label)); });
}

/// How the twins are replicated, beside the levels that have one spelling.
struct TwinReplication {
  int usual = 0;    ///< Of those other levels; 0 when there are none.
  double gain = 0;  ///< Positive when each twin is nearer to it than the two are together.
};

TwinReplication twin_replication(const std::vector<Spelling>& spellings, const Merger& merger, WithoutZeros without) {
  std::unordered_map<std::string_view, std::vector<int>> counts;
  for (const Spelling& spelling : spellings) counts[without(spelling.label)].push_back(spelling.count);
  std::vector<int> others;
  for (const Spelling& level : merger.merged) {
    if (counts[without(level.label)].size() == 1) others.push_back(level.count);
  }
  if (others.empty()) return {};
  TwinReplication found{.usual = others[others.size() / 2]};
  const auto distance = [&](int count) { return std::abs(std::log(1.0 * count / found.usual)); };
  for (const Spelling& level : merger.merged) {
    const std::vector<int>& own = counts[without(level.label)];
    found.gain += distance(level.count) - std::max(distance(own.front()), distance(own.back()));
  }
  return found;
}

void settle_leading_zeros(Column& column, Dialogue& dialogue) {
  const auto is_padded = [](const std::string& cell) {
    return cell.starts_with('0') && without_leading_zeros(cell).size() < cell.size();
  };
  if (std::ranges::none_of(column.cells, is_padded)) return;
  const std::vector<Spelling> spellings = spellings_of(column, column.cells.size());
  const Merger merger = merge_without(spellings, without_leading_zeros);
  if (merger.replacement.empty()) return;
  const bool is_measured = sense_of(column.name) == Sense::response ||
                           std::ranges::any_of(spellings, [](const Spelling& each) { return has(each.label, '.'); });
  const Guess guess = merger_guess(text("zeros:", column.name),
                                   say("Column \"{column}\" has numbers that differ only in leading zeros: {examples}.",
                                       column.name, and_list(merger.examples, 3)),
                                   is_measured || twin_replication(spellings, merger, without_leading_zeros).gain <= 0);
  if (dialogue.settle(is_measured ? Doubt::assumption : Doubt::repair, guess) == "merge") apply_merger(merger, column);
}

/// Spares a search for twins in the usual column, whose numbers have all the same decimals or end in no 0.
bool may_have_trailing_twins(const Column& column) {
  std::size_t fewest = SIZE_MAX;
  std::size_t most_with_zero = 0;
  for (const std::string& cell : column.cells) {
    std::size_t decimals = 0;
    while (decimals < cell.size() && cell[cell.size() - 1 - decimals] != '.') ++decimals;
    if (decimals == cell.size()) continue;
    fewest = std::min(fewest, decimals);
    if (cell.back() == '0') most_with_zero = std::max(most_with_zero, decimals);
  }
  return fewest < most_with_zero;
}

/// True when most of the codes that would lead up to a twin are there, as 1.1 to 1.9 lead up to 1.10.
bool counts_up_to_twin(const std::vector<Spelling>& spellings, const Merger& merger) {
  std::unordered_map<int, std::set<int>> families;
  for (const Spelling& spelling : spellings) {
    const auto [family, member] = code_parts(spelling.label);
    families[family].insert(member);
  }
  return std::ranges::any_of(merger.replacement, [&](const auto& twins) {
    const auto [family, member] = code_parts(twins.first);
    const int last = std::max(member, code_parts(twins.second).member);
    const std::set<int>& members = families[family];
    return 4 * std::distance(members.begin(), members.upper_bound(last)) >= 3.0 * last;
  });
}

/// By its name, by the user's word, or as the last column where no other is named as a result.
bool holds_measurements(const DraftTable& draft, const Column& column, const Dialogue& dialogue) {
  const Sense sense = sense_of(column.name);
  if (sense == Sense::response || sense == Sense::covariate || is_asked_as_values(column.name, dialogue)) return true;
  const std::vector<Column>& columns = draft.table.columns;
  const auto is_result = [](const Column& other) { return sense_of(other.name) == Sense::response; };
  return sense == Sense::unknown && &column == &columns.back() && !dialogue.is_named(column.name) &&
         std::ranges::none_of(columns, is_result);
}

/// A dose has a unit or such a name, or levels such as 0.5 and 2.0 that nobody would give as codes.
bool holds_amounts(const DraftTable& draft, const Column& column, const std::vector<Spelling>& spellings) {
  const auto is_no_code = [](const Spelling& each) {
    return has(each.label, '.') && code_parts(each.label).family < 0 && parse_number(each.label);
  };
  return draft.units.contains(column.name) || has_cue(column.name, Cue::amount) || has_cue(column.name, Cue::time) ||
         std::ranges::any_of(spellings, is_no_code);
}

/// True when the twins are kept apart.
bool settle_trailing_zeros(const DraftTable& draft, Column& column, Dialogue& dialogue) {
  if (!may_have_trailing_twins(column)) return false;
  const std::vector<Spelling> spellings = spellings_of(column, column.cells.size());
  const Merger merger = merge_without(spellings, without_trailing_zeros);
  if (merger.replacement.empty()) return false;

  const auto [usual, gain] = twin_replication(spellings, merger, without_trailing_zeros);
  // Measurements too have one run at each value, so only a name can speak for codes that are not replicated.
  const bool may_be_labels = sense_of(column.name) != Sense::unknown || dialogue.is_named(column.name) ||
                             2 * spellings.size() <= column.cells.size();
  const bool are_apart = may_be_labels && (usual > 0 ? gain > 0 : unevenness(spellings) <= 2);
  const bool is_measured = holds_measurements(draft, column, dialogue);
  const bool is_amount = is_measured || holds_amounts(draft, column, spellings);
  const bool is_series = !is_amount && counts_up_to_twin(spellings, merger);
  // Where every one of several levels has a twin, two people have typed the same levels.
  const bool are_all_twins = usual == 0 && merger.merged.size() > 1;
  const bool are_codes = is_series || (are_apart && !is_amount && !are_all_twins);
  const Doubt doubt = is_measured || !(may_be_labels || are_codes) ? Doubt::assumption
                      : are_apart == is_series                     ? Doubt::repair
                                                                   : Doubt::question;
  const Guess guess =
      merger_guess(text("trailing-zeros:", column.name),
                   say("Column \"{column}\" has numbers that differ only in their last zeros: {examples}.", column.name,
                       and_list(merger.examples, 3)),
                   !are_codes);
  if (dialogue.settle(doubt, guess) == "keep") return true;
  apply_merger(merger, column);
  return false;
}

/// No codes differ as 0.2 and .20 do, or 2 and 2.0.
void merge_equal_numbers(Column& column, Dialogue& dialogue) {
  const auto value_of = [](const std::string& label) {
    const bool is_code = label.size() >= 16 || without_leading_zeros(label) != label;
    const std::optional<double> value = is_code ? std::nullopt : parse_number(label);
    return value ? number_text(*value, 17) : label;
  };
  const Merger merger = merge_by(spellings_of(column, 100), value_of);
  if (merger.replacement.empty() || 2 * merger.merged.size() > column.cells.size()) return;
  dialogue.report(say("Column \"{column}\" writes one number in several ways: {examples}. They are the same level.",
                      column.name, and_list(merger.examples, 3)));
  apply_merger(merger, column);
}

/// Such a cell can equal no other of its kind.
bool is_plain_integer(const std::string& cell) {
  const auto digits = cell.begin() + cell.starts_with('-');
  if (digits != cell.end() && *digits == '0') return cell.size() == 1;
  return std::all_of(digits, cell.end(), [](char letter) { return letter >= '0' && letter <= '9'; });
}

}  // namespace

bool is_asked_as_values(const std::string& column, const Dialogue& dialogue) {
  const auto answer_to = [&](const char* key) {
    const auto given = dialogue.answers.find(key + column);
    return given == dialogue.answers.end() ? std::string() : given->second;
  };
  // Not prose: the names of roles.
  return answer_to("keep:") == "values" || is_listed(answer_to("role:"), " slope covariate response ");
}

void settle_equal_numbers(const DraftTable& draft, Column& column, Dialogue& dialogue) {
  if (std::ranges::all_of(column.cells, is_plain_integer)) return;
  settle_leading_zeros(column, dialogue);
  if (settle_trailing_zeros(draft, column, dialogue)) return;
  const Sense sense = sense_of(column.name);
  if (sense != Sense::note && sense != Sense::response) merge_equal_numbers(column, dialogue);
}

}  // namespace runsheet
