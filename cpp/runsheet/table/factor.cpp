#include "runsheet/table/factor.hpp"

#include <algorithm>
#include <array>
#include <numeric>
#include <optional>
#include <utility>

#include "runsheet/core/text.hpp"
#include "runsheet/table/codes.hpp"
#include "runsheet/table/labels.hpp"
#include "runsheet/table/numbers.hpp"

namespace runsheet {
namespace {

// Not prose: words that are recognised in the data.
constexpr std::array<std::string_view, 3> ordered_words = {
    " - − low lo no off absent without none nil minus false early before small short slow cold bajo baja baixo baixa "
    "niedrig bas basse ",
    " 0 medium med mid middle centre center medio media médio mittel moyen ",
    " + high hi yes on present with plus true late after large long fast hot alto alta hoch haut haute ",
};

std::optional<double> rank_of_word(std::string_view level) {
  const std::string word = text(" ", lower_case(level), " ");
  if (level.find(' ') != std::string::npos) return {};
  for (std::size_t rank = 0; rank < ordered_words.size(); ++rank) {
    if (ordered_words[rank].find(word) != std::string_view::npos) return static_cast<double>(rank);
  }
  return {};
}

/// For V1, V2, ..., V12: the number after the stem of the first label.
std::optional<double> number_after_stem(std::string_view level, std::string_view first) {
  constexpr std::string_view digits = "0123456789";
  const std::string_view stem = first.substr(0, first.find_first_of(digits));
  if (!level.starts_with(stem) || level.find_first_not_of(digits, stem.size()) != std::string_view::npos) return {};
  return parse_number(level.substr(stem.size()));
}

/// Empty unless every label has a key.
std::vector<double> keys_of(const Labels& labels, const auto& key_of) {
  std::vector<double> keys;
  for (int label = 0; label < labels.size(); ++label) {
    const std::optional<double> key = key_of(labels[label]);
    if (!key) return {};
    keys.push_back(*key);
  }
  return keys;
}

/// True when two labels are one without their zeros.
bool has_twins(const Labels& labels, std::string_view (*without_zeros)(std::string_view)) {
  Labels bare;
  for (int label = 0; label < labels.size(); ++label) {
    const std::string_view number = without_zeros(labels[label]);
    if (number.size() == labels[label].size()) continue;
    const int before = bare.size();
    if (labels.find(number) >= 0 || bare.add(number) < before) return true;
  }
  return false;
}

/// 1.9 comes before 1.10.
std::optional<double> place_of_code(std::string_view label) {
  const auto [family, member] = code_parts(label);
  return family < 0 ? std::nullopt : std::optional(1e9 * family + member);
}

}  // namespace

Factor as_factor(const Column& column, const std::vector<int>& rows) {
  Factor factor{.name = column.name};
  Labels labels;
  factor.runs.of.resize(rows.size());
  for (std::size_t run = 0; run < rows.size(); ++run) factor.runs.of[run] = labels.add(column.cells[rows[run]]);

  std::vector<double> values = keys_of(labels, parse_number);
  std::vector<double> keys = values.empty() ? keys_of(labels, rank_of_word) : values;
  if (keys.empty()) keys = keys_of(labels, [&](std::string_view level) { return number_after_stem(level, labels[0]); });
  if (!values.empty() && has_twins(labels, without_trailing_zeros)) {
    if (std::vector<double> places = keys_of(labels, place_of_code); !places.empty()) keys = std::move(places);
    values.clear();
  }
  if (!values.empty() && has_twins(labels, without_leading_zeros)) values.clear();
  std::vector<int> order(labels.size());
  std::iota(order.begin(), order.end(), 0);
  if (keys.empty() && rows.size() < column.cells.size()) {
    // By appearance in the whole column, so that leaving out a row moves no level.
    order.clear();
    std::vector<char> is_listed(labels.size());
    for (const std::string& cell : column.cells) {
      const int label = labels.find(cell);
      if (label >= 0 && !std::exchange(is_listed[label], 1)) order.push_back(label);
    }
  }
  if (!keys.empty()) std::ranges::stable_sort(order, {}, [&](int label) { return keys[label]; });

  std::vector<int> level_of(labels.size());
  for (const int label : order) {
    // Past 15 digits, different numbers can round to one double.
    const bool repeats = !factor.values.empty() && factor.values.back() == values[label] && labels[label].size() < 16;
    if (!repeats) {
      factor.levels.emplace_back(labels[label]);
      if (!values.empty()) factor.values.push_back(values[label]);
    }
    level_of[label] = static_cast<int>(factor.levels.size()) - 1;
  }
  for (int& code : factor.runs.of) code = level_of[code];
  factor.runs.classes = static_cast<int>(factor.levels.size());
  return factor;
}

Factor as_factor(const Column& column) {
  std::vector<int> rows(column.cells.size());
  std::iota(rows.begin(), rows.end(), 0);
  return as_factor(column, rows);
}

Factor in_order(Factor factor, const std::vector<std::string>& order) {
  if (!factor.values.empty()) return factor;
  Labels own;
  for (const std::string& level : factor.levels) own.add(level);
  Labels placed;
  for (const std::string& level : order) {
    if (own.find(level) >= 0) placed.add(level);
  }
  std::vector<int> place_of;
  for (const std::string& level : factor.levels) place_of.push_back(placed.add(level));
  std::vector<std::string> levels;
  for (int place = 0; place < placed.size(); ++place) levels.emplace_back(placed[place]);
  factor.levels = std::move(levels);
  for (int& level : factor.runs.of) level = place_of[level];
  return factor;
}

}  // namespace runsheet
