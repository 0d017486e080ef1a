#include "runsheet/infer/analysis.hpp"

#include "runsheet/core/error.hpp"
#include "runsheet/core/text.hpp"
#include "runsheet/fit/term_notes.hpp"

namespace runsheet {

void Analysis::require(Feature feature) const {
  if (fit->has(feature)) return;
  throw Error(
      say("This cannot be worked out from a fit by {method}. Choose another model or method.", fit->account().name));
}

const Strata& Analysis::strata() const {
  require(Feature::strata);
  return *fit->strata();
}

std::string Analysis::stratum_of(int term) const {
  const std::shared_ptr<const Strata> own = fit->layout();
  if (!own) return units_stratum;
  const bool is_solved = own->is_quick() || fit->has(Feature::strata);
  return is_solved ? own->stratum_name(own->stratum_of(term)) : stratum_holding(frame(), frame().terms[term]);
}

Analysis Analysis::by(std::optional<Method> method) const {
  ChosenFit chosen = choose_fit(*fit, method);
  return {table, std::move(chosen.fit), std::move(chosen.why), fitter};
}

Analysis Analysis::of(const Model& model, std::optional<Method> method, std::shared_ptr<const Table> changed) const {
  if (!changed) changed = table;
  return analyze(std::move(changed), model, method, fitter);
}

Analysis analyze(std::shared_ptr<const Table> table, const Model& model, std::optional<Method> method, Fitter fitter) {
  std::shared_ptr<const Fit> fit = fitter(make_frame(*table, model));
  return Analysis{std::move(table), std::move(fit), {}, fitter}.by(method);
}

}  // namespace runsheet
