#include <algorithm>
#include <cmath>

#include "runsheet/algebra/cholesky.hpp"
#include "runsheet/core/text.hpp"
#include "runsheet/critique/check.hpp"
#include "runsheet/stats/distributions.hpp"

/// Simpler readings of the interactions that the model has: a few odd combinations, one cell, one line, or the effect
/// of one factor at each level of the other.
namespace runsheet {
namespace {

constexpr int most_read_cells = 120;
constexpr int most_read_terms = 3;
constexpr int most_tabled_terms = 60;
/// Of the variation among the cells, for a few of them to stand for it all.
constexpr double least_odd_share = 0.75;

/// A term's adjusted means, the first factor changing fastest. A slope is taken at its two ends.
struct CellTable {
  int term = 0;
  std::vector<const Classifier*> factors;
  std::vector<int> sizes;
  Estimates means;
  Matrix covariance;  ///< Per unit of the stratum's error variance.

  int cells() const { return means.size(); }
  int level(int cell, int factor) const {
    for (int before = 0; before < factor; ++before) cell /= sizes[before];
    return cell % sizes[factor];
  }
  /// As the classifier numbers it.
  int own_level(int factor, int level) const {
    return level + 1 == sizes[factor] ? factors[factor]->units.classes - 1 : level;
  }
  std::string label(int factor, int level) const { return level_name(*factors[factor], own_level(factor, level)); }
  double mean(int cell) const { return *means.at(cell).value; }
};

std::optional<CellTable> cell_table(const Subject& subject, const StrataFit& fit, int term) {
  const Frame& frame = subject.frame();
  CellTable table{term};
  int cells = 1;
  for (const int variable : frame.terms[term].variables) {
    const auto factor = std::ranges::find(subject.classifiers, variable, &Classifier::variable);
    if (factor == subject.classifiers.end() || has(frame.model.random, factor->name)) return {};
    table.factors.push_back(&*factor);
    table.sizes.push_back(frame.variables[variable].numeric ? 2 : factor->units.classes);
    cells *= table.sizes.back();
    if (cells > most_read_cells) return {};
  }
  std::vector<LinearFunction> functions(cells);
  for (int cell = 0; cell < cells; ++cell) {
    for (int i = 0; i < table.factors.size(); ++i) {
      const int variable = table.factors[i]->variable;
      const double level = table.level(cell, i);
      functions[cell].push_back({variable, {{frame.variables[variable].numeric ? 2 * level - 1 : level, 1}}});
    }
  }
  table.means = fit.estimate(functions);
  for (int cell = 0; cell < cells; ++cell) {
    if (!table.means.at(cell).value) return {};
  }
  table.covariance = Matrix(cells, cells);
  for (const Estimates::Source& source : table.means.sources) {
    if (source.stratum == subject.stratum) table.covariance.cells = source.unscaled;
  }
  return table;
}

/// Some contrasts among the cells, made independent and of unit variance, so that sums of squares are plain ones.
class CellContrasts {
 public:
  /// `contrasts` has a column for each.
  CellContrasts(const CellTable& table, const Matrix& contrasts)
      : of_cells_(
            cholesky(cross_product(contrasts, product(table.covariance, contrasts))).forward(transposed(contrasts))) {
    const Variate values = product(of_cells_, Matrix(table.means.offsets)).cells;
    all_ = Residuals([](const Variate& same) { return same; }, Variate(values.size(), 1), of_cells_.rows, {}, values);
  }

  Gain whole() const { return {all_.ss(), all_.df()}; }

  /// What is explained when each of these cells may take any value.
  Gain of(const std::vector<int>& cells) const {
    std::vector<Variate> variates;
    for (const int cell : cells) variates.emplace_back(of_cells_.column(cell).begin(), of_cells_.column(cell).end());
    return all_.gain(variates);
  }

