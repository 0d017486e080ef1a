// One factor runs across the top and others down the side. In a square the treatment is written in the cell.
#include <algorithm>
#include <map>

#include "runsheet/core/text.hpp"
#include "runsheet/model/scale.hpp"
#include "runsheet/teach/working/worksheet.hpp"

namespace runsheet::working {
namespace {

/// Of the columns together, in characters.
constexpr std::size_t most_width = 52;

struct DataFactor {
  Factor factor;
  bool down = false;     ///< It labels the lines even where it tells no runs apart.
  bool in_cell = false;  ///< Where it does not label them, it is written beside each value.
};

struct DataLayout {
  const Factor* across = nullptr;
  std::vector<const Factor*> down;
  std::vector<const Factor*> in_cell;
  /// By the levels down the side and the count of like runs before: the run in each column, or -1.
  std::map<std::vector<int>, std::vector<int>> lines;
};

std::vector<DataFactor> data_factors(const Worksheet& sheet) {
  const Frame& frame = sheet.frame;
  std::vector<DataFactor> treatments;
  for (const Variable& variable : frame.variables) {
    if (variable.covariate || variable.derived || variable.power > 1) continue;
    const std::string column = variable.name.atoms()[0].column;
    if (std::ranges::any_of(treatments, [&](const DataFactor& known) { return known.factor.name == column; })) continue;
    treatments.push_back({factor_of(frame, column_named(sheet.table, column)), true, true});
  }
  std::vector<DataFactor> blocks;
  for (const Factor& factor : sheet.block_factors) {
    const auto is_alone = [&](const Grouping& block) { return block.columns == std::vector{factor.name}; };
    blocks.push_back({factor, false, std::ranges::any_of(frame.blocks, is_alone)});
  }
  const bool is_square =
      treatments.size() == 1 && frame.blocks.size() > 1 && !is_nested(frame.blocks[1].runs, frame.blocks[0].runs);
  if (is_square) treatments[0].down = false;
  treatments.insert(is_square ? treatments.begin() : treatments.end(), blocks.begin(), blocks.end());
  return treatments;
}

DataLayout lay_out(const std::vector<DataFactor>& factors, const Factor* across, int runs) {
  DataLayout layout{across};
  Partition told_apart = across ? across->runs : whole(runs);
  for (const auto& [factor, down, in_cell] : factors) {
    if (&factor == across) continue;
    const Partition finer = cross(told_apart, factor.runs);
    if (down || finer.classes > told_apart.classes) {
      layout.down.push_back(&factor);
    } else if (in_cell) {
      layout.in_cell.push_back(&factor);
    }
    told_apart = finer;
  }
  std::vector<int> seen(told_apart.classes);
  for (int run = 0; run < runs; ++run) {
    std::vector<int> key;
    for (const Factor* factor : layout.down) key.push_back(factor->runs.of[run]);
    key.push_back(seen[told_apart.of[run]]++);
    std::vector<int>& line = layout.lines[key];
    line.resize(across ? across->runs.classes : 1, -1);
    line[across ? across->runs.of[run] : 0] = run;
  }
  return layout;
}

Math data_caption(const Worksheet& sheet, const std::string& response, const DataLayout& layout) {
  const Math name = user_name(response);
  const Math values = sheet.frame.weights.empty() ? name : say("Totals of {response}", name);
  const Math coded = sheet.constant == 0 ? values : say("{values}, coded", values);
  std::vector<std::string> beside;
  for (const Factor* factor : layout.in_cell) beside.push_back(factor->name);
  return beside.empty() ? coded : say("{values}, with its {factors}", coded, and_list(beside));
}

}  // namespace

WorkedLine data_table(const Worksheet& sheet) {
  const Frame& frame = sheet.frame;
  const std::vector<DataFactor> factors = data_factors(sheet);
  const Totals values = sheet.single_runs();
  std::size_t digits = 0;
  for (const double value : values.sums) digits = std::max(digits, number_text(value, 5).size());

  DataLayout best = lay_out(factors, nullptr, frame.runs());
  for (const DataFactor& each : factors) {
    std::size_t width = 0;
    for (const std::string& level : each.factor.levels) width += 2 + std::max(digits, level.size());
    if (width > most_width) continue;
    DataLayout layout = lay_out(factors, &each.factor, frame.runs());
    // Of a square's equal choices, the second factor is its columns.
    const bool is_second = &each - factors.data() == 1 && !each.down;
    if (layout.lines.size() < best.lines.size() + (is_second || each.down)) best = std::move(layout);
  }

  const std::string response = scale_name(frame.model.scale, frame.model.response);

  Cells headings;
  for (const Factor* factor : best.down) headings.push_back(user_name(factor->name));
  for (const std::string& level : best.across ? best.across->levels : std::vector{response}) {
    headings.push_back(user_name(level));
  }
  auto next = best.lines.begin();
  const auto line_at = [&](int /*line*/) {
    const auto& [key, runs] = *next++;
    Cells cells;
    for (const Factor* factor : best.down) cells.push_back(user_name(factor->levels[key[cells.size()]]));
    for (const int run : runs) {
      Cells cell;
      for (const Factor* factor : best.in_cell) {
        if (run >= 0) cell.insert(cell.end(), {user_name(factor->levels[factor->runs.of[run]]), verbatim("\u00a0")});
      }
      if (run >= 0) cell.push_back(sheet.total_of(values, run));
      cells.push_back(cell.size() == 1 ? cell[0] : row(cell));
    }
    return cells;
  };
  WorkedLine table = table_of(data_caption(sheet, response, best), headings, static_cast<int>(best.lines.size()),
                              line_at, {}, frame.runs());
  return best.across ? headed_by(std::move(table), *best.across) : table;
}

}  // namespace runsheet::working
