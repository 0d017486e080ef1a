#include "runsheet/recognize/survey.hpp"

#include <algorithm>
#include <cmath>
#include <unordered_set>

#include "runsheet/core/text.hpp"
#include "runsheet/model/formula.hpp"
#include "runsheet/table/factor.hpp"
#include "runsheet/table/labels.hpp"
#include "runsheet/table/numbers.hpp"

namespace runsheet {
namespace {

constexpr std::size_t cells_sampled = 5000;

Trait trait_of(const Column& column, const std::vector<int>& rows, bool has_given_role) {
  Trait trait{.name = column.name, .sense = sense_of(column.name)};
  std::vector<int> filled;
  filled.reserve(rows.size());
  for (const int row : rows) {
    if (!column.cells[row].empty()) filled.push_back(row);
  }
  trait.filled = static_cast<int>(filled.size());
  if (filled.empty()) return trait;
  std::size_t numbers = 0;
  std::size_t fractions = 0;
  Labels distinct;
  const std::size_t sampled = std::min(filled.size(), cells_sampled);
  for (std::size_t i = 0; i < sampled; ++i) {
    const std::optional<double> value = parse_number(column.cells[filled[i]]);
    numbers += value.has_value();
    fractions += value && *value != std::floor(*value);
    distinct.add(column.cells[filled[i]]);
  }
  trait.numeric = 2 * numbers > sampled;
  const bool is_measured = 5 * distinct.size() > sampled && (fractions > 0 || trait.sense <= Sense::response);
  if (filled.size() > cells_sampled && is_measured && !has_given_role) {
    trait.levels = trait.filled;
    trait.least = trait.most = 1;
    return trait;
  }

  const Factor factor = as_factor(column, filled);
  trait.levels = factor.runs.classes;
  trait.values = factor.values;
  // Numbered entries beside named checks are all labels.
  const auto is_check = [](const std::string& level) { return !parse_number(level) && is_control_word(level); };
  if (trait.numeric && trait.values.empty() && fractions == 0) {
    trait.numeric = trait.sense != Sense::treatment && std::ranges::none_of(factor.levels, is_check);
  }
  const std::vector<int> sizes = class_sizes(factor.runs);
  trait.least = std::ranges::min(sizes);
  trait.most = std::ranges::max(sizes);
  trait.letters =
      !trait.numeric && std::ranges::all_of(factor.levels, [](const std::string& level) { return level.size() == 1; });
  trait.counts_up =
      !trait.values.empty() && fractions == 0 && trait.values.back() - trait.values[0] + 1 == trait.levels;
  trait.runs.classes = trait.levels + (filled.size() < rows.size());
  trait.runs.of.reserve(rows.size());
  std::size_t next = 0;
  for (const int row : rows) trait.runs.of.push_back(column.cells[row].empty() ? trait.levels : factor.runs.of[next++]);
  return trait;
}

void put_in_run_order(TableSurvey& survey) {
  const auto gives_order = [&](const Trait& trait) {
    return trait.sense == Sense::run_order && trait.values.size() == survey.runs;
  };
  const auto order = std::ranges::find_if(survey.columns, gives_order);
  if (order == survey.columns.end()) return;
  // Not prose: words that are recognised in the data.
  survey.has_run_order = !has_word(order->name, " obs observation ");
  const std::vector<int> place = order->runs.of;
  for (Trait& trait : survey.columns) {
    const std::vector<int> before = trait.runs.of;
    for (std::size_t run = 0; run < before.size(); ++run) trait.runs.of[place[run]] = before[run];
  }
}

}  // namespace

bool Trait::is_centred() const {
  if (values.size() != 3 && values.size() != 5) return false;
  const double centre = values[values.size() / 2];
  const auto is_mirrored = [&](std::size_t at) {
    return std::abs(values[at] + values[values.size() - 1 - at] - 2 * centre) <= 0.03 * (values.back() - values[0]);
  };
  return is_mirrored(0) && is_mirrored(1);
}

bool has_settings(const Trait& trait, int runs) {
  return trait.levels > 1 && 2 * trait.levels <= runs + 1 && (trait.is_even() || trait.is_centred());
}

bool is_index(const Trait& trait, int runs) { return trait.counts_up && trait.levels == runs; }

std::vector<Trait*> TableSurvey::with_role(Role role) {
  std::vector<Trait*> traits;
  for (Trait& trait : columns) {
    if (trait.role == role) traits.push_back(&trait);
  }
  return traits;
}

Partition TableSurvey::cells(const std::vector<Trait*>& traits) const {
  Partition result = whole(runs);
  for (const Trait* trait : traits) {
    if (result.classes < runs && !trait->runs.of.empty()) result = cross(result, trait->runs);
  }
  return result;
}

TableSurvey survey_table(const Table& table, const DesignHints& hints) {
  // A row that is set aside still shows the plan, unless it lacks a label.
  const std::unordered_set<int> excluded(hints.excluded.begin(), hints.excluded.end());
  std::vector<int> rows;
  for (int row = 0; row < row_count(table); ++row) {
    const auto is_gap = [row](const Column& column) { return column.cells[row].empty(); };
    const bool is_blank = excluded.contains(row) ? std::ranges::any_of(table.columns, is_gap)
                                                 : std::ranges::all_of(table.columns, is_gap);
    if (!is_blank) rows.push_back(row);
  }
  TableSurvey survey{.runs = static_cast<int>(rows.size()), .response = hints.response};
  for (const Column& column : table.columns) {
    survey.columns.push_back(trait_of(column, rows, hints.answers.contains("role:" + column.name)));
  }
  put_in_run_order(survey);
  return survey;
}

bool crosses_evenly(const Partition& a, const Partition& b, double share) {
  const double cells = static_cast<double>(a.classes) * b.classes;
  const auto runs = static_cast<double>(a.of.size());
  if (a.of.empty() || share * cells > runs) return false;
  return runs >= share * cells * std::ranges::max(class_sizes(cross(a, b)));
}

bool is_orthogonal_array(const std::vector<const Partition*>& factors) {
  for (std::size_t a = 0; a < factors.size(); ++a) {
    for (std::size_t b = 0; b < a; ++b) {
      const bool is_proportional =
          is_orthogonal(*factors[a], *factors[b]) && link(*factors[a], *factors[b]).classes == 1;
      if (!is_proportional && !crosses_evenly(*factors[a], *factors[b], 0.88)) return false;
    }
  }
  return true;
}

bool is_binary(const Partition& a, const Partition& b) { return cross(a, b).classes == a.of.size(); }

bool groups_alike(const Partition& a, const Partition& b) { return a.classes == b.classes && is_nested(a, b); }

bool is_site(const std::string& name) {
  // Not prose: words that are recognised in the data.
  return sense_of(name) == Sense::site && !names_squares(name) && !has_word(name, " stage ");
}

// Not prose: words that are recognised in the data.
bool names_squares(const std::string& name) { return has_word(name, " square cuadrado quadrado carre "); }

// Not prose: words that are recognised in the data.
bool is_carry_over(const std::string& name) { return has_word(name, " carryover carry "); }

std::vector<std::string> written_names(const std::vector<Trait*>& traits) {
  std::vector<std::string> names;
  for (const Trait* trait : traits) names.push_back(formula_name(trait->name));
  return names;
}

}  // namespace runsheet