 private:
  Matrix of_cells_;
  Residuals all_;
};

/// Products of the differences from each factor's first level.
Matrix interaction_contrasts(const CellTable& table) {
  std::vector<int> corners;
  for (int cell = 0; cell < table.cells(); ++cell) {
    bool is_inner = true;
    for (int i = 0; i < table.sizes.size(); ++i) is_inner &= table.level(cell, i) > 0;
    if (is_inner) corners.push_back(cell);
  }
  Matrix contrasts(table.cells(), static_cast<int>(corners.size()));
  for (int column = 0; column < contrasts.columns; ++column) {
    for (int cell = 0; cell < table.cells(); ++cell) {
      double& weight = contrasts(cell, column) = 1;
      for (int i = 0; i < table.sizes.size(); ++i) {
        weight *= (table.level(cell, i) == table.level(corners[column], i)) - (table.level(cell, i) == 0);
      }
    }
  }
  return contrasts;
}

double p_against_error(const Subject& subject, Gain gain) {
  if (gain.df <= 0) return 1;
  const bool is_outside = subject.frame().model.error && subject.is_lowest();
  const StratumError own{1.0 * subject.mended.df(), subject.mended.ss() / subject.mended.df()};
  const StratumError error = is_outside ? subject.fit->error(subject.stratum) : subject.unselected.value_or(own);
  const double variance = is_outside ? *error.variance : std::max(*error.variance, subject.least_variance());
  return f_upper(std::max(gain.ss, 0.0) / gain.df / variance, gain.df, error.df);
}

bool explains_all(const Subject& subject, Gain part, Gain all) {
  return part.df < all.df && p_against_error(subject, {all.ss - part.ss, all.df - part.df}) >= hint_level;
}

std::string cell_name(const CellTable& table, int cell) {
  std::vector<std::string> parts;
  for (int i = 0; i < table.sizes.size(); ++i) parts.push_back(table.label(i, table.level(cell, i)));
  return list_in_words(parts);
}

std::vector<int> cell_rows(const Subject& subject, const CellTable& table, const std::vector<int>& cells) {
  std::vector<int> units;
  for (int unit = 0; unit < subject.count(); ++unit) {
    for (const int cell : cells) {
      bool is_in = true;
      for (int i = 0; i < table.sizes.size(); ++i) {
        is_in &= table.factors[i]->units.of[unit] == table.own_level(i, table.level(cell, i));
      }
      if (is_in) units.push_back(unit);
    }
  }
  return rows_of(subject, units);
}

/// The factor `across` runs across the page, and there is a line for each combination of the others.
Finding reading_of(const Subject& subject, const CellTable& table, int across, const std::vector<int>& marked) {
  Evidence lines{EvidenceShape::lines, "The adjusted means", table.factors[across]->name,
                 text("Mean ", response_name(subject))};
  for (int level = 0; level < table.sizes[across]; ++level) {
    lines.levels.push_back(table.factors[across]->levels[table.own_level(across, level)]);
  }
  for (int i = 0; i < table.sizes.size(); ++i) {
    if (i != across) lines.by += (lines.by.empty() ? "" : ", ") + table.factors[i]->name;
  }
  for (int cell = 0; cell < table.cells(); ++cell) {
    std::vector<std::string> parts;
    for (int i = 0; i < table.sizes.size(); ++i) {
      if (i != across) parts.push_back(table.factors[i]->levels[table.own_level(i, table.level(cell, i))]);
    }
    const std::string name = join(parts, ", ");
    if (!has(lines.series, name)) lines.series.push_back(name);
    const auto series = static_cast<double>(std::ranges::find(lines.series, name) - lines.series.begin());
    lines.points.push_back({1.0 * table.level(cell, across), table.mean(cell), series, has(marked, cell)});
  }
  return {.rows = cell_rows(subject, table, marked), .evidence = std::move(lines)};
}

/// At most a quarter of the cells, and at most two, differ from all the others.
std::optional<Finding> odd_combinations(const Subject& subject, const CellTable& table, double tables) {
  if (table.means.sources.size() > 1) return {};
  Matrix differences(table.cells(), table.cells() - 1);
  for (int cell = 1; cell < table.cells(); ++cell) {
    differences(0, cell - 1) = -1;
    differences(cell, cell - 1) = 1;
  }
  const CellContrasts contrasts(table, differences);
  std::vector<int> odd;
  while (odd.size() < std::min(2, table.cells() / 4)) {
    const auto with = [&](int cell) {
      std::vector<int> cells = odd;
      cells.push_back(cell);
      return contrasts.of(cells).ss;
    };
    odd.push_back(std::ranges::max(indices(0, table.cells()), {}, with));
    const Gain gain = contrasts.of(odd);
    if (gain.ss < least_odd_share * contrasts.whole().ss || !explains_all(subject, gain, contrasts.whole())) continue;
    const double choices = odd.size() == 1 ? table.cells() : table.cells() * (table.cells() - 1) / 2.0;
    if (subject.is_pruned && tables * choices * p_against_error(subject, gain) >= hint_level) continue;
    double others = 0;
    for (int cell = 0; cell < table.cells(); ++cell) {
      if (!has(odd, cell)) others += table.mean(cell) / static_cast<double>(table.cells() - odd.size());
    }
    std::vector<std::string> parts;
    for (const int cell : odd) parts.push_back(text(brief(table.mean(cell), 4), " with ", cell_name(table, cell)));
    Finding finding = reading_of(subject, table, 0, odd);
    finding.kind = FindingKind::one_combination_differs;
    finding.title = odd.size() == 1 ? "One combination differs from the rest" : "Two combinations differ from the rest";
    finding.message =
        text("The mean ", response_name(subject), " is ", join(parts, ", and "), ". The other ",
             table.cells() - odd.size(), " combinations average ", brief(others, 4),
             " and do not clearly differ. That says more simply what the effects and their interaction say.");
    return finding;
  }
  return {};
}

/// The interaction of two factors lies in one cell, or in one line. `tables` is how many are searched.
std::optional<Finding> confined_interaction(const Subject& subject, const CellTable& table, double tables) {
  const CellContrasts contrasts(table, interaction_contrasts(table));
  const auto share = [&](Gain gain) {
    return text(" holds ", brief(100 * gain.ss / contrasts.whole().ss, 2), "% of the interaction of ",
                table.factors[0]->name, " and ", table.factors[1]->name,
                ", and the rest of it is no larger than error.");
  };
  const auto stands = [&](Gain gain, int places) {
    return allowing_for(places * tables, p_against_error(subject, gain)) < hint_level &&
           explains_all(subject, gain, contrasts.whole());
  };
  std::optional<Finding> best;
  double best_p = 1;
  if (std::ranges::min(table.sizes) > 2) {
    const int cell = std::ranges::max(indices(0, table.cells()), {}, [&](int each) { return contrasts.of({each}).ss; });
    if (const Gain gain = contrasts.of({cell}); stands(gain, table.cells())) {
      best = reading_of(subject, table, 0, {cell});
      best->kind = FindingKind::one_cell_interaction;
      best->title = "An interaction lies in one cell";
      best->message = text("The cell with ", cell_name(table, cell), share(gain));
      best_p = table.cells() * p_against_error(subject, gain);
    }
  }
  const int lines = (table.sizes[0] > 2 ? table.sizes[0] : 0) + (table.sizes[1] > 2 ? table.sizes[1] : 0);
  for (const int factor : {0, 1}) {
    for (int level = 0; level < table.sizes[factor] && table.sizes[factor] > 2; ++level) {
      std::vector<int> cells = indices(0, table.cells());
      std::erase_if(cells, [&](int cell) { return table.level(cell, factor) != level; });
      const Gain gain = contrasts.of(cells);
      if (!stands(gain, lines) || lines * p_against_error(subject, gain) >= best_p) continue;
      best = reading_of(subject, table, 1 - factor, cells);
      best->kind = FindingKind::line_interaction;
      best->title = text("An interaction lies in one level of ", table.factors[factor]->name);
      best->message = text("The line with ", table.label(factor, level), share(gain));
      best_p = lines * p_against_error(subject, gain);
    }
  }
  if (best) best->p = best_p * tables;
  return best;
}

/// In a 2 x 2 table, an interaction of at least a third of either main effect.
std::optional<Finding> large_interaction(const Subject& subject, const CellTable& table) {
  const std::vector<double>& m = table.means.offsets;
  const std::vector<double> effects{m[1] + m[3] - m[0] - m[2], m[2] + m[3] - m[0] - m[1]};
  const double interaction = m[0] + m[3] - m[1] - m[2];
  const int factor = std::abs(effects[0]) <= std::abs(effects[1]) ? 0 : 1;
  if (3 * std::abs(interaction) < std::abs(effects[factor])) return {};
  const auto simple = [&](int level) {
    return text(brief((effects[factor] + (2 * level - 1) * interaction) / 2), " with ", table.label(1 - factor, level));
  };
  Finding finding = reading_of(subject, table, factor, {});
  finding.kind = FindingKind::large_interaction;
  finding.title = text("The main effect of ", table.factors[factor]->name, " is a poor summary");
  finding.message = text("Going from ", table.label(factor, 0), " to ", table.label(factor, 1), " changes ",
                         response_name(subject), " by ", simple(0), ", but by ", simple(1), ". Report the two apart.");
  return finding;
}

}  // namespace

Verdict check_fitted_interactions(Subject& subject) {
  const Frame& frame = subject.frame();
  std::vector<int> terms = subject.terms;
  std::erase_if(terms, [&](int term) {
    const std::size_t order = frame.terms[term].variables.size();
    return order < 2 || order > 3 || subject.fit->stratum_of(term) != subject.stratum;
  });
  if (terms.empty()) return no_meaning();
  if (subject.mended.df() == 0 && !(frame.model.error && subject.is_lowest())) return hindered(too_few_residuals);
  if (terms.size() > most_tabled_terms) return hindered(too_many_cells);

  const StrataFit fit = subject.fit->with_response(subject.run_values());
  std::vector<std::pair<double, CellTable>> tables;
  for (const int term : terms) {
    std::optional<CellTable> table = cell_table(subject, fit, term);
    if (!table) continue;
    const double p =
        allowing_for(static_cast<double>(terms.size()),
                     p_against_error(subject, CellContrasts(*table, interaction_contrasts(*table)).whole()));
    tables.emplace_back(p, std::move(*table));
  }
  // A table of three factors first, since it may account for the interactions of its pairs.
  std::ranges::stable_sort(tables, {}, [](const auto& each) { return each.first - 2.0 * each.second.sizes.size(); });
  Verdict verdict;
  std::vector<int> explained;
  int read = 0;
  for (const auto& [p, table] : tables) {
    const Component& variables = frame.terms[table.term].variables;
    if (read == most_read_terms) break;
    if (std::ranges::all_of(variables, [&](int variable) { return has(explained, variable); })) continue;
    // A working equation has picked its interactions from all those of the model.
    const auto is_alike = [&](const Term& term) { return term.variables.size() == variables.size(); };
    const auto kept = static_cast<double>(terms.size());
    const double searched =
        subject.is_pruned ? std::max<double>(kept, std::ranges::count_if(frame.terms, is_alike)) : kept;
    std::vector<std::optional<Finding>> readings(1);
    if (p < hint_level) readings[0] = odd_combinations(subject, table, searched);
    if (readings[0] && variables.size() == 3) explained = variables;
    if (const double own = p * searched / kept; table.cells() == 4 && own < hint_level) {
      if (readings.emplace_back(large_interaction(subject, table))) readings.back()->p = own;
    }
    if (table.cells() > 4 && variables.size() == 2 && !readings[0]) {
      readings.push_back(confined_interaction(subject, table, searched));
    }
    std::erase_if(readings, [](const auto& reading) { return !reading; });
    read += !readings.empty();
    if (readings.size() > 1) readings[1]->evidence = {};
    for (std::optional<Finding>& reading : readings) {
      reading->p = reading->p.value_or(p);
      verdict.findings.push_back(std::move(*reading));
    }
  }
  return verdict;
}

}  // namespace runsheet
