#include <algorithm>
#include <cmath>

#include "runsheet/algebra/matrix.hpp"
#include "runsheet/core/text.hpp"
#include "runsheet/critique/diagnostics/heredity.hpp"
#include "runsheet/critique/subject.hpp"
#include "runsheet/infer/factorial/screening.hpp"
#include "runsheet/stats/distributions.hpp"

namespace runsheet {
namespace {

constexpr int most_equation_terms = 100;

struct RankedContrast {
  int term = 0;
  double ss = 0;
  bool kept = false;
};

Variate contrast_variate(const Subject& subject, int term) {
  const Frame& frame = subject.frame();
  Variate variate(subject.count());
  for (int run = 0; run < frame.runs(); ++run)
    variate[subject.units.of[run]] = contrast_at(frame, frame.terms[term].variables, run);
  return variate;
}

/// Those above the last gap, in the upper half, that is wider than the root mean square of all beneath it.
void keep_above_gap(std::vector<RankedContrast>& ranked, Gain rest) {
  const int count = static_cast<int>(ranked.size());
  const int most = std::min((count + rest.df) / 2, most_equation_terms);
  for (int rank = count - 1; rank >= 0; --rank) {
    const double beneath = rest.df > 0 ? std::sqrt(rest.ss / rest.df) : 0;
    const double next = rank + 1 < count ? std::sqrt(ranked[rank + 1].ss) : beneath;
    if (rank < most && std::sqrt(ranked[rank].ss) - next > beneath) {
      for (int above = 0; above <= rank; ++above) ranked[above].kept = true;
      return;
    }
    rest = {rest.ss + ranked[rank].ss, rest.df + 1};
  }
}

/// Main effects that are significant against the higher interactions, and then the significant interactions of two
/// kept factors that are no smaller than some kept main effect.
void keep_significant(const Frame& frame, std::vector<RankedContrast>& ranked, Gain pooled) {
  const auto variables = [&](const RankedContrast& each) -> const Component& {
    return frame.terms[each.term].variables;
  };
  for (const std::size_t order : {3, 2}) {
    if (order == 2 && pooled.df >= 3) break;
    for (const RankedContrast& each : ranked) {
      const bool belongs = order == 3 ? variables(each).size() >= 3 : variables(each).size() == 2;
      if (belongs && !each.kept) pooled = {pooled.ss + each.ss, pooled.df + 1};
    }
  }
  if (pooled.df < 3) return;
  const double least = f_critical(0.05, 1, pooled.df) * pooled.ss / pooled.df;
  std::vector<int> factors;
  double smallest = 0;
  for (RankedContrast& each : ranked) {
    if (variables(each).size() != 1 || !(each.kept || each.ss > least)) continue;
    each.kept = true;
    factors.push_back(variables(each)[0]);
    smallest = each.ss;
  }
  for (RankedContrast& each : ranked) {
    const auto is_kept = [&](int factor) { return has(factors, factor); };
    if (variables(each).size() != 2 || !std::ranges::all_of(variables(each), is_kept)) continue;
    each.kept |= each.ss > least && each.ss >= smallest;
  }
}

std::shared_ptr<const Strata> fit_up_to(Frame frame, std::size_t order) {
  std::erase_if(frame.terms, [&](const Term& term) { return term.variables.size() > order; });
  return std::make_shared<const Strata>(std::move(frame));
}

/// Blocks that do not differ only use up degrees of freedom.
void drop_idle_blocks(Subject& subject, const std::vector<Variate>& equation) {
  Frame frame = subject.frame();
  if (!subject.is_lowest() || frame.blocks.size() != 1 || !is_affordable(subject, frame.blocks[0].runs.classes)) return;
  for (int term = 0; term < frame.terms.size(); ++term) {
    if (frame.terms[term].variables.size() == 1 && subject.fit->stratum_of(term) == 0) return;
  }
  std::vector<Variate> blocks = indicators_of(frame.blocks[0].runs);
  frame.blocks.clear();
  Residuals unblocked = residuals_of(subject, fit_up_to(std::move(frame), 0), 0);
  unblocked.absorb(equation);
  if (subject.p_within(unblocked, unblocked.gain(blocks)) < 0.05) return;
  subject.left = std::move(unblocked);
  subject.idle_blocks = std::move(blocks);
}

void choose_contrasts(Subject& subject) {
  const Frame& frame = subject.frame();
  const Anova anova = subject.fit->with_response(subject.run_values()).anova(SumsOfSquares::sequential);
  std::vector<RankedContrast> ranked;
  auto row = anova.rows.begin();
  for (const int term : subject.terms) {
    row = std::find_if(row, anova.rows.end(), [&](const AnovaRow& each) {
      return each.term == frame.terms[term].name && each.stratum == subject.fit->stratum_name(subject.stratum);
    });
    if (row == anova.rows.end()) return;
    ranked.push_back({term, row->ss.value_or(0)});
  }
  std::ranges::stable_sort(ranked, std::greater{}, &RankedContrast::ss);
  const Gain rest{subject.left.ss(), subject.left.df()};
  std::vector<double> sizes;
  for (const RankedContrast& each : ranked) sizes.push_back(std::sqrt(each.ss));
  if (rest.df >= 3) {
    subject.unselected = {1.0 * rest.df, rest.ss / rest.df};
  } else if (const std::optional<LenthMargins> lenth = lenth_margins(sizes, 0.95)) {
    subject.unselected = {lenth->df, lenth->pseudo_se * lenth->pseudo_se};
  }
  keep_above_gap(ranked, rest);
  keep_significant(frame, ranked, rest);

  std::vector<Variate> equation;
  std::vector<Variate> main_effects;
  subject.terms.clear();
  for (const RankedContrast& each : ranked) {
    if (frame.terms[each.term].variables.size() == 1) main_effects.push_back(contrast_variate(subject, each.term));
    if (!each.kept || equation.size() == most_equation_terms) continue;
    subject.terms.push_back(each.term);
    equation.push_back(contrast_variate(subject, each.term));
  }
  std::ranges::sort(subject.terms);
  subject.is_pruned = true;
  subject.left = residuals_of(subject, fit_up_to(frame, 0), subject.stratum);
  subject.of_main_effects = subject.left;
  subject.of_main_effects->absorb(main_effects);
  subject.equation_choices = static_cast<int>(ranked.size());
  for (const Variate& term : equation) {
    const Gain before{subject.left.ss(), subject.left.df()};
    subject.left.absorb({term});
    subject.equation.push_back({before.ss - subject.left.ss(), before.df - subject.left.df()});
  }
  drop_idle_blocks(subject, equation);
}

}  // namespace

double selection_allowance(const Subject& subject) { return subject.of_main_effects ? 1 + 8.0 / subject.count() : 1; }

void choose_equation(Subject& subject) {
  const Frame& frame = subject.frame();
  const bool are_contrasts = std::ranges::all_of(frame.variables, [](const Variable& variable) {
    const auto is_sign = [](double coded) { return std::abs(coded - std::round(coded)) < 1e-9; };
    return variable.numeric
               ? variable.power == 1 && !variable.in_mixture && std::ranges::all_of(variable.coded, is_sign)
               : variable.levels() == 2;
  });
  const auto is_single = [&](int term) { return subject.fit->term_df(subject.stratum, term) == 1; };
  if (are_contrasts && std::ranges::all_of(subject.terms, is_single)) {
    const std::size_t terms = subject.terms.size();
    if (subject.left.df() < terms && subject.left.df() + terms >= 6) choose_contrasts(subject);
    return;
  }
  std::size_t order = 0;
  for (const int term : subject.terms) order = std::max(order, frame.terms[term].variables.size());
  if (subject.left.df() > 0 || order < 2) return;
  subject.is_pruned = true;
  subject.left = residuals_of(subject, fit_up_to(frame, order - 1), subject.stratum);
  std::erase_if(subject.terms, [&](int term) { return frame.terms[term].variables.size() == order; });
}

}  // namespace runsheet
