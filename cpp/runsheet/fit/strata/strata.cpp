#include "runsheet/fit/strata.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <numeric>

#include "runsheet/core/error.hpp"
#include "runsheet/core/random.hpp"
#include "runsheet/fit/strata/anova_notes.hpp"
#include "runsheet/fit/strata/decomposition.hpp"
#include "runsheet/stats/distributions.hpp"
#include "runsheet/table/magnitudes.hpp"

namespace runsheet {

namespace {

/// About two seconds.
constexpr double most_quick_work = 3e9;

/// The usual way to lack orthogonality, and far quicker to see than the others.
bool first_factors_overlap(const TreatmentStructure& structure) {
  const Frame& frame = structure.frame();
  const auto factor_of_term = [&](int term) -> const Partition* {
    const Component& variables = frame.terms[term].variables;
    const Variable& variable = frame.variables[variables[0]];
    return variables.size() > 1 || variable.numeric ? nullptr : &variable.factor.runs;
  };
  if (frame.terms.size() < 2 || !frame.weights.empty() || !factor_of_term(0) || !factor_of_term(1)) return false;
  return !structure.contains(1, 0) && !is_orthogonal(*factor_of_term(0), *factor_of_term(1));
}

}  // namespace

/// What the design alone fixes.
struct Strata::Shared {
  TreatmentStructure structure;
  BlockSpaces strata;
  Route route;
  std::unique_ptr<Decomposition> decomposition;
  std::vector<std::vector<int>> term_df;
  std::optional<bool> orthogonal;
  std::vector<double> mean_multipliers;
  std::vector<double> leverages;
  bool is_quick = true;

  Shared(Frame frame, Route first) : structure(std::move(frame)), strata(structure.frame()), route(first) {
    if (route == Route::yates) decomposition = by_yates(structure, strata);
    if (route == Route::yates && !decomposition) route = Route::sweeps;
    if (route == Route::sweeps) decomposition = by_sweeps(structure, strata);
    if (!decomposition) route = Route::least_squares;
    const bool has_other_fit = strata.units() > 0 || !structure.frame().model.random.empty();
    is_quick = decomposition || !has_other_fit || work_of_equations(structure, strata) <= most_quick_work;
  }

