// The Wald test of each fixed term, with Kenward and Roger's adjustment or Satterthwaite's df.
#include <algorithm>

#include "runsheet/core/limits.hpp"
#include "runsheet/core/text.hpp"
#include "runsheet/fit/mixed/mixed_model.hpp"
#include "runsheet/fit/term_notes.hpp"

namespace runsheet {

std::string MixedModel::stratum_for(const Term& term) const {
  const Partition cells = cells_of(whole_frame_, term.variables);
  const bool has_slope =
      std::ranges::any_of(term.variables, [&](int variable) { return whole_frame_.variables[variable].numeric; });
  for (const Grouping& block : whole_frame_.blocks) {
    if (!has_slope && is_nested(block.runs, cells)) return block.name;
  }
  return units_stratum;
}

/// For contrasts whose covariance is the residual variance times the identity; `on_random` is Z' times their weights.
FTest MixedModel::test(const Matrix& whitened_totals, const Matrix& on_random) const {
  const int terms = equations_->terms();
  const int df = whitened_totals.rows;
  const std::vector<double>& ratios = equations_->ratios();
  std::vector<Matrix> parts;
  for (int a = 0; a < terms; ++a) {
    parts.push_back(rows_between(on_random, equations_->first_effect(a), equations_->first_effect(a + 1)));
  }
  // The traces are the same whichever way round the products are taken, so take the smaller way.
  const bool by_contrast = df < on_random.rows;
  for (Matrix& part : parts) part = by_contrast ? gram(part) : transposed(part);
  std::vector<double> traces(terms + 1);
  Matrix product_traces(terms + 1, terms + 1);
  traces[terms] = product_traces(terms, terms) = df;
  for (int a = 0; a < terms; ++a) {
    for (int i = 0; i < df && by_contrast; ++i) traces[a] += parts[a](i, i);
    if (!by_contrast) traces[a] = sum_of_squares(parts[a].cells);
    product_traces(a, terms) = traces[a];
    for (int b = 0; b < terms; ++b) {
      product_traces(a, b) =
          by_contrast ? dot(parts[a].cells, parts[b].cells) : sum_of_squares(cross_product(parts[a], parts[b]).cells);
      product_traces(a, terms) -= ratios[b] * product_traces(a, b);
    }
    product_traces(terms, a) = product_traces(a, terms);
    traces[terms] -= ratios[a] * traces[a];
    product_traces(terms, terms) -= ratios[a] * (traces[a] + product_traces(a, terms));
  }
  double wald = sum_of_squares(whitened_totals.cells);
  if (!adjustment_.cells.empty()) {
    Matrix inflated = quadratic_form(adjustment_, on_random);
    for (int i = 0; i < df; ++i) inflated(i, i) += 1;
    wald = sum_of_squares(cholesky(std::move(inflated)).forward(whitened_totals).cells);
  }
  return approximate_f(wald / equations_->residual_variance(), df, traces, product_traces, covariance_.cells,
                       !adjustment_.cells.empty());
}

Anova MixedModel::tests(SumsOfSquares kind) const {
  const double fixed = static_cast<double>(kept_.size()) + 1;
  limits::require(limits::multiplications,
                  structure_.term_count() * fixed * fixed * (fixed / 6 + equations_->effects() / 2.0 + 20),
                  say("Use the analysis by strata, or a model with fewer terms."));
  // The generalised least squares equations X'H^-1 X b = X'H^-1 y, and X'H^-1 Z.
  const int effects = equations_->effects();
  const int size = equations_->size();
  const Matrix between = equations_->products(0, effects, effects, size);
  Matrix shrunk(size, size - effects);
  const Matrix solved = equations_->solve_random(between);
  for (int j = 0; j < solved.columns; ++j) {
    for (int i = 0; i < effects; ++i) shrunk(i, j) = -solved(i, j);
    shrunk(effects + j, j) = 1;
  }
  const Matrix all = equations_->products_times(shrunk);
  const Matrix information = rows_between(all, effects, size);
  const Matrix with_random = transposed(rows_between(all, 0, effects));
  const Matrix totals = cross_product(shrunk, equations_->totals());

  const auto add_places = [&](std::vector<int>& places, const std::vector<int>& columns) {
    for (const int column : columns) {
      const auto found = std::ranges::lower_bound(kept_, column);
      if (found != kept_.end() && *found == column) places.push_back(1 + static_cast<int>(found - kept_.begin()));
    }
    return static_cast<int>(places.size());
  };
  Anova table{.total_df = whole_frame_.runs() - 1, .notes = notes_};
  for (int term = 0; term < structure_.term_count(); ++term) {
    if (structure_.is_merged(term)) continue;
    const Term& own = structure_.frame().terms[term];
    std::vector<int> order{0};
    const int first = add_places(order, matrix_.columns_of(structure_.adjusting_parts(term, kind)));
    const int end = add_places(order, matrix_.term_columns(term));
    AnovaRow& row = table.rows.emplace_back(
        AnovaRow{.stratum = stratum_for(own), .term = own.name, .aliases = structure_.aliases(term)});
    if (first == end) continue;
    // The columns are known to be independent, however little information large block variances leave on some.
    std::vector<double> scale;
    for (const int place : order) scale.push_back(1e-6 * information(place, place));
    const Cholesky factored = cholesky(pick(information, order, order), scale, {first, end});
    if (factored.rank() == factored.rank_ends[0]) continue;
    const auto own_rows = [&](const Matrix& right) {
      return rows_between(factored.forward(pick_rows(right, order)), factored.rank_ends[0], factored.rank());
    };
    const FTest found = test(own_rows(totals), transposed(own_rows(with_random)));
    row.df = found.df;
    row.f = found.f;
    row.p = found.p;
    row.error_df = found.error_df;
  }
  // Whoever left some runs out knows better why terms have lost df.
  if (has(whole_frame_.weights, 0.0)) return table;
  std::vector<LostDf> lost;
  auto row = table.rows.begin();
  for (int term = 0; term < structure_.term_count(); ++term) {
    if (structure_.is_merged(term)) continue;
    const int df = (row++)->df;
    if (has_lost_df(structure_, term, df)) lost.push_back({term, df});
  }
  for (Message& note : lost_df_notes(structure_, lost)) table.notes.push_back(std::move(note));
  return table;
}

Anova MixedModel::anova(SumsOfSquares kind) const {
  const bool needs_sum_coding = kind == SumsOfSquares::type3 && fixed_terms().size() > 1;
  if (!needs_sum_coding) return tests(kind);
  MixedModel recoded(whole_frame_, Coding::sum, known_residual_);
  recoded.settle();
  return recoded.tests(kind);
}

}  // namespace runsheet
