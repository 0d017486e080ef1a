#include "runsheet/infer/series/stability.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <map>

#include "runsheet/algebra/cholesky.hpp"
#include "runsheet/algebra/eigenvalues.hpp"
#include "runsheet/core/error.hpp"
#include "runsheet/core/limits.hpp"
#include "runsheet/infer/means/mean_set.hpp"
#include "runsheet/infer/series/sites.hpp"
#include "runsheet/model/errors.hpp"
#include "runsheet/stats/distributions.hpp"

namespace runsheet {
namespace {

/// Entries down and sites across.
struct CellMeans {
  Matrix means;
  Matrix known;  ///< 1 where there is a mean, and otherwise 0.
  double reciprocal_runs = 0;
};

CellMeans cell_means(const Analysis& analysis, const Series& series, const Factor& entries) {
  std::map<std::string, int> places;
  for (int place = 0; const std::string& level : entries.levels) places[level] = place++;
  CellMeans table{Matrix(entries.runs.classes, series.sites.runs.classes)};
  table.known = table.means;
  Model model = series.within;
  model.random.clear();
  model.variance_by.clear();
  for (int site = 0; site < table.means.columns; ++site) {
    try {
      const MeanSet set = choose_means(analysis_at(analysis, series, site, model, {}), series.term);
      const std::vector<PlainMean> plain = plain_means(set);
      for (int i = 0; const Estimate& mean : set.fit->estimate_each(mean_functions(set))) {
        if (const auto place = places.find(set.label(i)); mean.value && place != places.end()) {
          table.means(place->second, site) = *mean.value;
          table.known(place->second, site) = 1;
          table.reciprocal_runs += 1 / plain[i].runs;
        }
        ++i;
      }
    } catch (const Error& error) {
      throw Error(sentences({say("{site} cannot be analysed by itself.", series.sites.levels[site]), error.message()}));
    }
  }
  return table;
}

/// The least-squares effects of the sites, about their average, once the entries' are taken out.
std::vector<double> site_effects(const CellMeans& table) {
  const int sites = table.means.columns;
  Matrix information(sites, sites);
  Matrix totals(sites, 1);
  const Matrix known = transposed(table.known);
  const Matrix means = transposed(table.means);
  for (int entry = 0; entry < known.columns; ++entry) {
    const double count = std::max(1.0, sum_of_squares(known.column(entry)));
    const double mean = dot(known.column(entry), means.column(entry)) / count;
    for (int j = 0; j < sites; ++j) {
      if (known(j, entry) == 0) continue;
      totals(j, 0) += means(j, entry) - mean;
      for (int i = 0; i < sites; ++i) information(i, j) += (i == j) - known(i, entry) / count;
    }
  }
  const Cholesky factored = cholesky(information);
  if (factored.rank() < sites - 1)
    throw Error(say("Some sites share no entry with the rest, so they cannot be set in one table. Leave them out."));
  std::vector<double> effects = factored.solve(totals).cells;
  const double average = dot(effects, std::vector(sites, 1.0 / sites));
  for (double& effect : effects) effect -= average;
  return effects;
}

/// Sets the entry's row of the interaction.
EntryStability stability_of(const CellMeans& table, int entry, const std::vector<double>& effects,
                            Matrix& interaction) {
  std::vector<int> sites = indices(0, table.means.columns);
  std::erase_if(sites, [&](int site) { return table.known(entry, site) == 0; });
  EntryStability own{.sites = static_cast<int>(sites.size())};
  double centre = 0;
  for (const int site : sites) {
    own.mean += (table.means(entry, site) - effects[site]) / own.sites;
    centre += effects[site] / own.sites;
  }
  double spread = 0;
  double products = 0;
  for (const int site : sites) {
    const double left = interaction(entry, site) = table.means(entry, site) - effects[site] - own.mean;
    own.ecovalence += left * left;
    spread += std::pow(effects[site] - centre, 2);
    products += left * (effects[site] - centre);
  }
  if (own.sites < 3 || !(spread > 1e-20 * own.mean * own.mean)) return own;
  own.slope = 1 + products / spread;
  own.deviation = std::max(0.0, own.ecovalence - products * products / spread) / (own.sites - 2);
  own.slope_se = std::sqrt(*own.deviation / spread);
  return own;
}

/// Gives the squares of the singular values too.
Biplot biplot_of(const Matrix& table, const Factor& entries, const Factor& sites, std::vector<double>& squares) {
  const Spectrum spectrum = symmetric_spectrum(gram(table));
  const Matrix scores = product(table, spectrum.vectors);
  const double total = sum_of_squares(table.cells);
  squares = spectrum.values;
  std::erase_if(squares, [&](double square) { return !(square > 1e-12 * total); });
  Biplot plot;
  if (squares.size() < 2) return plot;
  const std::array roots{std::pow(squares[0], 0.25), std::pow(squares[1], 0.25)};
  for (int i = 0; i < table.rows; ++i)
    plot.entries.push_back({entries.levels[i], scores(i, 0) / roots[0], scores(i, 1) / roots[1]});
  for (int j = 0; j < table.columns; ++j)
    plot.sites.push_back({sites.levels[j], spectrum.vectors(j, 0) * roots[0], spectrum.vectors(j, 1) * roots[1]});
  plot.shares = {squares[0] / total, squares[1] / total};
  return plot;
}

MeanSquare pooled_error(const Sites& sites) {
  MeanSquare pooled;
  for (const SiteError& site : sites.sites) {
    pooled.df += site.df;
    pooled.ms += site.df * site.error_ms.value_or(0);
  }
  return {pooled.df > 0 ? pooled.ms / pooled.df : 0, pooled.df};
}

}  // namespace

Stability study_stability(const Analysis& analysis, const std::string& sites) {
  const Series series = series_by(analysis, sites);
  limits::require(limits::series_sites, series.sites.runs.classes, say("Choose the column that names the sites."));
  std::vector<std::string> columns;
  for (const Atom& atom : series.term.atoms()) columns.push_back(atom.column);
  const Factor entries = combined_factor(*analysis.table, analysis.frame(), columns);
  const CellMeans table = cell_means(analysis, series, entries);
  const std::vector<double> effects = site_effects(table);
  const double cells = sum_of_squares(table.known.cells);
  Stability result{sites, series.term};
  result.gaps = static_cast<int>(static_cast<double>(table.known.cells.size()) - cells);

  Matrix interaction(table.means.rows, table.means.columns);
  double average = 0;
  for (int entry = 0; entry < interaction.rows; ++entry) {
    EntryStability& own = result.entries.emplace_back(stability_of(table, entry, effects, interaction));
    own.level = entries.levels[entry];
    if (own.sites == 0) {
      throw Error(say("No site can estimate the mean of {level}. Set its runs aside.", own.level));
    }
    average += own.mean / interaction.rows;
  }
  const double total = sum_of_squares(interaction.cells);
  for (EntryStability& own : result.entries) own.ecovalence_share = total > 0 ? own.ecovalence / total : 0;

  std::vector<double> squares;
  result.ammi_biplot = biplot_of(interaction, entries, series.sites, squares);
  const MeanSquare error = result.gaps == 0 ? pooled_error(compare_sites(analysis, sites)) : MeanSquare{};
  for (int axis = 1; const double square : squares) {
    AmmiAxis& own = result.ammi.emplace_back(AmmiAxis{axis, interaction.rows + interaction.columns - 1 - 2 * axis,
                                                      square * cells / table.reciprocal_runs, square / total});
    if (error.ms > 0) own.p = f_upper(*(own.f = own.ss / own.df / error.ms), own.df, error.df);
    ++axis;
  }
  for (int site = 0; site < interaction.columns; ++site) {
    for (int entry = 0; entry < interaction.rows; ++entry)
      interaction(entry, site) += result.entries[entry].mean - average;
  }
  result.gge_biplot = biplot_of(interaction, entries, series.sites, squares);
  return result;
}

}  // namespace runsheet
