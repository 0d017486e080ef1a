#include "runsheet/teach/working/columns.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "runsheet/algebra/matrix.hpp"
#include "runsheet/algebra/polynomials.hpp"
#include "runsheet/core/text.hpp"
#include "runsheet/teach/working/letters.hpp"

namespace runsheet::working {
namespace {

/// The coefficients for more levels are not ones to work with by hand.
constexpr int most_levels_passed = 7;
constexpr int most_cells = 4096;

Pass pass_for(int levels, SignConvention signs) {
  std::vector<double> places(levels);
  std::iota(places.begin(), places.end(), 0);
  Pass pass{std::vector(levels, 1.0)};
  for (const std::vector<double>& polynomial : orthogonal_polynomials(places, {}, levels - 1)) {
    const bool is_reversed = signs == SignConvention::cameron && pass.size() % 2 == 1;
    for (double& coefficient : pass.emplace_back(as_whole_numbers(polynomial))) coefficient *= is_reversed ? -1 : 1;
  }
  return pass;
}

std::vector<std::string> alias_labels(const Columns& columns) {
  constexpr std::size_t most_words = 3;
  const TwoLevelDesign& design = *columns.two_level;
  std::vector<std::string> labels(columns.size());
  for (const AliasString& string : whole_alias_strings(design)) {
    std::string& label = labels[string.column];
    for (std::size_t i = 0; i < string.words.size() && i < most_words; ++i) {
      const bool is_minus = string.words[i].sign != string.sign;
      label += i == 0 ? (is_minus ? "−" : "") : (is_minus ? " − " : " + ");
      label += spelled({string.words[i].factors}, columns.letters);
    }
    if (std::ldexp(1.0, static_cast<int>(design.relation.generators.size())) >
        std::min(most_words, string.words.size())) {
      label += " …";
    }
  }
  return labels;
}

std::vector<std::string> degree_labels(const Columns& columns) {
  std::vector<std::string> labels(columns.size());
  for (int line = 0; line < columns.size(); ++line) {
    for (int f = 0, rest = line; f < columns.passes.size(); ++f) {
      const auto levels = static_cast<int>(columns.passes[f].size());
      if (rest % levels > 0) labels[line] += columns.letters[f] + (levels > 2 ? lowered(rest % levels) : "");
      rest /= levels;
    }
  }
  return labels;
}

}  // namespace

std::vector<double> passed(const std::vector<double>& column, const Pass& pass) {
  std::vector<double> next;
  for (const std::vector<double>& coefficients : pass) {
    for (auto set = column.begin(); set != column.end(); set += static_cast<std::ptrdiff_t>(coefficients.size())) {
      next.push_back(std::inner_product(coefficients.begin(), coefficients.end(), set, 0.0));
    }
  }
  return next;
}

double Columns::multiplier(int passes_made, int line, int cell) const {
  int sets = size();
  for (int f = 0; f < passes_made; ++f) sets /= static_cast<int>(passes[f].size());
  double product = 1;
  for (int f = 0, degrees = line / sets; f < passes_made; ++f) {
    const auto levels = static_cast<int>(passes[f].size());
    product *= passes[f][degrees % levels][cell % levels];
    degrees /= levels;
    cell /= levels;
  }
  return cell == line % sets ? product : 0;
}

int Columns::factors_in(int line) const {
  int bits = 0;
  for (std::size_t f = 0; f < passes.size(); line /= static_cast<int>(passes[f++].size())) {
    bits |= (line % passes[f].size() > 0) << f;
  }
  return bits;
}

int Columns::factors_in(const Component& component) const {
  if (two_level) return column_of(*two_level->word_of({{}, component}), signed_columns(two_level->relation)).column;
  int bits = 0;
  for (const int variable : component) bits |= 1 << variable;
  return bits;
}

std::string Columns::cell_label(int cell) const {
  std::string label;
  if (two_level) {
    const auto run = std::ranges::find(cells.runs.of, cell) - cells.runs.of.begin();
    for (int f = 0; f < two_level->factors(); ++f) label += two_level->signs[f][run] > 0 ? lower_case(letters[f]) : "";
    return label.empty() ? "(1)" : label;
  }
  for (std::size_t f = 0; f < passes.size(); cell /= static_cast<int>(passes[f++].size())) {
    label += lower_case(letters[f]) + lowered(cell % static_cast<int>(passes[f].size()));
  }
  return label;
}

std::optional<Columns> make_columns(const Worksheet& sheet) {
  const Frame& frame = sheet.frame;
  if (frame.variables.size() < 2 || !sheet.has_even_weights()) return {};
  Columns columns{.two_level = two_level_design(frame)};
  std::vector<std::vector<int>> levels;
  if (const std::optional<TwoLevelDesign>& design = columns.two_level) {
    if (design->variables.size() < frame.variables.size() || !design->centre_runs.empty()) return {};
    if (!design->relation.regular) return {};
    for (const int factor : design->relation.basic) {
      columns.variables.push_back(design->variables[factor]);
      for (int& sign : levels.emplace_back(design->signs[factor])) sign = sign > 0;
    }
  } else {
    for (const Variable& variable : frame.variables) {
      if (variable.numeric || variable.levels() > most_levels_passed) return {};
      columns.variables.push_back(static_cast<int>(levels.size()));
      levels.push_back(variable.factor.runs.of);
    }
  }
  Partition cells{1, std::vector(frame.runs(), 0)};
  for (const std::vector<int>& of : levels) {
    const int count = std::ranges::max(of) + 1;
    for (int run = 0; run < frame.runs(); ++run) cells.of[run] += cells.classes * of[run];
    cells.classes *= count;
    if (cells.classes > std::min(most_cells, frame.runs())) return {};
    columns.passes.push_back(pass_for(count, sheet.options.signs));
  }
  columns.cells = sheet.totals_by(cells);
  if (!columns.cells.is_even()) return {};

  columns.entries = {columns.cells.sums};
  columns.divisors = columns.cells.sizes;
  for (Pass pass : columns.passes) {
    columns.entries.push_back(passed(columns.entries.back(), pass));
    for (std::vector<double>& coefficients : pass) {
      for (double& coefficient : coefficients) coefficient *= coefficient;
    }
    columns.divisors = passed(columns.divisors, pass);
  }
  for (const Variable& variable : frame.variables) columns.names.push_back(variable.name.label());
  columns.letters = factor_letters(columns.names);
  columns.labels = columns.two_level ? alias_labels(columns) : degree_labels(columns);
  columns.labels[0].clear();
  return columns;
}

}  // namespace runsheet::working
