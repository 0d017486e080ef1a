#include "runsheet/infer/series/sites.hpp"

#include <algorithm>
#include <cmath>

#include "runsheet/core/error.hpp"
#include "runsheet/core/limits.hpp"
#include "runsheet/core/text.hpp"
#include "runsheet/infer/overview.hpp"
#include "runsheet/infer/variance/fit_summary.hpp"
#include "runsheet/model/errors.hpp"
#include "runsheet/model/formula/main_effects.hpp"
#include "runsheet/read/vocabulary.hpp"

namespace runsheet {
namespace {

Model model_within(Model model, const std::string& column) {
  const std::vector<std::string> columns = columns_in(model);
  model.treatments = formula_within(model.treatments, column);
  model.blocks = formula_within(model.blocks, column);
  std::erase(model.random, column);
  std::erase_if(model.pooled, [&](const std::string& term) {
    return std::ranges::count(read_term(term, columns), column, &Atom::column) > 0;
  });
  return model;
}

SiteError site_error(const Analysis& whole, const Series& series, int place) {
  SiteError site{series.sites.levels[place], static_cast<int>(series.rows[place].size())};
  Model model = with_plain_errors(series.within);
  model.random.clear();
  try {
    const Analysis own = analysis_at(whole, series, place, model, Method::fixed);
    const Overview found = overview(own);
    site.mean = found.mean;
    site.df = found.anova.strata.back().error_df;
    site.error_ms = found.anova.strata.back().error_ms;
    if (site.error_ms) site.cv = stratum_spreads(own.strata()).back().cv;
    const auto first = std::ranges::find(found.terms, false, &TermSummary::covariate);
    if (first == found.terms.end()) return site;
    site.f = found.anova.row(first->stratum, first->name).f;
    site.p = found.anova.row(first->stratum, first->name).p;
  } catch (const Error& error) {
    site.problem = error.message();
  }
  return site;
}

std::vector<MeanSquare> site_squares(const std::vector<SiteError>& sites) {
  std::vector<MeanSquare> squares;
  for (const SiteError& site : sites) {
    if (site.error_ms.value_or(0) > 0) squares.push_back({*site.error_ms, 1.0 * site.df});
  }
  return squares;
}

bool is_named_as_site(const std::string& column) {
  const Meaning meaning = meaning_of(column);
  return is_site(meaning) || meaning.nuance == Nuance::trial;
}

}  // namespace

std::vector<std::string> site_columns(const Analysis& analysis, bool may_be_unreplicated) {
  const Frame& frame = analysis.frame();
  if (!has_normal_runs(*analysis.fit)) return {};
  const Formula blocks = parse_formula(frame.model.blocks);
  std::vector<std::string> names;
  for (const std::string& column : formula_columns(blocks)) {
    // The labels of a column that is only nested start again in each block, and join nothing across them.
    if (stands_alone(blocks, column) || is_named_as_site(column)) names.push_back(column);
  }
  for (const Variable& variable : frame.variables) {
    if (!variable.numeric && is_named_as_site(variable.column) && !has(names, variable.column))
      names.push_back(variable.column);
  }
  std::erase_if(names, [&](const std::string& name) {
    if (frame.errors.repeated && has(frame.errors.repeated->subjects.columns, name) && !is_named_as_site(name))
      return true;
    const Partition sites = as_factor(column_named(*analysis.table, name), frame.rows).runs;
    Partition cells = sites;
    for (const Variable& variable : frame.variables) {
      if (variable.numeric || variable.column == name || is_named_as_site(variable.column)) continue;
      if (link(sites, variable.factor.runs).classes > 1) return true;
      cells = cross(cells, variable.factor.runs);
    }
    return sites.classes < 2 || cells.classes == sites.classes ||
           (1.5 * cells.classes > frame.runs() && !(may_be_unreplicated && is_named_as_site(name)));
  });
  std::ranges::stable_partition(names, is_named_as_site);
  if (names.size() > 1 && is_named_as_site(names[1]))
    names.insert(names.begin(), name_term({{names[0]}, {names[1]}}, column_names(*analysis.table)));
  return names;
}

Series series_by(const Analysis& analysis, const std::string& term) {
  const Frame& frame = analysis.frame();
  if (!has_normal_runs(*analysis.fit)) analysis.require(Feature::strata);
  Series series{.within = frame.model};
  for (const Atom& atom : read_term(term, column_names(*analysis.table))) {
    series.columns.push_back(atom.column);
    series.within = model_within(series.within, atom.column);
  }
  series.within.excluded.clear();
  series.sites = combined_factor(*analysis.table, frame, series.columns);
  limits::require(limits::means, series.sites.runs.classes, say("Choose the column that names the sites."));
  if (series.within.treatments.empty() || series.sites.runs.classes < 2) {
    throw Error(
        say("\"{column}\" does not divide the runs into repeats of one trial. Choose the column that names the sites.",
            term));
  }
  const Formula treatments = parse_formula(series.within.treatments);
  if (treatments.terms.empty()) throw Error(say("A series needs treatments to compare. Add them to the model."));
  series.term = name_term(atoms_of(treatments, treatments.terms[0]), columns_in(series.within));
  series.rows.resize(series.sites.runs.classes);
  for (int run = 0; run < frame.runs(); ++run) series.rows[series.sites.runs.of[run]].push_back(frame.rows[run]);
  return series;
}

Analysis analysis_at(const Analysis& whole, const Series& series, int site, const Model& model,
                     std::optional<Method> method) {
  return whole.of(model, method, std::make_shared<Table>(select_rows(*whole.table, series.rows[site])));
}

Sites compare_sites(const Analysis& analysis, const std::string& term) {
  const Series series = series_by(analysis, term);
  Sites result{.column = term, .term = series.term, .fixed = series.within};
  for (int site = 0; site < series.sites.runs.classes; ++site)
    result.sites.push_back(site_error(analysis, series, site));
  result.bartlett = bartlett_test(site_squares(result.sites));

  const std::vector<std::string> names = formula_names(series.columns);
  result.fixed.treatments = crossing_of({crossing_of(names), series.within.treatments});
  result.fixed.blocks =
      series.within.blocks.empty() ? "" : interaction_of({interaction_of(names), series.within.blocks});
  result.random = result.fixed;
  result.random.random.insert(result.random.random.end(), series.columns.begin(), series.columns.end());
  return result;
}

}  // namespace runsheet
