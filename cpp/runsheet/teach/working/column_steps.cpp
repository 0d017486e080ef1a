// The table of sums and differences (Yates, 1937), with Cameron's (1955) divisors, checks and collapsed table.
#include "runsheet/teach/working/column_steps.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "runsheet/algebra/matrix.hpp"
#include "runsheet/core/text.hpp"
#include "runsheet/teach/working/letters.hpp"

namespace runsheet::working {
namespace {

Math entry_of(const Worksheet& sheet, const Columns& columns, int passes, int line) {
  const auto multiplier = [&](int run) { return columns.multiplier(passes, line, columns.cells.runs.of[run]); };
  return number(columns.entries[passes][line], sheet.total, "", sheet.sources(multiplier));
}

std::string in_brackets(const std::vector<double>& coefficients) {
  std::vector<std::string> written;
  for (const double each : coefficients) written.push_back(text(each < 0 ? "−" : "", std::abs(each)));
  return text("(", join(written, ", "), ")");
}

void tell_the_rule(Steps& steps, const Worksheet& sheet, const Columns& columns) {
  const bool is_cameron = sheet.options.signs == SignConvention::cameron;
  tell_letters(steps, columns.names);
  const double plots = columns.cells.sizes[0];
  steps.tell(plots == 1
                 ? say("List the runs in standard order, with the first factor changing fastest.")
                 : say("List the totals of {count} plots in standard order, with the first factor changing fastest.",
                       counted(plots)));
  if (columns.two_level) {
    if (!columns.two_level->relation.generators.empty()) {
      std::vector<std::string> basic;
      for (const int factor : columns.two_level->relation.basic) basic.push_back(columns.letters[factor]);
      steps.tell(say("The order is that of {factors} alone, so each line measures a whole string of aliases.",
                     and_list(basic)));
    }
    steps.tell(is_cameron
                   ? say("In each pass, write the sums of consecutive pairs, and then their differences, first minus "
                         "second. That is Cameron's sign: it reverses each effect of an odd number of factors.")
                   : say("In each pass, write the sums of consecutive pairs, and then their differences, second minus "
                         "first."));
    return;
  }
  steps.tell(
      say("Make a pass for each factor. Cut the column into sets with as many entries as the factor has levels. Write "
          "all of their sums, then all of their first contrasts, and so on."));
  steps.tell(plots == 1
                 ? say("A divisor {d} is the product of the sums of squares of the multipliers used.", symbol("d"))
                 : say("A divisor {d} is the product of the sums of squares of the multipliers used, times {count}.",
                       symbol("d"), counted(plots)));
  if (is_cameron) steps.tell(say("Cameron's signs reverse each component of odd degree."));
  const auto line_at = [&](int f) {
    std::vector<std::string> multipliers;
    std::vector<double> squares;
    for (const std::vector<double>& coefficients : columns.passes[f]) {
      multipliers.push_back(in_brackets(coefficients));
      squares.push_back(sum_of_squares(coefficients));
    }
    const Factor& factor = sheet.frame.variables[f].factor;
    return Cells{verbatim(columns.letters[f]), user_name(join(factor.levels, ", ")), verbatim(join(multipliers, " ")),
                 verbatim(in_brackets(squares))};
  };
  steps.show(table_of({}, {say("Pass"), say("Levels 0, 1, …"), say("Multipliers"), say("Their squares")},
                      static_cast<int>(columns.passes.size()), line_at));
  steps.tell(
      say("The single components are trends only if the levels are equally spaced amounts. Their sums hold for any."));
}

void work_columns(Steps& steps, const Worksheet& sheet, const Columns& columns) {
  const auto passes = static_cast<int>(columns.passes.size());
  const Math total = symbol("g");
  const Math divisor = symbol(columns.two_level ? "N" : "d");
  steps.step(say("Sums and differences"));
  tell_the_rule(steps, sheet, columns);
  Cells headings{say("Cell"), columns.cells.sizes[0] == 1 ? symbol("y") : symbol("T")};
  for (int pass = 1; pass < passes; ++pass) headings.emplace_back(verbatim(text("(", pass, ")")));
  headings.insert(headings.end(), {row({verbatim(text("(", passes, ") = ")), total}), say("Term"),
                                   columns.two_level ? say("Effect {formula}", row({2, total}) / divisor) : divisor,
                                   squared(total) / divisor});
  const auto line_at = [&](int line) {
    Cells cells{verbatim(columns.cell_label(line))};
    for (int pass = 0; pass <= passes; ++pass) cells.push_back(entry_of(sheet, columns, pass, line));
    const Math effect =
        line == 0 ? Math() : number(2 * columns.entries.back()[line] / columns.divisors[line], sheet.mean, "effect");
    cells.insert(cells.end(), {columns.line_label(line), columns.two_level ? effect : counted(columns.divisors[line]),
                               number(columns.square(line), sheet.square, line == 0 ? "" : "ss")});
    return cells;
  };
  steps.show(table_of({}, headings, columns.size(), line_at));
  if (columns.two_level) steps.tell(say("Here {N} = {count}.", symbol("N"), counted(columns.divisors[0])));
}

/// The same totals straight from their signs, for a table that is small enough to read.
void work_signs(Steps& steps, const Worksheet& sheet, const Columns& columns) {
  constexpr int most_cells_signed = 16;
  if (!columns.two_level || columns.size() > most_cells_signed) return;
  steps.step(say("The table of signs"));
  steps.tell(say("Each total of the last column is also the sum of the first, with these signs."));
  Cells headings{say("Term")};
  for (int cell = 0; cell < columns.size(); ++cell) headings.emplace_back(verbatim(columns.cell_label(cell)));
  headings.push_back(symbol("g"));
  const auto line_at = [&](int line) {
    Cells cells{columns.line_label(line)};
    for (int cell = 0; cell < columns.size(); ++cell) {
      cells.emplace_back(
          verbatim(columns.multiplier(static_cast<int>(columns.passes.size()), line, cell) > 0 ? "+" : "−"));
    }
    cells.push_back(last_entry(sheet, columns, line));
    return cells;
  };
  steps.show(table_of({}, headings, columns.size(), line_at));
}

Cells headings_of_passes(const Columns& columns) {
  Cells headings{say("Line")};
  while (headings.size() <= columns.passes.size()) headings.emplace_back(verbatim(text("(", headings.size(), ")")));
  return headings;
}

/// One line of columns that grow shorter with each pass. The column that they start from is left out.
Cells line_of_passes(const std::vector<std::vector<double>>& passes, int line, const Look& look) {
  Cells cells{serial(line + 1)};
  for (std::size_t pass = 1; pass < passes.size(); ++pass) {
    cells.push_back(line < passes[pass].size() ? number(passes[pass][line], look) : Math());
  }
  return cells;
}

void work_checks(Steps& steps, const Worksheet& sheet, const Columns& columns) {
  const bool are_runs = columns.cells.sizes[0] == 1;
  const char* letter = are_runs ? "y" : "T";
  const Math total = symbol("g");
  const auto entry = [&](int line) { return last_entry(sheet, columns, line); };
  steps.step(say("Two checks"));
  steps.tell(say("The passes keep the sum of squares, so these must agree."));
  if (columns.two_level) {
    const Math squares =
        series(columns.size(), [&](int line) { return squared(entry(line)); }, sum_of_squares(columns.entries.back()));
    steps.let(sum_of(squared(total)) / symbol("N"), squares / counted(columns.divisors[0]), sheet.square);
  } else {
    const auto square = [&](int line) { return number(columns.square(line), sheet.square); };
    steps.let(sum_of(squared(total) / symbol("d")), series(columns.size(), square), sheet.square);
  }
  steps.let(say("check"), sheet.squares_over_sizes(columns.cells, letter), sheet.square);

  // Adding up a pass's rows gives the multipliers that lead straight to the sum of its column.
  std::vector<std::vector<double>> reduced{columns.cells.sums};
  Messages rules;
  for (const Pass& pass : columns.passes) {
    std::vector<double> sums(pass.size());
    for (const std::vector<double>& coefficients : pass)
      std::ranges::transform(sums, coefficients, sums.begin(), std::plus{});
    rules.push_back(verbatim(in_brackets(sums)));
    reduced.push_back(passed(reduced.back(), {sums}));
  }
  const bool is_cameron = sheet.options.signs == SignConvention::cameron;
  if (columns.two_level) {
    steps.tell(
        is_cameron
            ? say("The last column adds up to {count} times the first entry of the first.", Math(columns.size()))
            : say("The last column adds up to {count} times the last entry of the first.", Math(columns.size())));
  } else {
    steps.tell(
        say("Reduce each set of the first column to one number, pass by pass, with these multipliers in turn: "
            "{multipliers}. The one number left must equal the sum of the last column.",
            and_list(rules, rules.size())));
    const auto line_at = [&](int line) { return line_of_passes(reduced, line, sheet.total); };
    steps.show(table_of({}, headings_of_passes(columns), static_cast<int>(reduced[1].size()), line_at));
  }
  const double sum = std::accumulate(columns.entries.back().begin(), columns.entries.back().end(), 0.0);
  steps.let(sum_of(total), series(columns.size(), entry, sum), sheet.total);
  const Math end = entry_of(sheet, columns, 0, is_cameron ? 0 : columns.size() - 1);
  steps.let(say("check"), columns.two_level ? Math(columns.size()) * end : number(reduced.back()[0], sheet.total),
            sheet.total);
}

void work_collapse(Steps& steps, const Worksheet& sheet, const Columns& columns) {
  steps.step(say("Collapsing to the usual table"));
  steps.tell(
      say("Pass over {squares} once for each factor: write the first of each set, and then the sums of the others.",
          squared(symbol("g")) / symbol("d")));
  std::vector<std::vector<double>> squares(1);
  std::vector<double> df(columns.size(), 1);
  for (int line = 0; line < columns.size(); ++line) squares[0].push_back(columns.square(line));
  for (const Pass& pass : columns.passes) {
    Pass collapse{std::vector(pass.size(), 0.0), std::vector(pass.size(), 1.0)};
    std::swap(collapse[0][0], collapse[1][0]);
    squares.push_back(passed(squares.back(), collapse));
    df = passed(df, collapse);
  }
  Cells headings = headings_of_passes(columns);
  headings.insert(headings.end(), {say("Term"), say("df"), say("MS")});
  const auto line_at = [&](int line) {
    Cells cells = line_of_passes(squares, line, sheet.square);
    if (line >= df.size()) return cells;
    std::string term;
    for (std::size_t f = 0; f < columns.passes.size(); ++f) term += line >> f & 1 ? columns.letters[f] : "";
    cells.insert(cells.end(), {line == 0 ? say("Mean") : verbatim(term), counted(df[line], "df"),
                               number(squares.back()[line] / df[line], sheet.square, "ms")});
    return cells;
  };
  steps.show(table_of({}, headings, static_cast<int>(squares[1].size()), line_at));
}

}  // namespace

Math last_entry(const Worksheet& sheet, const Columns& columns, int line) {
  return entry_of(sheet, columns, static_cast<int>(columns.passes.size()), line);
}

void work_passes(Steps& steps, const Worksheet& sheet, const Columns& columns) {
  work_columns(steps, sheet, columns);
  work_checks(steps, sheet, columns);
  work_signs(steps, sheet, columns);
  if (!columns.two_level) work_collapse(steps, sheet, columns);
}

}  // namespace runsheet::working
