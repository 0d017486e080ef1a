#include "runsheet/infer/surface/doubts.hpp"

#include <algorithm>
#include <cmath>
#include <set>

#include "runsheet/core/error.hpp"
#include "runsheet/core/text.hpp"
#include "runsheet/infer/claims/telling.hpp"
#include "runsheet/infer/surface/adequacy.hpp"
#include "runsheet/infer/surface/readings.hpp"
#include "runsheet/model/formula.hpp"

namespace runsheet {
namespace {

constexpr std::size_t most_probed = 45;

std::size_t values_tried(const Surface& surface, int axis) {
  std::set<long> values;
  for (const Setting& run : surface.runs()) values.insert(std::lround(100 * surface.axes()[axis].coded(run[axis])));
  return values.size();
}

/// The interactions and squares of the factors that matter, where no model so far has had them.
std::vector<TermName> terms_never_tried(const Surface& surface) {
  const std::vector<bool> active = active_axes(surface);
  const std::vector<RegionAxis>& axes = surface.axes();
  std::vector<TermName> known = surface.fit().tried;
  for (const Term& term : surface.analysis().frame().terms) known.push_back(term.name);
  std::vector<TermName> terms;
  for (int first = 0; first < axes.size(); ++first) {
    for (int second = first; second < axes.size() && active[first]; ++second) {
      const RegionAxis& axis = axes[first];
      const bool can_bend = axis.numeric() && !axis.in_mixture && values_tried(surface, first) > 2 &&
                            !has_only_centre_runs(surface.fit().plane.frame());
      if (!active[second] || (first == second && !can_bend) || axis.in_mixture != axes[second].in_mixture) continue;
      Product product(axes.size());
      ++product[first];
      ++product[second];
      const TermName name = surface.name_of(product);
      const auto is_it = [&](const TermName& other) {
        return std::ranges::is_permutation(other.atoms(), name.atoms());
      };
      if (std::ranges::none_of(known, is_it)) terms.push_back(name);
    }
  }
  return terms;
}

/// Fits them all together. One that merges with a term of the model is an alias, and is weighed as that.
void probe_terms(const Surface& surface, std::vector<SurfaceDoubt>& doubts) {
  const std::vector<TermName> terms = terms_never_tried(surface);
  if (terms.empty()) return;
  SurfaceDoubt omitted{DoubtKind::omitted};
  SurfaceDoubt untested{DoubtKind::untested};
  try {
    if (terms.size() > most_probed) throw Error(Message());
    Model model = surface.analysis().frame().model;
    for (const TermName& term : terms) model.treatments = sum_of({model.treatments, term_formula(term.atoms())});
    const Anova anova =
        surface.analysis().of(model, surface.analysis().fit->method()).fit->anova(SumsOfSquares::adjusted);
    for (const auto& [id, row] : test_rows(anova)) {
      const auto is_it = [&](const TermName& term) {
        return std::ranges::is_permutation(term.atoms(), row->term.atoms());
      };
      if (std::ranges::none_of(terms, is_it)) continue;
      if (!row->p) untested.terms.push_back(row->term);
      if (row->p.value_or(1) * static_cast<double>(terms.size()) < clear_level) omitted.terms.push_back(row->term);
    }
  } catch (const Error&) {
    // They are too many to fit.
    untested.terms = terms;
  }
  for (const SurfaceDoubt& doubt : {omitted, untested}) {
    if (!doubt.terms.empty()) doubts.push_back(doubt);
  }
}

}  // namespace

std::vector<bool> active_axes(const Surface& surface) {
  std::vector<bool> active(surface.axes().size());
  for (const int i : surface.ingredients()) active[i] = true;
  for (int k = 1; k < surface.products().size(); ++k) {
    if (!is_clear_coefficient(surface, k)) continue;
    for (std::size_t i = 0; i < active.size(); ++i) active[i] = active[i] || surface.products()[k][i] > 0;
  }
  // The first level has no coefficient of its own, so a factor with several is judged as a whole too.
  if (std::ranges::none_of(surface.axes(), [](const RegionAxis& axis) { return axis.levels.size() > 2; }))
    return active;
  for (const AnovaRow& row : surface.analysis().fit->anova(SumsOfSquares::adjusted).rows) {
    for (std::size_t i = 0; i < active.size() && row.p.value_or(1) < clear_level; ++i)
      active[i] = active[i] || std::ranges::count(row.term.atoms(), surface.axes()[i].name, &Atom::column) > 0;
  }
  return active;
}

bool has_clear_curvature(const Surface& surface) {
  return surface.curvature() && is_clear_coefficient(surface, *surface.curvature());
}

std::vector<SurfaceDoubt> doubts_at(const Surface& surface, const Setting& setting) {
  std::vector<SurfaceDoubt> doubts;
  if (has_clear_curvature(surface)) doubts.push_back({DoubtKind::curvature});
  if (lack_of_fit(surface.analysis()).p.value_or(1) < clear_level) doubts.push_back({DoubtKind::lack_of_fit});
  if (!surface.estimate(setting).se) {
    doubts.push_back({DoubtKind::no_error});
  } else if (!surface.fit().tried.empty() && !surface.fit().wider && !surface.analysis().frame().model.error) {
    doubts.push_back({DoubtKind::picked});
  }
  probe_terms(surface, doubts);
  SurfaceDoubt between{DoubtKind::between};
  for (const int i : surface.numeric()) {
    const RegionAxis& axis = surface.axes()[i];
    if (surface.is_settable(i) && !axis.in_mixture && std::abs(axis.coded(setting[i])) < 0.95 &&
        values_tried(surface, i) == 2)
      between.terms.push_back(name_term({{axis.name}}, {axis.name}));
  }
  if (!between.terms.empty()) doubts.push_back(between);
  return doubts;
}

}  // namespace runsheet
