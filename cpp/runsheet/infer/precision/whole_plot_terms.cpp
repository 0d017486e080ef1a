#include "runsheet/infer/precision/whole_plot_terms.hpp"

#include <algorithm>
#include <cmath>

#include "runsheet/algebra/cholesky.hpp"

namespace runsheet {
namespace {

constexpr std::size_t most_inflated_columns = 400;

using RunValues = std::vector<double>;

/// The products of the variables' contrasts, which sum to zero over the levels.
std::vector<RunValues> columns_of_term(const Frame& frame, const Term& term) {
  std::vector<RunValues> columns{RunValues(frame.runs(), 1)};
  for (const int index : term.variables) {
    const Variable& variable = frame.variables[index];
    std::vector<RunValues> longer;
    for (int level = 1; level < (variable.numeric ? 2 : variable.levels()) && longer.size() <= most_inflated_columns;
         ++level) {
      for (RunValues column : columns) {
        for (int run = 0; run < frame.runs(); ++run) {
          column[run] *= variable.numeric
                             ? std::pow(variable.coded[run], variable.power)
                             : (variable.factor.runs.of[run] == level) - (variable.factor.runs.of[run] == 0);
        }
        longer.push_back(std::move(column));
      }
    }
    columns = std::move(longer);
  }
  return columns;
}

/// Takes from each run the share of its whole plot's mean that leaves the errors independent.
void whiten_by_plots(RunValues& column, const Partition& plots, double variance_ratio) {
  const std::vector<int> sizes = class_sizes(plots);
  RunValues sums(plots.classes);
  for (std::size_t run = 0; run < column.size(); ++run) sums[plots.of[run]] += column[run];
  for (std::size_t run = 0; run < column.size(); ++run) {
    const int size = sizes[plots.of[run]];
    column[run] -= (1 - 1 / std::sqrt(1 + size * variance_ratio)) * sums[plots.of[run]] / size;
  }
}

bool is_constant_within(const Variable& variable, const Partition& plots) {
  if (!variable.numeric) return is_nested(plots, variable.factor.runs);
  RunValues last(plots.classes);
  for (std::size_t run = 0; run < plots.of.size(); ++run) last[plots.of[run]] = variable.coded[run];
  return std::ranges::equal(variable.coded, plots.of, [&](double value, int plot) { return value == last[plot]; });
}

}  // namespace

std::optional<WholePlotTerms> whole_plot_terms(const Strata& fit, double variance_ratio) {
  const Frame& frame = fit.frame();
  if (frame.blocks.size() != 1) return {};
  const Partition& plots = frame.blocks[0].runs;
  WholePlotTerms found{frame};
  std::vector<Term> others;
  found.frame.terms.clear();
  bool is_charged = false;
  for (int term = 0; term < std::ssize(frame.terms); ++term) {
    const bool is_whole = std::ranges::all_of(frame.terms[term].variables, [&](int variable) {
      return is_constant_within(frame.variables[variable], plots);
    });
    if (!is_whole && fit.stratum_of(term) != fit.units()) return {};
    (is_whole ? found.frame.terms : others).push_back(frame.terms[term]);
    is_charged |= !is_whole && fit.term_df(0, term) > 0;
  }
  if (!is_charged || found.frame.terms.empty()) return {};

  Matrix matrix(frame.runs(), 0);
  const auto add = [&](RunValues column) {
    whiten_by_plots(column, plots, variance_ratio);
    matrix.cells.insert(matrix.cells.end(), column.begin(), column.end());
    ++matrix.columns;
  };
  add(RunValues(frame.runs(), 1));
  std::vector<int> ends{1};
  for (const std::vector<Term>* terms : {&found.frame.terms, &others}) {
    for (const Term& term : *terms) {
      for (const RunValues& column : columns_of_term(frame, term)) add(column);
      if (matrix.columns > most_inflated_columns) return {};
      ends.push_back(matrix.columns);
    }
  }
  const Matrix information = gram(matrix);
  const Cholesky all = cholesky(information);
  if (all.rank() < matrix.columns) return {};
  const std::vector<int> own = indices(0, ends[found.frame.terms.size()]);
  const Matrix with_others = all.inverse();
  const Matrix alone = cholesky(pick(information, own, own)).inverse();
  for (std::size_t term = 0; term < found.frame.terms.size(); ++term) {
    double& inflation = found.inflation[found.frame.terms[term].name];
    for (int j = ends[term]; j < ends[term + 1]; ++j) inflation = std::max(inflation, with_others(j, j) / alone(j, j));
  }
  return found;
}

}  // namespace runsheet
