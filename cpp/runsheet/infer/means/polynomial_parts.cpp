#include "runsheet/infer/means/polynomial_parts.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <set>

#include "runsheet/algebra/cholesky.hpp"
#include "runsheet/algebra/polynomials.hpp"
#include "runsheet/core/text.hpp"
#include "runsheet/fit/estimates.hpp"
#include "runsheet/fit/matrix/treatment_structure.hpp"
#include "runsheet/stats/distributions.hpp"

namespace runsheet {
namespace {

/// Beyond these the levels are more likely labels than amounts, or the parts too many to read.
constexpr int most_levels = 12;
constexpr int most_split_df = 130;
constexpr int most_split_terms = 64;
/// Without orthogonality most terms need a fit of their own. This bounds the multiplications in all of those.
constexpr double most_refitting = 5e9;
constexpr std::array degree_names = {"linear", "quadratic", "cubic"};
const TermName deviations{"deviations"};

struct PartContrasts {
  TermName name;
  std::vector<LinearFunction> functions;
};

bool is_amount(const Factor& factor) { return factor.values.size() > 2 && factor.values.size() <= most_levels; }

std::vector<PartContrasts> factor_parts(const Frame& frame, int variable, int highest_degree) {
  const Factor& factor = frame.variables[variable].factor;
  std::vector<double> places = factor.values;
  if (!is_amount(factor)) {
    places.clear();
    for (int level = 0; level < factor.runs.classes; ++level) places.push_back(level);
  }
  std::vector<PartContrasts> parts;
  for (const std::vector<double>& weights : orthogonal_polynomials(places, {}, factor.runs.classes - 1)) {
    const auto degree = static_cast<int>(parts.size());
    const TermName name = !is_amount(factor)        ? frame.variables[variable].name
                          : degree < highest_degree ? TermName(degree_names[degree])
                                                    : deviations;
    if (parts.empty() || parts.back().name != name) parts.push_back({name});
    Margin margin{variable};
    for (const double weight : weights) margin.points.push_back({static_cast<double>(margin.points.size()), weight});
    parts.back().functions.push_back({margin});
  }
  return parts;
}

std::vector<PartContrasts> term_parts(const Frame& frame, const Term& term) {
  std::vector<PartContrasts> parts{{{}, {{}}}};
  PartContrasts rest{deviations};
  for (const int variable : term.variables) {
    std::vector<PartContrasts> longer;
    for (const PartContrasts& own : factor_parts(frame, variable, term.variables.size() == 1 ? 3 : 2)) {
      for (const PartContrasts& earlier : parts) {
        const bool is_rest = own.name == deviations || earlier.name == deviations;
        PartContrasts& both = longer.emplace_back(is_rest ? rest : PartContrasts{earlier.name * own.name});
        for (const LinearFunction& first : earlier.functions) {
          for (const LinearFunction& second : own.functions) both.functions.emplace_back(first).push_back(second[0]);
        }
      }
    }
    parts = std::move(longer);
  }
  for (const PartContrasts& part : parts) {
    if (part.name == deviations)
      rest.functions.insert(rest.functions.end(), part.functions.begin(), part.functions.end());
  }
  std::erase_if(parts, [](const PartContrasts& part) { return part.name == deviations; });
  if (!rest.functions.empty()) parts.push_back(rest);
  return parts;
}

struct Refits {
  std::optional<Frame> frame;  ///< As small as will do.
  double spent = 0;
  std::set<int> last_terms;  ///< Terms of one order often share a fit, and they come together.
  std::shared_ptr<const Strata> last;
};

/// The fit in which the term is the last, so that its contrasts have the table's sum of squares. Null when that would
/// take the work past its bound.
std::shared_ptr<const Strata> fit_ending_with(const std::shared_ptr<const Strata>& all, int term, SumsOfSquares kind,
                                              Refits& refits) {
  const Strata& strata = *all;
  if (strata.route() == Route::yates || kind == SumsOfSquares::type3) return all;
  std::set<int> kept{term};
  for (const int part : strata.structure().adjusting_parts(term, kind))
    kept.insert(strata.structure().parts()[part].term);
  if (kept.size() == strata.frame().terms.size()) return all;
  if (kept == refits.last_terms) return refits.last;
  double columns = 0;
  for (const int index : kept) columns += strata.structure().nominal_df(index);
  refits.spent +=
      (strata.units() + 1) * std::pow(columns, 3) / 4 + 4 * strata.frame().runs() * std::pow(kept.size(), 2);
  if (refits.spent > most_refitting) return nullptr;
  if (!refits.frame) {
    const Frame& whole = strata.frame();
    const bool has_only_cells = whole.blocks.empty() && std::ranges::none_of(whole.variables, &Variable::numeric);
    refits.frame = has_only_cells && strata.route() == Route::least_squares ? frame_of_cells(whole) : whole;
  }
  Frame frame = *refits.frame;
  frame.terms.clear();
  for (const int index : kept) frame.terms.push_back(strata.frame().terms[index]);
  refits.last_terms = kept;
  return refits.last = std::make_shared<Strata>(std::move(frame), strata.route());
}

/// Each part's sum of squares is what is lost when it too is taken as 0, after all later ones have been.
std::vector<double> parts_in_order(const Estimates& estimates, const std::vector<int>& backward_ends) {
  const int count = estimates.size();
  Matrix unscaled(count, count);
  Matrix values(count, 1);
  for (int i = 0; i < count; ++i) {
    const std::optional<double> value = estimates.at(i).value;
    if (!value) return {};
    values(i, 0) = *value;
    for (const Estimates::Source& source : estimates.sources) {
      for (int j = 0; j < count; ++j) unscaled(j, i) += source.unscaled[i * count + j];
    }
  }
  const Cholesky factored = cholesky(unscaled, {}, backward_ends);
  const Matrix whitened = factored.forward(values);
  std::vector<double> sums;
  for (int first = 0; const int end : factored.rank_ends) {
    sums.insert(sums.begin(), sum_of_squares(whitened.column(0).subspan(first, end - first)));
    first = end;
  }
  return sums;
}

/// `fit` is a Fit, or the strata of a smaller model.
std::vector<AnovaPart> split_row(const auto& fit, const std::vector<PartContrasts>& parts, const AnovaRow& row,
                                 double error_ms) {
  std::vector<LinearFunction> functions;
  std::vector<int> ends;
  for (auto part = parts.rbegin(); part != parts.rend(); ++part) {
    functions.insert(functions.end(), part->functions.begin(), part->functions.end());
    ends.push_back(static_cast<int>(functions.size()));
  }
  const Estimates estimates = fit.estimate(functions);
  const std::vector<double> sums = row.ss ? parts_in_order(estimates, ends) : std::vector<double>{};
  double total = 0;
  for (const double sum : sums) total += sum;
  if (row.ss && (sums.empty() || std::abs(total - *row.ss) > 1e-7 * (*row.ss + error_ms))) return {};

  std::vector<AnovaPart> result;
  for (std::size_t i = 0; i < parts.size(); ++i) {
    AnovaPart& part = result.emplace_back(AnovaPart{parts[i].name, static_cast<int>(parts[i].functions.size())});
    if (row.ss) {
      part.ms = *(part.ss = sums[i] > 1e-24 * total ? sums[i] : 0) / part.df;
      if (row.f) part.p = f_upper(*(part.f = *part.ms / error_ms), part.df, *row.error_df);
      continue;
    }
    std::vector<Contrast> contrasts;
    for (int j = 1; j <= part.df; ++j) contrasts.push_back({{ends[parts.size() - 1 - i] - j, 1}});
    std::vector<Contrast> later;
    for (int j = 0; j < ends[parts.size() - 1 - i] - part.df; ++j) later.push_back({{j, 1}});
    const std::optional<FTest> test = estimates.test_before(contrasts, later);
    if (!test) return {};
    part.f = test->f;
    part.p = test->p;
  }
  return result;
}

}  // namespace

void add_polynomial_parts(const Analysis& analysis, SumsOfSquares kind, Anova& anova) {
  const std::shared_ptr<const Strata> strata = analysis.fit->strata();
  const Frame& frame = analysis.frame();
  Refits refits;
  std::vector<std::string> left_whole;
  for (int index = 0, split = 0; index < frame.terms.size() && split < most_split_terms; ++index) {
    const Term& term = frame.terms[index];
    double df = 1;
    for (const int variable : term.variables) df *= std::max(0, frame.variables[variable].levels() - 1);
    const auto has_amounts = [&](int variable) { return is_amount(frame.variables[variable].factor); };
    if (term.variables.size() > 3 || df == 0 || df > most_split_df || std::ranges::none_of(term.variables, has_amounts))
      continue;
    const auto row = std::find_if(anova.rows.rbegin(), anova.rows.rend(),
                                  [&](const AnovaRow& each) { return each.term == term.name; });
    if (row == anova.rows.rend() || row->df != df) continue;
    ++split;
    if (!analysis.fit->has(Feature::sums_of_squares)) {
      row->parts = split_row(*analysis.fit, term_parts(frame, term), {}, 0);
    } else if (const std::shared_ptr<const Strata> fit = fit_ending_with(strata, index, kind, refits)) {
      const double error_ms = strata->error(strata->stratum_of(index)).variance.value_or(0);
      row->parts = split_row(*fit, term_parts(frame, term), *row, error_ms);
    } else {
      left_whole.push_back(term.name.label());
    }
  }
  if (left_whole.empty()) return;
  anova.notes.push_back(say(
      "The model is too large to find the polynomial parts of {terms}. To test trends, take the factors as numeric.",
      and_list(left_whole)));
}

}  // namespace runsheet