  const Decomposition& prepared() {
    if (!decomposition) decomposition = by_equations(structure, strata);
    return *decomposition;
  }
};

Strata::Strata(Frame frame, Route first)
    : shared_(std::make_shared<Shared>(std::move(frame), first)), frame_(shared_, &shared_->structure.frame()) {}

bool Strata::is_quick() const { return shared_->is_quick; }

void Strata::require_room() const { shared_->prepared(); }

const Strata::Shared& Strata::solved() const {
  while (shared_->term_df.size() <= units())
    shared_->term_df.push_back(shared_->prepared().term_df(static_cast<int>(shared_->term_df.size())));
  return *shared_;
}

Strata Strata::with_response(std::vector<double> y) const {
  auto frame = std::make_shared<Frame>(*frame_);
  frame->y = std::move(y);
  if (!frame->has_response()) frame->model.response = "response";
  Strata fit;
  fit.shared_ = shared_;
  fit.frame_ = std::move(frame);

  return fit;
}

const Strata::Squares& Strata::squares() const {
  if (squares_) return *squares_;
  Squares made{1e-26 * weighted_squares(frame().y, frame().weights)};
  for (int stratum = 0; stratum <= units(); ++stratum) {
    std::vector<double> part = project(stratum, frame().y);
    made.of_strata.push_back(made.cleaned(weighted_squares(part, frame().weights)));
    part = solved().decomposition->residuals(stratum, std::move(part));
    made.of_residuals.push_back(made.cleaned(weighted_squares(part, frame().weights)));
  }
  return squares_.emplace(std::move(made));
}

const Frame& Strata::frame() const { return *frame_; }
const TreatmentStructure& Strata::structure() const { return shared_->structure; }
Route Strata::route() const { return shared_->route; }

const TermName& Strata::stratum_name(int stratum) const {
  return stratum == units() ? units_stratum : frame().blocks[stratum].name;
}

int Strata::stratum_of(int term) const {
  for (int stratum = units(); stratum >= 0 && units() > 0; --stratum) {
    if (solved().term_df[stratum][term] > 0) return stratum;
  }
  return units();
}

int Strata::term_df(int stratum, int term) const { return solved().term_df[stratum][term]; }

int Strata::residual_df(int stratum) const {
  return shared_->strata.df(stratum) -
         std::accumulate(solved().term_df[stratum].begin(), solved().term_df[stratum].end(), 0);
}

int Strata::error_stratum(int stratum) const {
  const std::vector<Grouping>& blocks = frame().blocks;
  const auto is_applied = [&](const Grouping& block) {
    return std::ranges::any_of(frame().terms, [&](const Term& term) {
      return std::ranges::is_permutation(term.name.atoms(), block.name.atoms());
    });
  };
  if (stratum == units() || residual_df(stratum) > 0 || !is_applied(blocks[stratum])) return stratum;
  for (int lower = stratum + 1; lower < units(); ++lower) {
    if (is_nested(blocks[lower].runs, blocks[stratum].runs) && !is_applied(blocks[lower])) return lower;
  }
  return stratum;
}

StratumError Strata::error(int stratum) const {
  if (const std::optional<OutsideError>& outside = frame().model.error; outside && stratum == units()) {
    return {outside->df.value_or(std::numeric_limits<double>::infinity()), outside->variance};
  }
  stratum = error_stratum(stratum);
  const double df = residual_df(stratum) + frame().within.df;
  if (df == 0 || !frame().has_response()) return {df, {}};
  return {df, (squares().of_residuals[stratum] + frame().within.ss) / df};
}

std::vector<double> Strata::project(int stratum, const std::vector<double>& values) const {
  return shared_->strata.project(stratum, values);
}

std::vector<double> Strata::residuals(int stratum, const std::vector<double>& values) const {
  if (residual_df(stratum) == 0) return std::vector(values.size(), 0.0);
  return solved().decomposition->residuals(stratum, project(stratum, values));
}

std::vector<double> Strata::leverages() const {
  if (shared_->leverages.empty()) {
    shared_->leverages = solved().decomposition->leverages();
    for (double& leverage : shared_->leverages) leverage = leverage > 1 - 1e-9 ? 1 : leverage;
  }
  return shared_->leverages;
}

RunStatistics Strata::run_statistics() const {
  constexpr double absent = std::numeric_limits<double>::quiet_NaN();
  const int df = residual_df(units());
  const double variance = error(units()).variance.value_or(0);
  const auto residuals_of = [&](const std::vector<double>& y) { return residuals(units(), y); };
  RunStatistics runs{.residual = variance > 0 ? mended_by_size(residuals(), frame().y, residuals_of)
                                              : std::vector(frame().runs(), 0.0),
                     .leverage = leverages(),
                     .residual_df = df};
  for (int run = 0; run < frame().runs(); ++run) {
    const double room = 1 - runs.leverage[run];
    const double value =
        variance > 0 && room > 0 ? runs.residual[run] / std::sqrt(variance * room / frame().weight(run)) : absent;
    const double left = df - value * value;
    const double deleted = df > 1 && left > 1e-9 * df ? value * std::sqrt((df - 1) / left) : absent;
    runs.fitted.push_back(frame().origin + (frame().y[run] - runs.residual[run]));
    runs.standardized.push_back(value);
    runs.studentized.push_back(frame().model.error ? value : deleted);
    runs.cooks_distance.push_back(value * value * runs.leverage[run] / room / (frame().runs() - df));
  }
  return runs;
}

std::vector<double> Strata::residual_shares(int stratum) const {
  if (route() != Route::yates) return {};
  const std::vector<double> above = shared_->strata.above(stratum).leverages();
  const std::vector<double> with_own = shared_->strata.above(stratum + 1).leverages();
  const double treatments = 1.0 * (shared_->strata.df(stratum) - residual_df(stratum)) / frame().runs();
  const Partition& classes = frame().blocks[stratum].runs;
  std::vector<double> shares(classes.classes);
  for (int run = 0; run < frame().runs(); ++run) shares[classes.of[run]] += with_own[run] - above[run] - treatments;
  return shares;
}

bool Strata::is_orthogonal() const {
  if (route() != Route::least_squares) return true;
  if (shared_->orthogonal) return *shared_->orthogonal;
  for (int term = 0; term < structure().term_count(); ++term) {
    int df = 0;
    for (const std::vector<int>& of_stratum : solved().term_df) df += of_stratum[term];
    if (df > structure().nominal_df(term)) return *(shared_->orthogonal = false);
  }
  if (units() == 0 && first_factors_overlap(structure())) return *(shared_->orthogonal = false);
  // What holds for generic responses holds for all.
  Random random(1);
  std::vector<double> y(frame().runs());
  for (double& value : y) value = random.uniform();
  const TermShares in_order = solved().decomposition->shares(y, SumsOfSquares::sequential);
  TermShares adjusted;
  try {
    adjusted = solved().decomposition->shares(y, SumsOfSquares::adjusted);
  } catch (const Error&) {
    // The model is too large to tell, and the sequential table must still be had.
    return *(shared_->orthogonal = false);
  }
  const auto same = [](const TermShare& a, const TermShare& b) {
    return a.df == b.df && a.efficiency == 1 && std::abs(a.ss - b.ss) <= 1e-9 * (a.ss + 1e-3);
  };
  const auto all_same = [&](const auto& a, const auto& b) { return std::ranges::equal(a, b, same); };
  return *(shared_->orthogonal = std::ranges::equal(in_order, adjusted, all_same));
}

Anova Strata::anova(SumsOfSquares kind) const {
  const bool has_derived = std::ranges::any_of(frame().terms, &Term::derived);
  if (kind == SumsOfSquares::sequential && !frame().slopes_as_written &&
      (has_derived || std::ranges::any_of(frame().variables, &Variable::numeric))) {
    Frame as_written = frame();
    as_written.slopes_as_written = true;
    std::erase_if(as_written.terms, [](const Term& term) { return term.derived; });
    if (has_derived || !TreatmentStructure(as_written).is_coded()) return Strata(std::move(as_written)).anova(kind);
  }
  const TermShares shares = shared_->prepared().shares(frame().y, kind);
  const bool has_data = frame().has_response();
  const WithinRows& within = frame().within;
  Anova table{.total_df = frame().runs() - 1 + within.df,
              .notes = aliasing_notes(structure(), *solved().decomposition, shares)};
  if (has_data) table.total_ss = std::accumulate(squares().of_strata.begin(), squares().of_strata.end(), within.ss);
  const auto row_of = [&](int stratum, const TermName& term, int df, double ss) {
    AnovaRow row{.stratum = stratum_name(stratum), .term = term, .df = df};
    if (has_data && df > 0) row.ms = *(row.ss = squares().cleaned(ss)) / df;
    return row;
  };

  table.rows.reserve(structure().term_count() + units() + 1);
  for (int stratum = 0; stratum <= units(); ++stratum) {
    const StratumError own = error(stratum);
    bool leads = false;
    for (int term = 0; term < structure().term_count(); ++term) {
      const TermShare& share = shares[stratum][term];
      if (structure().is_merged(term) || (share.df == 0 && stratum != stratum_of(term))) continue;
      leads |= stratum == stratum_of(term);
      AnovaRow& row = table.rows.emplace_back(row_of(stratum, frame().terms[term].name, share.df, share.ss));
      row.aliases = structure().aliases(term);
      if (share.df == 0) continue;
      row.efficiency = share.efficiency;
      if (own.df > 0) row.error_df = own.df;
      if (!row.ms || own.variance.value_or(0) == 0) continue;
      row.f = *row.ms / *own.variance;
      row.p = f_upper(*row.f, share.df, own.df);
    }
    const AnovaRow all = row_of(stratum, {}, shared_->strata.df(stratum) + within.df,
                                has_data ? squares().of_strata[stratum] + within.ss : 0);
    const AnovaRow residual = row_of(stratum, residual_term, residual_df(stratum) + within.df,
                                     has_data ? squares().of_residuals[stratum] + within.ss : 0);
    table.strata.push_back({stratum_name(stratum), all.df, all.ss, all.ms, {}, residual.df, residual.ms});
    if (residual.df > 0) table.rows.push_back(residual);

    if (stratum < units() && all.df == 0) table.notes.push_back(empty_stratum_note(frame(), stratum));
    if (leads && own.df > 0 && error_stratum(stratum) != stratum)
      table.notes.push_back(borrowed_error_note(frame(), stratum, error_stratum(stratum)));
    if (leads && own.df == 0) table.notes.push_back(no_error_note(frame(), stratum));
    if (leads && own.df > 0 && own.variance == 0) table.notes.push_back(exact_fit_note(frame(), stratum));
  }

  for (int stratum = 0; stratum < units(); ++stratum) {
    const auto is_below = [&](int lower, int upper) {
      return is_nested(frame().blocks[lower].runs, frame().blocks[upper].runs);
    };
    std::vector<int> next;
    for (int lower = stratum + 1; lower < units(); ++lower) {
      if (is_below(lower, stratum) && std::ranges::none_of(next, [&](int known) { return is_below(lower, known); })) {
        next.push_back(lower);
      }
    }
    const double below = next.size() > 1 ? 0 : error(next.empty() ? units() : next[0]).variance.value_or(0);
    if (below > 0 && table.strata[stratum].error_ms)
      table.strata[stratum].variance_ratio = *table.strata[stratum].error_ms / below;
  }
  return table;
}

/// How much of each stratum's variance the grand mean has. Blocks that carry a main effect, and those within them, are
/// random; replicates above them are fixed. Overlapping strata are counted by inclusion and exclusion.
std::vector<double> Strata::mean_variance_weights() const {
  std::vector<bool> is_random(units() + 1);
  is_random[units()] = true;
  for (int term = 0; term < structure().term_count(); ++term) {
    const Component& variables = frame().terms[term].variables;
    if (variables.size() == 1 && !frame().variables[variables[0]].covariate) is_random[stratum_of(term)] = true;
  }
  std::vector<double> weights(units() + 1);
  for (int stratum = 0; stratum <= units(); ++stratum) {
    double above = 0;
    for (int upper = 0; upper < stratum; ++upper) {
      if (!is_random[upper] ||
          (stratum < units() && !is_nested(frame().blocks[stratum].runs, frame().blocks[upper].runs)))
        continue;
      is_random[stratum] = true;
      above += weights[upper];
    }
    if (is_random[stratum]) weights[stratum] = 1 - above;
  }
  return weights;
}

const std::vector<double>& Strata::mean_multipliers() const {
  std::vector<double>& mean = shared_->mean_multipliers;
  if (mean.empty()) mean = shared_->strata.above(units()).mean_multipliers();
  return mean;
}

std::vector<Estimate> Strata::estimate_apart(std::span<const LinearFunction> functions,
                                             const LinearFunction* less) const {
  std::vector all(functions.begin(), functions.end());
  all.push_back(less ? *less : LinearFunction{});
  const std::vector<double>& mean = mean_multipliers();
  const auto estimates_of = [&](const std::vector<double>& y) {
    return solved().decomposition->estimate_apart(all, y, mean);
  };
  const std::optional<UnscaledApart> found = estimates_of(frame().y);
  if (!found) return {};
  const std::vector<double> offsets =
      mended_by_size(found->offsets, frame().y, [&](const std::vector<double>& y) { return estimates_of(y)->offsets; });
  const double mean_variance = weighted_squares(mean, frame().weights);
  const StratumError own = error(units());
  const double taken = less ? 1 : 0;
  std::vector<Estimate> result;
  for (std::size_t j = 0; j < functions.size(); ++j) {
    const double total = found->totals[j] - taken * found->totals.back();
    const double apart = found->variances[j] + taken * found->variances.back();
    const double unscaled = apart - 2 * taken * found->with_last[j] + mean_variance * total * total;
    Estimate& estimate = result.emplace_back(Estimate{offsets[j] - taken * offsets.back() + frame().origin * total});
    if (own.variance > 0 && unscaled > 1e-9 * std::abs(apart))
      estimate = {estimate.value, std::sqrt(unscaled * *own.variance), own.df};
  }
  return result;
}

Estimates Strata::estimate(std::span<const LinearFunction> functions) const {
  const std::vector<double>& mean = mean_multipliers();
  UnscaledEstimates found = solved().decomposition->estimate(functions, frame().y, mean);
  const auto offsets_of = [&](const std::vector<double>& y) {
    return solved().decomposition->estimate(functions, y, mean).offsets;
  };
  Estimates result{.offsets = mended_by_size(std::move(found.offsets), frame().y, offsets_of),
                   .totals = found.totals,
                   .origin = frame().origin,
                   .unseen = std::move(found.unseen.cells)};

  const std::vector<double> mean_weights = mean_variance_weights();
  const double mean_variance = weighted_squares(mean, frame().weights);
  const int count = result.size();
  std::vector<double> df;
  result.unit = std::numeric_limits<double>::min();
  for (int stratum = 0; stratum <= units(); ++stratum) {
    Matrix& covariance = found.covariances[stratum];
    if (covariance.cells.empty() && mean_weights[stratum] == 0) continue;
    if (covariance.cells.empty()) covariance = Matrix(count, count);
    for (int j = 0; j < count; ++j) {
      const double shared = mean_weights[stratum] * mean_variance * found.totals[j];
      for (int i = 0; i < count && shared != 0; ++i) covariance(i, j) += shared * found.totals[i];
    }
    const StratumError own = error(stratum);
    result.sources.push_back({stratum, own.variance, std::move(covariance.cells)});
    result.unit = std::max(result.unit, own.variance.value_or(0));
    df.push_back(own.df);
  }
  result.source_covariance.resize(df.size() * df.size());
  for (std::size_t s = 0; s < df.size(); ++s) {
    const double variance = result.sources[s].variance.value_or(0) / result.unit;
    for (std::size_t t = 0; t < df.size() && variance > 0; ++t) {
      if (error_stratum(result.sources[s].stratum) == error_stratum(result.sources[t].stratum))
        result.source_covariance[s * df.size() + t] = 2 * variance * variance / df[s];
    }
  }
  return result;
}

}  // namespace runsheet
