#include "runsheet/teach/working/steps.hpp"

#include <algorithm>

namespace runsheet::working {

WorkedLine table_of(const Math& caption, const Cells& headings, int rows, const std::function<Cells(int)>& row_at,
                    const std::vector<Cells>& footers, int most) {
  constexpr int first_rows = 16;
  WorkedLine table{.kind = WorkedKind::table, .content = in_numbers(caption)};
  const auto add = [&](Cells cells) {
    cells.resize(headings.size());
    std::vector<Notation>& line = table.cells.emplace_back();
    for (const Math& cell : cells) line.push_back(in_numbers(cell));
  };
  add(headings);
  for (int i = 0; i < (rows > most ? first_rows : rows); ++i) add(row_at(i));
  if (rows > most) {
    add({say("… {count, number} more", rows - first_rows - 1)});
    add(row_at(rows - 1));
  }
  for (const Cells& footer : footers) add(footer);
  for (std::size_t column = 0; column < headings.size(); ++column) {
    int decimals = 0;
    for (const auto& line : table.cells) decimals = std::max(decimals, line[column].decimals);
    for (auto& line : table.cells) line[column].decimals = decimals;
  }
  table.footers = static_cast<int>(footers.size());
  return table;
}

WorkedLine headed_by(WorkedLine table, const Factor& across) {
  table.across = across.name;
  table.levels = across.runs.classes;
  return table;
}

Steps::Steps(const std::string& id, const Message& title) : route{id, title} {}

void Steps::step(const Message& title) {
  if (!silent) route.steps.push_back({title});
}

void Steps::show(WorkedLine line) {
  if (!silent) route.steps.back().lines.push_back(std::move(line));
}

void Steps::tell(const Math& sentence) { show(WorkedLine{WorkedKind::sentence, in_numbers(sentence)}); }

void Steps::show(const Math& formula) { show(WorkedLine{WorkedKind::formula, in_numbers(formula)}); }

Math Steps::let(const Math& name, const Math& formula, const Look& look, const char* explain, Sources sources) {
  const Math result = number(formula.value(), look, explain, std::move(sources));
  if (!silent) show(WorkedLine{WorkedKind::formula, equation(name, formula, result, look)});
  return named(name, result);
}

Math Steps::let_df(const Math& of, const Math& formula) { return let(df_of(of), formula, {}, "df"); }

}  // namespace runsheet::working
