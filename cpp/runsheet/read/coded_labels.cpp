#include <algorithm>
#include <bit>
#include <set>

#include "runsheet/core/text.hpp"
#include "runsheet/read/cells.hpp"
#include "runsheet/read/draft.hpp"
#include "runsheet/read/names.hpp"
#include "runsheet/table/factor.hpp"
#include "runsheet/table/numbers.hpp"

namespace runsheet {
namespace {

constexpr std::string_view small_letters = "abcdefghijklmnopqrstuvwxyz";

std::string capital_of(char letter) { return {static_cast<char>(letter - 'a' + 'A')}; }

/// The letters of a label such as "abd"; none for (1) and its like.
std::string letters_of(const std::string& label) {
  const bool is_nothing = label == "(1)" || label == "1" || label == "-1" || label == "0" || label == "O" ||
                          label == "o" || label == "(I)" || label == "(l)" || is_control_word(label);
  return is_nothing ? "" : lower_case(label);
}

/// Yates's notation: a letter is present when its factor is high. Each label's level is a row of the result.
std::vector<Column> decode_yates(const std::vector<std::string>& labels) {
  std::vector<std::string> words;
  for (const std::string& label : labels) {
    const std::string& word = words.emplace_back(letters_of(label));
    const bool repeats = std::set(word.begin(), word.end()).size() < word.size();
    if (repeats || word.find_first_not_of(small_letters) != std::string::npos) return {};
  }
  std::string letters = std::ranges::max(words, {}, &std::string::size);
  const bool alphabetical =
      std::ranges::all_of(words, [](const std::string& word) { return std::ranges::is_sorted(word); });
  if (letters.size() < 2) return {};
  for (const char letter : join(words, "")) {
    if (!has(letters, letter)) letters += letter;
  }
  if (alphabetical) std::ranges::sort(letters);
  // AB and BA are the sequences of a crossover, not combinations.
  std::set<std::set<char>> combinations;
  for (const std::string& word : words) combinations.emplace(word.begin(), word.end());
  if (words.size() <= letters.size() || combinations.size() < words.size()) return {};
  std::vector<Column> factors;
  for (const char letter : letters) {
    Column& factor = factors.emplace_back(Column{capital_of(letter), {}});
    for (const std::string& word : words) factor.cells.emplace_back(has(word, letter) ? "1" : "-1");
    const auto high = static_cast<std::size_t>(std::ranges::count(factor.cells, "1"));
    if (3 * high < words.size() || 3 * high > 2 * words.size()) return {};
  }
  return factors;
}

/// Labels such as N0P1: the same letters in each, every one followed by its level.
std::vector<Column> decode_subscripts(const std::vector<std::string>& labels) {
  std::vector<Column> factors;
  std::set<std::string> seen;
  for (const std::string& label : labels) {
    const std::string words = plain_words(label);
    // Plain words have no signs, so A-1B0 and A1B0 would become one treatment.
    if (!seen.insert(words).second) return {};
    const std::vector<std::string> parts = split(words, ' ');
    if (parts.size() < 4 || parts.size() % 2 != 0) return {};
    if (factors.empty()) factors.resize(parts.size() / 2);
    if (2 * factors.size() != parts.size()) return {};
    for (std::size_t i = 0; i < factors.size(); ++i) {
      const std::string& letter = parts[2 * i];
      if (letter.size() != 1 || !has(small_letters, letter[0]) || !parse_number(parts[2 * i + 1])) return {};
      if (!factors[i].name.empty() && factors[i].name != capital_of(letter[0])) return {};
      factors[i].name = capital_of(letter[0]);
      factors[i].cells.push_back(parts[2 * i + 1]);
    }
  }
  std::size_t combinations = 1;
  for (const Column& factor : factors) {
    const std::size_t levels = as_factor(factor).levels.size();
    combinations *= levels;
    if (levels < 2 || combinations > labels.size()) return {};
  }
  return factors;
}

/// True when the table spells the factor out already, under its own name or another.
bool is_spelt_out(const Table& table, const Column& factor) {
  const Partition runs = partition_by(as_factor(factor).runs.of);
  return std::ranges::any_of(table.columns, [&](const Column& column) {
    return lower_case(column.name) == lower_case(factor.name) ||
           (!is_grouping(sense_of(column.name)) && partition_by(as_factor(column).runs.of) == runs);
  });
}

/// Judged by cells spread over the column. Of four coded labels or more, at most one is a number.
bool is_mostly_numbers(const Column& column) {
  constexpr std::size_t sampled = 500;
  const std::size_t rows = column.cells.size();
  if (rows <= sampled) return is_numeric(column);
  for (std::size_t i = 0; i < sampled; ++i) {
    // Every row of the first hundred, so that the sample cannot keep step with a cycle of labels.
    const std::string& cell = column.cells[i < 100 ? i : i * (rows / sampled)];
    if (!parse_number(cell)) return is_numeric(column);
  }
  return true;
}

}  // namespace

void expand_coded_labels(DraftTable& draft, Dialogue& dialogue) {
  std::vector<Column>& columns = draft.table.columns;
  for (auto column = columns.begin(); column != columns.end(); ++column) {
    const Sense sense = sense_of(column->name);
    if (sense == Sense::note || is_grouping(sense) || is_mostly_numbers(*column)) continue;
    const Factor labels = as_factor(*column);
    std::vector<std::string> written = labels.levels;
    const auto gap = std::ranges::find(written, "") - written.begin();
    std::erase(written, "");
    if (written.size() < 4 || written.size() > 65'536) continue;
    std::vector<Column> factors = decode_yates(written);
    if (factors.empty()) factors = decode_subscripts(written);
    std::vector<std::string> names;
    for (Column& factor : factors) {
      factor.cells.insert(factor.cells.begin() + gap, "");
      std::vector<std::string> cells;
      for (const int level : labels.runs.of) cells.push_back(factor.cells[level]);
      factor.cells = std::move(cells);
      names.push_back(factor.name);
    }
    const auto is_known = [&](const Column& factor) { return is_spelt_out(draft.table, factor); };
    if (factors.empty() || std::ranges::any_of(factors, is_known)) continue;
    const bool is_wanted = dialogue.is_named(column->name);
    const bool are_wanted =
        std::ranges::any_of(names, [&](const std::string& name) { return dialogue.is_named(name); });
    const bool stays_whole = is_wanted && !are_wanted;
    const Guess guess{
        "labels",
        say("Labels such as \"{label}\" name combinations of factors.", written.back()),
        {{"factors", say("Make the factors {factors}", and_list(names))}, {"keep", say("Keep them as labels")}},
        stays_whole ? "keep" : "factors"};
    if (dialogue.settle(stays_whole ? Doubt::assumption : Doubt::repair, guess) == "factors") {
      for (CellProblem& problem : dialogue.remarks.problems) {
        if (problem.column == column->name && !is_wanted) problem.column = names[0];
      }
      // A run sheet gives the order of the labels in a column of its own, which goes with them.
      const std::string ranks = plain_words(column->name + "_order");
      columns.insert(is_wanted ? column + 1 : columns.erase(column), factors.begin(), factors.end());
      std::erase_if(columns, [&](const Column& other) { return !is_wanted && plain_words(other.name) == ranks; });
    }
    return;
  }
}

void add_standard_order(DraftTable& draft, Dialogue& dialogue) {
  const auto runs = static_cast<unsigned>(row_count(draft.table));
  if (draft.table.columns.size() != 1 || runs < 4 || !std::has_single_bit(runs)) return;
  if (2 * std::ranges::count_if(draft.table.columns[0].cells, is_value) < runs) return;
  const int factors = std::countr_zero(runs);
  const Guess guess{
      "order",
      say("There is one column of {count, number} values. Is it a 2^{factors} factorial in standard order: (1), a, b, "
          "ab, and so on?",
          runs, factors),
      {{"standard", say("Yes, the first factor changes fastest")}, {"none", say("No, it is only a column")}},
      "standard"};
  if (dialogue.settle(Doubt::question, guess) == "none") return;
  for (int factor = 0; factor < factors; ++factor) {
    // I is the identity in a defining relation, so no factor has that name.
    Column column{capital_of(small_letters[factor + (factor >= 8)]), {}};
    for (unsigned run = 0; run < runs; ++run) column.cells.emplace_back(run >> factor & 1 ? "1" : "-1");
    draft.table.columns.insert(draft.table.columns.end() - 1, std::move(column));
  }
}

}  // namespace runsheet
