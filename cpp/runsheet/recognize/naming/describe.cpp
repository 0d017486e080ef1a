#include "runsheet/recognize/naming/describe.hpp"

#include <algorithm>

#include "runsheet/core/error.hpp"
#include "runsheet/core/text.hpp"
#include "runsheet/model/formula.hpp"
#include "runsheet/model/frame.hpp"
#include "runsheet/recognize/naming/patterns.hpp"
#include "runsheet/recognize/survey.hpp"

namespace runsheet {
namespace {

/// The plots of a design: one for each run, or for each group of samples.
struct PlotTable {
  std::vector<int> rows;
  std::vector<Factor> factors;
  Partition treatments;
  std::vector<NamedGrouping> blocks;
  std::string samples;  ///< "3 rows in each plot", or "".
};

PlotTable plots_of(const Table& table, const Model& model) {
  const Frame frame = make_frame(table, model);
  PlotTable plots{.rows = frame.rows, .treatments = whole(frame.runs())};
  std::vector<std::string> applied = formula_columns(parse_formula(model.treatments));
  const std::vector<std::string> grouped = formula_columns(parse_formula(model.blocks));
  std::erase_if(applied,
                [&](const std::string& name) { return is_carry_over(name) || (is_site(name) && has(grouped, name)); });
  for (const std::string& name : applied) {
    if (has(model.covariates, name)) continue;
    const auto known = std::ranges::find(frame.variables, name, &Variable::name);
    const bool is_as_read = known != frame.variables.end() && !known->numeric && model.dummies.empty();
    plots.factors.push_back(is_as_read ? known->factor : factor_of(frame, column_named(table, name)));
    plots.treatments = cross(plots.treatments, plots.factors.back().runs);
  }
  std::vector<std::string> named = applied;
  for (const Grouping& grouping : frame.blocks) {
    NamedGrouping own{.runs = grouping.runs};
    for (const std::string& column : grouping.columns) {
      if (!has(named, column)) own.columns.push_back(column);
    }
    named.insert(named.end(), own.columns.begin(), own.columns.end());
    own.name = own.columns.empty() ? "plot" : join(own.columns, ":");
    plots.blocks.push_back(std::move(own));
  }
  return plots;
}

/// Keeps one row for each plot, when the finest grouping has a single treatment and lies within all the others.
void merge_samples(PlotTable& plots) {
  if (plots.blocks.empty()) return;
  const NamedGrouping unit = plots.blocks.back();
  const auto holds_unit = [&](const NamedGrouping& other) { return is_nested(unit.runs, other.runs); };
  if (!is_nested(unit.runs, plots.treatments) || !std::ranges::all_of(plots.blocks, holds_unit)) return;
  plots.samples = text(sizes_in_words(unit.runs), " rows in each ", unit.name);
  plots.blocks.pop_back();
  std::vector<int> first(unit.runs.classes);
  for (int run = static_cast<int>(unit.runs.of.size()); run-- > 0;) first[unit.runs.of[run]] = run;
  const auto thin = [&](std::vector<int>& each_run) {
    std::vector<int> kept;
    for (const int run : first) kept.push_back(each_run[run]);
    each_run = std::move(kept);
  };
  thin(plots.rows);
  thin(plots.treatments.of);
  for (Factor& factor : plots.factors) thin(factor.runs.of);
  for (NamedGrouping& grouping : plots.blocks) thin(grouping.runs.of);
}

std::string with_levels(const std::vector<const Factor*>& factors) {
  std::vector<std::string> parts;
  for (const Factor* factor : factors) parts.push_back(text(factor->name, " (", factor->runs.classes, " levels)"));
  return list_in_words(parts, 5);
}

/// Factors that are applied to larger units than single runs.
std::optional<DesignPattern> split_pattern(const PlotTable& plots) {
  std::vector<const Factor*> rest;
  for (const Factor& factor : plots.factors) rest.push_back(&factor);
  std::vector<const NamedGrouping*> units;
  std::vector<std::string> applied;
  std::vector<std::string> outer;
  for (const NamedGrouping& grouping : plots.blocks) {
    const auto varies = std::ranges::stable_partition(
        rest, [&](const Factor* factor) { return is_nested(grouping.runs, factor->runs); });
    if (varies.begin() != rest.begin()) {
      units.push_back(&grouping);
      applied.push_back(with_levels({rest.begin(), varies.begin()}));
      rest.erase(rest.begin(), varies.begin());
    } else if (units.empty()) {
      outer.push_back(text(grouping.runs.classes, " levels of ", grouping.name));
    }
  }
  if (units.empty() || (units.size() == 1 && rest.empty())) return {};
  const std::string within = outer.empty()       ? ""
                             : outer.size() == 1 ? text(", in ", plots.blocks[0].runs.classes, " blocks")
                                                 : text(", blocked by ", list_in_words(outer));
  DesignPattern pattern{.missing = few_runs_short(units[0]->runs).value_or(0)};
  if (units.size() > 1 && !is_nested(units[1]->runs, units[0]->runs)) {
    pattern.kind = DesignKind::strip_plot;
    pattern.name = "Strip plot";
    pattern.parameters =
        text(applied[0], " on strips one way and ", applied[1], " on strips across them",
             rest.empty() ? "" : text(", with ", with_levels(rest), " inside their crossings"), within);
    return pattern;
  }
  const bool is_repeated = rest.size() == 1 && units.size() == 1 &&
                           (sense_of(units[0]->name) == Sense::subject ||
                            has_word(rest[0]->name, " day date week month visit period session "));
  if (!rest.empty()) applied.push_back(with_levels(rest));
  pattern.kind = applied.size() > 2 ? DesignKind::split_split_plot : DesignKind::split_plot;
  pattern.name = applied.size() > 2 ? "Split-split plot"
                 : is_repeated      ? "Repeated measures, as a split plot"
                                    : "Split plot";
  std::string size = "sub-";
  for (std::size_t at = 0; at < applied.size(); ++at) {
    applied[at] += at == 0 ? text(" on ", units[0]->runs.classes, " whole plots") : text(" on ", size, "plots");
    if (at > 0) size += "sub-";
  }
  pattern.parameters = list_in_words(applied) + within;
  return pattern;
}

bool is_hierarchy(const std::vector<NamedGrouping>& groupings) {
  for (std::size_t at = 1; at < groupings.size(); ++at) {
    if (!is_nested(groupings[at].runs, groupings[at - 1].runs)) return false;
  }
  return true;
}

/// Samples within samples, under each treatment or with no treatments at all.
std::optional<DesignPattern> nested_pattern(const PlotTable& plots) {
  if (plots.blocks.empty() || !is_hierarchy(plots.blocks) || !is_nested(plots.blocks[0].runs, plots.treatments))
    return {};
  std::vector<std::string> stages;
  for (const Factor& factor : plots.factors) stages.push_back(text(factor.runs.classes, " levels of ", factor.name));
  for (const NamedGrouping& grouping : plots.blocks)
    stages.push_back(text(grouping.runs.classes, stages.empty() ? " levels of " : " of ", grouping.name,
                          stages.empty() ? "" : " within them"));
  const Partition& finest = plots.blocks.back().runs;
  return DesignPattern{DesignKind::nested,
                       "Nested samples",
                       text(join(stages, ", "), ", and ", sizes_in_words(finest), " runs in each of those"),
                       {},
                       few_runs_short(finest).value_or(0)};
}

DesignPattern unblocked_pattern(const PlotTable& plots, const std::string& what, bool has_slopes) {
  const auto runs = static_cast<long long>(plots.rows.size());
  if (plots.factors.empty()) return {DesignKind::general, "No treatments", count_of(runs, "run")};
  if (has_slopes) return {DesignKind::regression, "Regression", text(plots.factors[0].name, ", in ", runs, " runs")};
  const std::string sizes = sizes_in_words(plots.treatments);
  return {DesignKind::completely_randomized, "Completely randomized design",
          text(what, ", with ", sizes, sizes == "1" ? " run" : " runs", " of each")};
}

DesignPattern blocked_pattern(const PlotTable& plots, const std::string& what) {
  const std::vector<NamedGrouping>& all = plots.blocks;
  if (all.back().columns.empty() && crosses_evenly(plots.treatments, all.back().runs)) {
    return block_pattern(plots.treatments, what, {"block", {}, all.back().runs}, nullptr);
  }
  // The sides are the finest groupings, not counting the cells in which two of them cross.
  std::vector<NamedGrouping> sides;
  const NamedGrouping* outer = nullptr;
  for (const NamedGrouping& grouping : all) {
    const auto lies_within = [&](const NamedGrouping& other) {
      return &other != &grouping && !other.columns.empty() && is_nested(other.runs, grouping.runs);
    };
    if (std::ranges::any_of(all, lies_within)) {
      outer = &grouping;
    } else if (!grouping.columns.empty() || sides.empty()) {
      sides.push_back(grouping);
    }
  }
  return sides.size() == 1 ? block_pattern(plots.treatments, what, sides[0], outer)
                           : square_pattern(plots.treatments, what, sides, outer);
}

DesignPattern blocked_factorial(const Table& table, const PlotTable& plots, DesignPattern pattern,
                                const DesignPattern& layout) {
  const NamedGrouping& blocks = plots.blocks.back();
  pattern.missing = std::max(pattern.missing, layout.missing);
  if (layout.kind == DesignKind::randomized_blocks) {
    pattern.parameters += text(", in ", blocks.runs.classes, " complete blocks");
    return pattern;
  }
  if (!is_hierarchy(plots.blocks)) {
    const bool is_square = layout.kind != DesignKind::row_column && layout.kind != DesignKind::augmented;
    pattern.parameters += text(", in a ", is_square ? layout.name : "row-column layout");
    return pattern;
  }
  pattern.parameters += text(", in ", blocks.runs.classes, " blocks of ", sizes_in_words(blocks.runs));
  std::optional<Factor> replicates;
  if (plots.blocks.size() == 2 && plots.blocks[0].columns.size() == 1) {
    replicates = as_factor(column_named(table, plots.blocks[0].name), plots.rows);
  }
  if (pattern.kind != DesignKind::factorial && pattern.kind != DesignKind::fraction) return pattern;
  for (std::string& sentence : confounding_of(plots.factors, blocks.runs, replicates))
    pattern.details.push_back(std::move(sentence));
  return pattern;
}

DesignPattern pattern_of(const Table& table, const Model& model) {
  PlotTable plots = plots_of(table, model);
  if (const std::optional<DesignPattern> nested = nested_pattern(plots)) return *nested;
  merge_samples(plots);
  const bool has_slopes =
      std::ranges::any_of(plots.factors, [&](const Factor& factor) { return has(model.numeric, factor.name); });
  const std::string what = plots.factors.size() == 1 && !has_word(plots.factors[0].name, " treatment treatments ")
                               ? text(plots.treatments.classes, " levels of ", plots.factors[0].name)
                               : text(plots.treatments.classes, " treatments");
  DesignPattern pattern;
  if (const std::optional<DesignPattern> split = split_pattern(plots)) {
    pattern = *split;
  } else if (plots.factors.size() > 1) {
    pattern = factorial_pattern(plots.factors, has_slopes);
    if (!plots.blocks.empty()) pattern = blocked_factorial(table, plots, pattern, blocked_pattern(plots, what));
  } else if (plots.blocks.empty() || plots.factors.empty()) {
    pattern = unblocked_pattern(plots, what, has_slopes);
  } else {
    pattern = blocked_pattern(plots, what);
  }
  if (!plots.samples.empty()) pattern.parameters += ", with " + plots.samples;
  return pattern;
}

}  // namespace

DesignName name_design(const Table& table, const Model& model) {
  Model layout{
      .treatments = model.treatments, .blocks = model.blocks, .numeric = model.numeric, .orders = model.orders};
  const Column* response = find_column(table, model.response);
  std::vector<const Column*> labels;
  for (const std::string* formula : {&model.treatments, &model.blocks}) {
    for (const std::string& name : formula_columns(parse_formula(*formula)))
      labels.push_back(&column_named(table, name));
  }
  std::vector<bool> is_lost(row_count(table));
  for (const int row : model.excluded) {
    if (row >= 0 && row < is_lost.size()) is_lost[row] = true;
  }
  std::vector<int> lost;
  for (int row = 0; row < is_lost.size(); ++row) {
    if (std::ranges::any_of(labels, [&](const Column* column) { return column->cells[row].empty(); })) {
      layout.excluded.push_back(row);
    } else if (is_lost[row] || (response && response->cells[row].empty())) {
      lost.push_back(row);
    }
  }
  DesignPattern pattern = pattern_of(table, layout);
  const std::size_t with_results = is_lost.size() - layout.excluded.size() - lost.size();
  pattern.missing += with_results > 0 ? static_cast<int>(lost.size()) : 0;
  // A two-way table lists the cells that an incomplete design never meant to fill.
  if (!lost.empty() && with_results > 3 && pattern.kind == DesignKind::randomized_blocks) {
    layout.excluded.insert(layout.excluded.end(), lost.begin(), lost.end());
    try {
      const DesignPattern run = pattern_of(table, layout);
      const bool is_planned = run.kind != DesignKind::randomized_blocks && run.kind != DesignKind::incomplete_blocks;
      if ((is_planned || 3 * lost.size() > with_results) && run.missing < pattern.missing &&
          run.kind != DesignKind::completely_randomized && run.kind != pattern.kind)
        pattern = run;
    } catch (const Error&) {
      // Too few results have come in to show any design but the planned one.
      pattern.details.emplace_back("Too few results are in to compare the treatments.");
    }
  }
  const std::string missing = pattern.missing > 0 ? text("; ", count_of(pattern.missing, "run"), " missing") : "";
  const std::string covariates =
      model.covariates.empty() ? "" : text("; adjusted for ", list_in_words(model.covariates));
  return {pattern.kind, pattern.name, text(pattern.name, ": ", pattern.parameters, missing, covariates, "."),
          pattern.details, pattern.missing};
}

}  // namespace runsheet
