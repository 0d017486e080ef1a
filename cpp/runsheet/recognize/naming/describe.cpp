#include "runsheet/recognize/naming/describe.hpp"

#include <algorithm>
#include <array>

#include "runsheet/core/error.hpp"
#include "runsheet/core/text.hpp"
#include "runsheet/model/formula/main_effects.hpp"
#include "runsheet/model/frame.hpp"
#include "runsheet/model/mixture.hpp"
#include "runsheet/read/vocabulary.hpp"
#include "runsheet/recognize/balance.hpp"
#include "runsheet/recognize/gauge.hpp"
#include "runsheet/recognize/naming/left_out.hpp"
#include "runsheet/recognize/naming/lone_labels.hpp"
#include "runsheet/recognize/naming/patterns.hpp"

namespace runsheet {
namespace {

/// The plots of a design: one for each run, or for each group of samples.
struct PlotTable {
  std::vector<int> rows;
  std::vector<Factor> factors;
  Partition treatments;
  std::vector<NamedGrouping> blocks;
  Message samples;  ///< "3 rows in each plot", or empty.
};

/// Tells each grouping that lies within the sites or seasons how many of its classes each of them has.
void count_by_site(std::vector<NamedGrouping>& groupings, int runs) {
  Partition sites = whole(runs);
  std::vector<std::string> names;
  for (const NamedGrouping& grouping : groupings) {
    if (grouping.columns.size() != 1 || !is_site(meaning_of(grouping.name))) continue;
    sites = cross(sites, grouping.runs);
    names.push_back(grouping.name);
  }
  if (names.empty()) return;
  for (NamedGrouping& grouping : groupings) {
    if (grouping.runs.classes == sites.classes || !is_nested(grouping.runs, sites)) continue;
    std::vector<int> site_of(grouping.runs.classes);
    for (int run = 0; run < runs; ++run) site_of[grouping.runs.of[run]] = sites.of[run];
    const auto [least, most] = std::ranges::minmax(class_sizes({sites.classes, site_of}));
    grouping.per_site = least == most ? most : 0;
    grouping.sites = names.size() == 1 ? counted_levels(sites.classes, names[0])
                                       : say("{count, plural, one {# combination} other {# combinations}} of {columns}",
                                             sites.classes, and_list(names));
  }
}

PlotTable plots_of(const Table& table, const Model& model) {
  const Frame frame = make_frame(table, model);
  PlotTable plots{.rows = frame.rows, .treatments = whole(frame.runs())};
  std::vector<std::string> applied = formula_columns(parse_formula(model.treatments));
  const std::vector<std::string> grouped = formula_columns(parse_formula(model.blocks));
  std::erase_if(applied, [&](const std::string& name) {
    return mentions(name, Nuance::carry_over) || (is_site(meaning_of(name)) && has(grouped, name));
  });
  for (const std::string& name : applied) {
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
    own.name = join(own.columns, " × ");
    plots.blocks.push_back(std::move(own));
  }
  count_by_site(plots.blocks, frame.runs());
  return plots;
}

/// Keeps one row for each plot, when the finest grouping has a single treatment and lies within all the others.
void merge_samples(PlotTable& plots) {
  if (plots.blocks.empty()) return;
  const NamedGrouping unit = plots.blocks.back();
  const auto holds_unit = [&](const NamedGrouping& other) { return is_nested(unit.runs, other.runs); };
  if (!is_nested(unit.runs, plots.treatments) || !std::ranges::all_of(plots.blocks, holds_unit)) return;
  plots.samples = unit.name.empty() ? say("{size} rows in each plot", sizes_of(unit.runs))
                                    : say("{size} rows in each {unit}", sizes_of(unit.runs), unit.name);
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

Message with_levels(const std::vector<const Factor*>& factors) {
  Messages parts;
  for (const Factor* factor : factors)
    parts.push_back(
        say("{factor} ({count, plural, one {# level} other {# levels}})", factor->name, factor->runs.classes));
  return and_list(parts, 5);
}

/// The layout of a split plot, in the groupings that hold its whole plots.
Message within_blocks(const Message& layout, const std::vector<const NamedGrouping*>& outer) {
  if (outer.empty()) return layout;
  if (outer.size() == 1)
    return say("{design}, in {count, plural, one {# block} other {# blocks}}", layout, outer[0]->runs.classes);
  Messages groups;
  for (const NamedGrouping* grouping : outer) {
    if (outer.back()->per_site == 0 || !grouping->sites.empty()) groups.push_back(counted_groups(*grouping));
  }
  return say("{design}, blocked by {groups}", layout, and_list(groups));
}

/// Factors that are applied to larger units than single runs.
std::optional<DesignPattern> split_pattern(const PlotTable& plots) {
  std::vector<const Factor*> rest;
  for (const Factor& factor : plots.factors) rest.push_back(&factor);
  std::vector<const NamedGrouping*> units;
  Messages applied;
  std::vector<const NamedGrouping*> outer;
  for (const NamedGrouping& grouping : plots.blocks) {
    const auto varies = std::ranges::stable_partition(
        rest, [&](const Factor* factor) { return is_nested(grouping.runs, factor->runs); });
    if (varies.begin() != rest.begin()) {
      units.push_back(&grouping);
      applied.push_back(with_levels({rest.begin(), varies.begin()}));
      rest.erase(rest.begin(), varies.begin());
    } else if (units.empty()) {
      outer.push_back(&grouping);
    }
  }
  if (units.empty() || (units.size() == 1 && rest.empty())) return {};
  DesignPattern pattern{.missing = few_runs_short(units[0]->runs).value_or(0)};
  if (units.size() > 1 && !is_nested(units[1]->runs, units[0]->runs)) {
    pattern.kind = DesignKind::strip_plot;
    pattern.name = say("Strip plot");
    pattern.parameters = within_blocks(
        rest.empty()
            ? say("{first} on strips one way and {second} on strips across them", applied[0], applied[1])
            : say("{first} on strips one way and {second} on strips across them, with {rest} inside their crossings",
                  applied[0], applied[1], with_levels(rest)),
        outer);
    return pattern;
  }
  const auto is_timed = [](const Meaning& meaning) {
    return is_occasion(meaning) && meaning.nuance != Nuance::setting && meaning.nuance != Nuance::place;
  };
  const bool is_repeated = rest.size() == 1 && units.size() == 1 &&
                           (sense_of(units[0]->name) == Sense::subject || is_timed(meaning_of(rest[0]->name)));
  if (!rest.empty()) applied.push_back(with_levels(rest));
  pattern.kind = applied.size() > 2 ? DesignKind::split_split_plot : DesignKind::split_plot;
  pattern.name = applied.size() > 2 ? say("Split-split plot")
                 : is_repeated      ? say("Repeated measures, as a split plot")
                                    : say("Split plot");
  for (std::size_t at = 0; at < applied.size(); ++at) {
    applied[at] = at == 0   ? say("{factors} on {count, plural, one {# whole plot} other {# whole plots}}", applied[at],
                                  units[0]->runs.classes)
                  : at == 1 ? say("{factors} on sub-plots", applied[at])
                  : at == 2 ? say("{factors} on sub-sub-plots", applied[at])
                            : say("{factors} on parts of those", applied[at]);
  }
  pattern.parameters = within_blocks(and_list(applied), outer);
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
  Messages stages;
  for (const Factor& factor : plots.factors) stages.push_back(counted_levels(factor.runs.classes, factor.name));
  for (const NamedGrouping& grouping : plots.blocks) {
    const int count = grouping.runs.classes;
    stages.push_back(grouping.name.empty() ? say("{count, plural, one {# plot} other {# plots}} within them", count)
                     : stages.empty()      ? counted_levels(count, grouping.name)
                                           : say("{count, number} of {column} within them", count, grouping.name));
  }
  const Partition& finest = plots.blocks.back().runs;
  return DesignPattern{DesignKind::nested,
                       say("Nested samples"),
                       say("{stages}, and {size} runs in each of those", comma_list(stages), sizes_of(finest)),
                       {},
                       few_runs_short(finest).value_or(0)};
}

DesignPattern unblocked_pattern(const PlotTable& plots, const Message& what, bool has_slopes) {
  const auto runs = static_cast<long long>(plots.rows.size());
  if (plots.factors.empty())
    return {DesignKind::general, say("No treatments"), say("{runs, plural, one {# run} other {# runs}}", runs)};
  if (has_slopes)
    return {DesignKind::regression, say("Regression"),
            say("{factors}, in {runs, plural, one {# run} other {# runs}}", plots.factors[0].name, runs)};
  return {DesignKind::completely_randomized, say("Completely randomized design"),
          say("{treatments}, with {size} {most, plural, one {run} other {runs}} of each", what,
              sizes_of(plots.treatments), std::ranges::max(class_sizes(plots.treatments)))};
}

DesignPattern blocked_pattern(const PlotTable& plots, const Message& what) {
  const std::vector<NamedGrouping>& all = plots.blocks;
  if (all.back().columns.empty() && crosses_evenly(plots.treatments, all.back().runs)) {
    return block_pattern(plots.treatments, what, all.back(), nullptr);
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

/// The factor is time and each block is one subject or plot, so there was nothing to randomize within it.
bool is_followed_in_time(const PlotTable& plots) {
  const auto is_unit = [](const std::string& column) {
    return has(std::array{Sense::subject, Sense::plot}, meaning_of(column).sense);
  };
  return meaning_of(plots.factors[0].name).sense == Sense::time &&
         std::ranges::any_of(plots.blocks.back().columns, is_unit);
}

DesignPattern blocked_factorial(const Table& table, const PlotTable& plots, DesignPattern pattern,
                                const DesignPattern& layout) {
  const NamedGrouping& blocks = plots.blocks.back();
  pattern.missing = std::max(pattern.missing, layout.missing);
  if (layout.kind == DesignKind::randomized_blocks) {
    pattern.parameters =
        blocks.per_site > 0
            ? say("{design}, in {count, plural, one {# complete block} other {# complete blocks}} at each of {sites}",
                  pattern.parameters, blocks.per_site, blocks.sites)
            : say("{design}, in {count, plural, one {# complete block} other {# complete blocks}}", pattern.parameters,
                  blocks.runs.classes);
    return pattern;
  }
  if (!is_hierarchy(plots.blocks)) {
    const bool is_square = layout.kind != DesignKind::row_column && layout.kind != DesignKind::augmented;
    pattern.parameters = is_square ? say("{design}, in a {square}", pattern.parameters, layout.name)
                                   : say("{design}, in a row-column layout", pattern.parameters);
    return pattern;
  }
  pattern.parameters =
      blocks.per_site > 0
          ? say("{design}, in {count, plural, one {# block} other {# blocks}} of {size} at each of {sites}",
                pattern.parameters, blocks.per_site, sizes_of(blocks.runs), blocks.sites)
          : say("{design}, in {count, plural, one {# block} other {# blocks}} of {size}", pattern.parameters,
                blocks.runs.classes, sizes_of(blocks.runs));
  std::optional<Factor> replicates;
  if (plots.blocks.size() == 2 && plots.blocks[0].columns.size() == 1) {
    replicates = as_factor(column_named(table, plots.blocks[0].name), plots.rows);
  }
  if (pattern.kind != DesignKind::factorial && pattern.kind != DesignKind::fraction) return pattern;
  for (Message& sentence : confounding_of(plots.factors, blocks.runs, replicates))
    pattern.details.push_back(std::move(sentence));
  return pattern;
}

DesignPattern mixture_pattern(const PlotTable& plots, const Model& model) {
  Partition blends = whole(static_cast<int>(plots.rows.size()));
  std::vector<const Factor*> others;
  for (const Factor& factor : plots.factors) {
    if (has(model.mixture, factor.name)) {
      blends = cross(blends, factor.runs);
    } else {
      others.push_back(&factor);
    }
  }
  Message parameters = say("{blends, number} blends of {ingredients}, in {runs, number} runs", blends.classes,
                           and_list(model.mixture), plots.rows.size());
  if (!others.empty()) parameters = say("{design}, with {factors}", parameters, with_levels(others));
  std::vector<const NamedGrouping*> blocks;
  for (const NamedGrouping& grouping : plots.blocks) blocks.push_back(&grouping);
  return {DesignKind::mixture, say("Design for a mixture"), within_blocks(parameters, blocks)};
}

/// Empty unless each run of the control factors was made under all of the conditions of noise, or nearly.
std::optional<DesignPattern> outer_array_pattern(const PlotTable& plots, const Model& model) {
  std::array<Partition, 2> arrays{whole(static_cast<int>(plots.rows.size())),
                                  whole(static_cast<int>(plots.rows.size()))};
  std::array<std::vector<std::string>, 2> names;
  for (const Factor& factor : plots.factors) {
    const bool is_noise = has(model.noise, factor.name);
    arrays[is_noise] = cross(arrays[is_noise], factor.runs);
    names[is_noise].push_back(factor.name);
  }
  const int cells = arrays[0].classes * arrays[1].classes;
  if (names[0].empty() || names[1].empty() || plots.treatments.classes < 0.9 * cells) return {};
  return DesignPattern{
      DesignKind::factorial,
      say("Inner and outer arrays"),
      say("{runs, number} settings of {controls}, each under {conditions, number} conditions of {noise}",
          arrays[0].classes, and_list(names[0]), arrays[1].classes, and_list(names[1])),
      {},
      cells - plots.treatments.classes};
}

DesignPattern pattern_of(const Table& table, const Model& model) {
  PlotTable plots = plots_of(table, model);
  if (!model.mixture.empty()) return mixture_pattern(plots, model);
  if (const std::optional<DesignPattern> crossed = outer_array_pattern(plots, model)) return *crossed;
  if (const std::optional<DesignPattern> nested = nested_pattern(plots)) return *nested;
  merge_samples(plots);
  const bool has_slopes =
      std::ranges::any_of(plots.factors, [&](const Factor& factor) { return has(model.numeric, factor.name); });
  // Not prose: words that are recognised in the data.
  const Message what = plots.factors.size() == 1 && !has_word(plots.factors[0].name, " treatment treatments ")
                           ? counted_levels(plots.treatments.classes, plots.factors[0].name)
                           : say("{count, plural, one {# treatment} other {# treatments}}", plots.treatments.classes);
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
    if (pattern.kind == DesignKind::randomized_blocks && is_followed_in_time(plots))
      pattern.name = say("Repeated measures");
  }
  if (!plots.samples.empty()) pattern.parameters = say("{design}, with {samples}", pattern.parameters, plots.samples);
  pattern.presumes_replicates = plots.blocks.empty() && plots.samples.empty() && !plots.factors.empty() &&
                                3 * static_cast<std::size_t>(plots.treatments.classes) <= 2 * plots.rows.size();
  return pattern;
}

/// The model's layout alone. A covariate may stand among the treatments, as in log(baseline), but it is no factor.
Model layout_of(const Model& model) {
  Model layout{.treatments = model.treatments,
               .blocks = model.blocks,
               .numeric = model.numeric,
               .orders = model.orders,
               .mixture = model.mixture,
               .noise = model.noise};
  // Random sites are a term of the treatments and not of the blocks, which still lie within them.
  const Formula blocks = parse_formula(model.blocks);
  for (const std::string& name : formula_columns(blocks)) {
    if (has(model.random, name) && is_site(meaning_of(name)) && !stands_alone(blocks, name))
      layout.blocks = sum_of({formula_name(name), layout.blocks});
  }
  const auto is_covariate = [&](const std::string& name) { return has(model.covariates, name); };
  std::vector<std::string> factors = formula_columns(parse_formula(model.treatments));
  if (std::erase_if(factors, is_covariate) == 0) return layout;
  std::erase_if(layout.numeric, is_covariate);
  for (std::string& name : factors) name = formula_name(name);
  layout.treatments = sum_of(factors);
  return layout;
}

/// The pattern with the factors that the model leaves out, if they and its own form a regular design together.
std::optional<DesignPattern> pattern_with(const Table& table, Model layout, const std::vector<std::string>& left_out) {
  if (left_out.empty()) return {};
  const std::vector<std::string> applied = formula_columns(parse_formula(layout.treatments));
  std::vector<std::string> factors;
  for (const Column& column : table.columns) {
    if (has(applied, column.name) || has(left_out, column.name)) factors.push_back(formula_name(column.name));
  }
  layout.treatments = sum_of(factors);
  try {
    DesignPattern pattern = pattern_of(table, layout);
    return pattern.is_regular ? std::optional(std::move(pattern)) : std::nullopt;
  } catch (const Error&) {
    // With them the design is past a limit, so it is named as it is fitted.
    return {};
  }
}

DesignPattern pattern_of_gauge(const Table& table, const Model& layout, const GaugeColumns& columns) {
  const Frame frame = make_frame(table, layout);
  const Factor parts = factor_of(frame, column_named(table, columns.parts));
  if (columns.operators.empty()) return gauge_pattern(parts, nullptr, false);
  const Factor operators = factor_of(frame, column_named(table, columns.operators));
  return gauge_pattern(parts, &operators, columns.is_nested);
}

Messages departures_of(const Model& model, int missing, int set_aside) {
  Messages found;
  if (missing > set_aside)
    found.push_back(say("{count, plural, one {# run is} other {# runs are}} missing.", missing - set_aside));
  if (set_aside > 0) found.push_back(say("{count, plural, one {# run is} other {# runs are}} set aside.", set_aside));
  if (!model.covariates.empty())
    found.push_back(say("The results are adjusted for {covariates}.", and_list(model.covariates)));
  return found;
}

}  // namespace

DesignName name_design(const Table& table, const Model& model, const std::vector<std::string>& unused,
                       const std::vector<std::string>& gauge) {
  Model layout = layout_of(with_ingredients(table, model));
  const Column* response = find_column(table, model.response);
  std::vector<const Column*> labels;
  for (const std::string* formula : {&layout.treatments, &layout.blocks}) {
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
  const std::optional<GaugeColumns> gauged = gauge_of(table, model, gauge);
  const LeftOut left_out = gauged ? LeftOut{} : left_out_of(table, model, unused);
  const std::optional<DesignPattern> as_run =
      gauged ? pattern_of_gauge(table, layout, *gauged) : pattern_with(table, layout, left_out.factors);
  DesignPattern pattern = as_run ? *as_run : pattern_of(table, layout);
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
      pattern.details.emplace_back(say("Too few results are in to compare the treatments."));
    }
  }
  const auto has_result = [&](int row) { return !response || !response->cells[row].empty(); };
  const int set_aside = std::min(pattern.missing, static_cast<int>(std::ranges::count_if(lost, has_result)));
  return {.kind = pattern.kind,
          .name = pattern.name,
          .parameters = pattern.parameters,
          .description = say("{name}: {parameters}.", pattern.name, pattern.parameters),
          .departures = departures_of(model, pattern.missing, set_aside),
          .details = pattern.details,
          .presumes_replicates = pattern.presumes_replicates,
          .unused_blocks = left_out.blocks,
          .slips = lone_block_labels(table, model),
          .missing = pattern.missing};
}

}  // namespace runsheet
