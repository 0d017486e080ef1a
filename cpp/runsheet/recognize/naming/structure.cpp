#include "runsheet/recognize/naming/structure.hpp"

#include <algorithm>
#include <cmath>

#include "runsheet/core/text.hpp"
#include "runsheet/fit/strata.hpp"
#include "runsheet/model/combination.hpp"
#include "runsheet/model/formula.hpp"
#include "runsheet/read/vocabulary.hpp"
#include "runsheet/recognize/balance.hpp"

namespace runsheet {
namespace {

constexpr std::size_t most_hasse_terms = 16;
constexpr int most_map_plots = 2500;

/// Joins each node to those that it lies within with nothing between. Nodes come after all that they lie within.
void join_nodes(std::vector<HasseNode>& nodes, const auto& lies_within) {
  for (int at = 1; at < nodes.size(); ++at) {
    for (int upper = at - 1; upper >= 0; --upper) {
      const auto is_between = [&](int middle) { return upper == 0 || lies_within(middle, upper); };
      if ((upper > 0 && !lies_within(at, upper)) || std::ranges::any_of(nodes[at].above, is_between)) continue;
      nodes[at].above.push_back(upper);
      nodes[at].depth = std::max(nodes[at].depth, nodes[upper].depth + 1);
    }
  }
}

std::vector<HasseNode> plot_nodes(Frame frame) {
  frame.terms.clear();
  frame.variables.clear();
  const Anova anova = Strata(frame).anova(SumsOfSquares::sequential);
  const auto df_of = [&](const std::string& name) {
    const auto stratum = std::ranges::find(anova.strata, name, &StratumTotal::name);
    return stratum == anova.strata.end() ? 0 : stratum->df;
  };
  std::vector<HasseNode> nodes{{TermName("mean"), 1, 1}};
  for (const Grouping& grouping : frame.blocks)
    nodes.push_back({grouping.name, grouping.runs.classes, df_of(grouping.name)});
  nodes.push_back({units_stratum, frame.runs(), df_of(units_stratum)});
  join_nodes(nodes, [&](int lower, int upper) {
    return lower > frame.blocks.size() || is_nested(frame.blocks[lower - 1].runs, frame.blocks[upper - 1].runs);
  });
  return nodes;
}

std::vector<HasseNode> treatment_nodes(Frame frame) {
  frame.blocks.clear();
  const Anova anova = Strata(frame).anova(SumsOfSquares::sequential);
  std::vector<HasseNode> nodes{{TermName("mean"), 1, 1}};
  for (const Term& term : frame.terms) {
    const auto row = std::ranges::find(anova.rows, term.name, &AnovaRow::term);
    const bool has_slope = std::ranges::any_of(term.variables, [&](int at) { return frame.variables[at].numeric; });
    nodes.push_back(
        {term.name, has_slope ? 0 : cells_of(frame, term.variables).classes, row == anova.rows.end() ? 0 : row->df});
  }
  join_nodes(nodes, [&](int lower, int upper) {
    return std::ranges::includes(frame.terms[lower - 1].variables, frame.terms[upper - 1].variables);
  });
  return nodes;
}

Factor combined(const Table& table, const std::vector<std::string>& names, const std::vector<int>& rows) {
  std::vector<Factor> factors;
  for (const std::string& name : names) factors.push_back(as_factor(column_named(table, name), rows));
  return combination_of(factors, static_cast<int>(rows.size()), ", ");
}

/// Two-level factors that are named by letters go by Yates's labels: (1), a, b, ab.
Factor treatments_of(const Table& table, const std::vector<std::string>& names, const std::vector<int>& rows) {
  Factor treatments = combined(table, names, rows);
  std::vector<std::string> labels(treatments.levels.size());
  for (const std::string& name : names) {
    const Factor factor = as_factor(column_named(table, name), rows);
    if (names.size() < 2 || name.size() > 1 || factor.values.size() != 2) return treatments;
    for (std::size_t run = 0; run < rows.size(); ++run) {
      std::string& label = labels[treatments.runs.of[run]];
      if (factor.runs.of[run] == 1 && !label.ends_with(lower_case(name))) label += lower_case(name);
    }
  }
  std::ranges::replace(labels, std::string(), std::string("(1)"));
  if (!names.empty()) treatments.levels = labels;
  return treatments;
}

/// The columns that give a plot's place down the map and across it. With none across, the plots of a line stand in
/// the table's order.
std::pair<std::vector<std::string>, std::vector<std::string>> map_axes(const Table& table, const Frame& frame) {
  const auto named = [&](Sense sense) {
    const auto found =
        std::ranges::find_if(table.columns, [&](const Column& column) { return sense_of(column.name) == sense; });
    return found == table.columns.end() ? std::string() : found->name;
  };
  std::vector<std::pair<std::string, std::string>> pairs{{named(Sense::row), named(Sense::column)}};
  for (const Grouping& a : frame.blocks) {
    for (const Grouping& b : frame.blocks) {
      if (&a < &b && !is_nested(b.runs, a.runs)) pairs.emplace_back(a.columns.back(), b.columns.back());
    }
  }
  for (const auto& [down, across] : pairs) {
    if (down.empty() || across.empty() || down == across) continue;
    // Coordinates that start again in each block need the block too.
    for (std::size_t outer = 0; outer <= frame.blocks.size(); ++outer) {
      std::vector<std::string> lines = outer == 0 ? std::vector<std::string>() : frame.blocks[outer - 1].columns;
      if (has(lines, down) || has(lines, across)) break;
      lines.push_back(down);
      const Partition rows = combined(table, lines, frame.rows).runs;
      const Partition columns = combined(table, {across}, frame.rows).runs;
      if (is_binary(rows, columns) && static_cast<double>(rows.classes) * columns.classes <= 4.0 * frame.runs())
        return {lines, {across}};
    }
  }
  // The finest blocks that still hold different levels of every factor.
  std::vector<std::string> lines;
  for (const Grouping& grouping : frame.blocks) {
    const auto is_constant = [&](const Variable& variable) {
      return !variable.numeric && is_nested(grouping.runs, variable.factor.runs);
    };
    if (lines.empty() || std::ranges::none_of(frame.variables, is_constant)) lines = grouping.columns;
  }
  return {lines, {}};
}

}  // namespace

HasseDiagrams hasse_diagrams(const Table& table, const Model& model) {
  Frame frame = make_frame(table, model);
  HasseDiagrams diagrams{.plots = plot_nodes(frame)};
  const std::size_t count = frame.terms.size();
  const auto order = [](const Term& term) { return term.variables.size(); };
  for (std::size_t highest = count ? order(std::ranges::max(frame.terms, {}, order)) : 0;
       highest > 1 && frame.terms.size() > most_hasse_terms; --highest) {
    std::erase_if(frame.terms, [&](const Term& term) { return order(term) == highest; });
  }
  frame.terms.resize(std::min(frame.terms.size(), most_hasse_terms));
  diagrams.terms_left_out = static_cast<int>(count - frame.terms.size());
  diagrams.treatments = treatment_nodes(std::move(frame));
  return diagrams;
}

LayoutMap layout_map(const Table& table, const Model& model) {
  if (row_count(table) > most_map_plots) return {};
  Model layout{.treatments = model.treatments, .blocks = model.blocks, .numeric = model.numeric};
  const std::vector<std::string> applied = formula_columns(parse_formula(model.treatments));
  for (const std::string& name : formula_columns(parse_formula(sum_of({model.treatments, model.blocks})))) {
    const Column& column = column_named(table, name);
    for (int row = 0; row < column.cells.size(); ++row) {
      if (column.cells[row].empty()) layout.excluded.push_back(row);
    }
  }
  const Frame frame = make_frame(table, layout);
  const auto [down_columns, across_columns] = map_axes(table, frame);
  const Factor down = combined(table, down_columns, frame.rows);
  const Factor across = combined(table, across_columns, frame.rows);
  const Factor treatments = treatments_of(table, applied, frame.rows);
  LayoutMap map{.treatments = treatments.levels, .down_name = down.name, .across_name = across.name};
  if (!down_columns.empty()) map.down_labels = down.levels;
  if (!across_columns.empty()) map.across_labels = across.levels;

  // Outlines go round the finest grouping that is more than a line of the map.
  Partition groups = whole(frame.runs());
  for (const Grouping& grouping : frame.blocks) {
    const bool is_line = is_nested(grouping.runs, across.runs) || groups_alike(grouping.runs, down.runs);
    if (across_columns.empty() ||
        (!is_line && (is_nested(grouping.runs, groups) && (groups.classes > 1 || &grouping == &frame.blocks[0]))))
      groups = grouping.runs;
  }
  std::vector<int> order(frame.runs());
  for (int run = 0; run < frame.runs(); ++run) order[run] = run;
  std::ranges::stable_sort(order, {}, [&](int run) { return groups.of[run]; });

  const Column* response = find_column(table, model.response);
  const int width = std::max(8, static_cast<int>(std::ceil(std::sqrt(2.0 * frame.runs()))));
  std::vector<int> filled(down.runs.classes);
  for (const int run : order) {
    const int row = frame.rows[run];
    const int next = filled[down.runs.of[run]]++;
    MapPlot plot{row,
                 across_columns.empty() ? next : across.runs.of[run],
                 down.runs.of[run],
                 treatments.runs.of[run],
                 groups.of[run],
                 has(model.excluded, row) || (response && response->cells[row].empty())};
    if (down_columns.empty()) plot.down = next / width, plot.across = next % width;
    map.plots.push_back(plot);
  }
  return map;
}

}  // namespace runsheet
