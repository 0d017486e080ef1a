// The Wald test of each fixed term, with Kenward and Roger's adjustment or Satterthwaite's df.
#include <algorithm>

#include "runsheet/algebra/cholesky.hpp"
#include "runsheet/core/limits.hpp"
#include "runsheet/core/random.hpp"
#include "runsheet/core/text.hpp"
#include "runsheet/fit/mixed/mixed_model.hpp"
#include "runsheet/fit/term_notes.hpp"
#include "runsheet/fit/wald_test.hpp"

namespace runsheet {

std::optional<FTest> MixedModel::test(const Hypothesis& hypothesis) const {
  const std::vector<int>& own = hypothesis.own;
  if (own.size() > most_exactly_traced_df) return test_by_probes(hypothesis);
  Matrix right(equations_->size(), static_cast<int>(own.size()));
  for (int j = 0; j < right.columns; ++j) right(own[j], j) = 1;
  const Matrix solved = equations_->without(hypothesis.left_out).solve(right);
  // The columns are known to be independent, however little information large block variances leave on some.
  std::vector<double> scale;
  for (int j = 0; j < right.columns; ++j) scale.push_back(1e-6 * solved(own[j], j));
  const Cholesky factored = cholesky(pick_rows(solved, own), scale);
  const int df = factored.rank();
  if (df == 0) return {};

  // These contrasts have the identity for their covariance.
  const Matrix white = transposed(factored.forward(transposed(solved)));
  Matrix values = cross_product(white, equations_->totals());
  if (doubt_->is_kenward_roger()) {
    Matrix inflated = doubt_->inflation(white);
    add_to(inflated, identity(df));
    values = cholesky(std::move(inflated)).forward(values);
  }
  return approximate_f(sum_of_squares(values.cells) / equations_->scale(), df,
                       traces_of(doubt_->derivatives(white, identity(df))), doubt_->covariance().cells,
                       doubt_->is_kenward_roger());
}

// The statistic is exact. The traces are Hutchinson's estimates, from a few random contrasts among those tested.
FTest MixedModel::test_by_probes(const Hypothesis& hypothesis) const {
  constexpr int probe_count = 16;
  std::vector<int> both = hypothesis.left_out;
  both.insert(both.end(), hypothesis.own.begin(), hypothesis.own.end());
  const MixedEquations::Reduced with = equations_->without(hypothesis.left_out);
  const MixedEquations::Reduced less = equations_->without(both);
  const auto gain_for = [&](const Matrix& right) {
    Matrix gain = with.solve(right);
    add_to(gain, less.solve(right), -1);
    return gain;
  };
  const auto size_of = [&](const Matrix& solved) {
    return dot(solved.cells, symmetric_times(equations_->entries(), solved).cells);
  };
  Random chance(1);
  Matrix signs(equations_->size(), probe_count);
  for (double& sign : signs.cells) sign = 2 * chance.below(2) - 1;
  const Matrix probes = gain_for(with.factored.from_white(signs));
  const auto df = static_cast<int>(hypothesis.own.size());
  const auto count = static_cast<int>(equations_->at().size());
  Matrix moved(static_cast<int>(probes.cells.size()), count);
  Matrix gains = moved;
  for (int i = 0; i < count; ++i) {
    const Matrix own = symmetric_times(doubt_->derivative(i), probes);
    std::ranges::copy(own.cells, &moved(0, i));
    std::ranges::copy(gain_for(own).cells, &gains(0, i));
  }
  DerivativeTraces traces{std::vector<double>(count), Matrix(count, count)};
  add_to(traces.products, cross_product(moved, gains), df / size_of(probes));
  return approximate_f(size_of(gain_for(equations_->totals())) / equations_->scale(), df, traces,
                       doubt_->covariance().cells, false);
}

Anova MixedModel::tests(SumsOfSquares kind) const {
  const std::vector<int>& kept = fixed_.kept();
  limits::require(limits::multiplications, structure_.term_count() * equations_->factored().work(),
                  say("Use the analysis by strata, or a model with fewer terms."));
  const int first = equations_->mean_column() + 1;
  const auto places_of = [&](const std::vector<int>& columns) {
    std::vector<int> places;
    for (const int column : columns) {
      const auto found = std::ranges::lower_bound(kept, column);
      if (found != kept.end() && *found == column) places.push_back(first + static_cast<int>(found - kept.begin()));
    }
    return places;
  };
  Anova table{.total_df = whole_frame_.runs() - 1, .notes = notes_};
  for (int term = 0; term < structure_.term_count(); ++term) {
    if (structure_.is_merged(term)) continue;
    const Term& own = structure_.frame().terms[term];
    AnovaRow& row = table.rows.emplace_back(
        AnovaRow{.stratum = stratum_holding(whole_frame_, own), .term = own.name, .aliases = structure_.aliases(term)});
    Hypothesis hypothesis{places_of(matrix_.term_columns(term)), indices(first, equations_->size())};
    if (hypothesis.own.empty()) continue;
    const std::vector<int> before = places_of(matrix_.columns_of(structure_.adjusting_parts(term, kind)));
    std::erase_if(hypothesis.left_out, [&](int place) {
      return std::ranges::binary_search(before, place) || std::ranges::binary_search(hypothesis.own, place);
    });
    const std::optional<FTest> found = test(hypothesis);
    if (!found) continue;
    row.df = found->df;
    row.f = found->f;
    row.p = found->p;
    row.error_df = found->error_df;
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
  MixedModel recoded(whole_frame_, Coding::sum, covariance_, known_residual_);
  if (recoded.equations_->at().size() == equations_->at().size()) recoded.equations_->move_to(equations_->at());
  recoded.settle();
  return recoded.tests(kind);
}

}  // namespace runsheet
