#include "runsheet/fit/choice.hpp"

#include <algorithm>

#include "runsheet/core/error.hpp"
#include "runsheet/fit/generalized/generalized_fit.hpp"
#include "runsheet/fit/strata.hpp"
#include "runsheet/fit/strata/strata_fit.hpp"
#include "runsheet/fit/term_notes.hpp"

namespace runsheet {
namespace {

bool has_equal_sizes(const Partition& runs) {
  const auto [least, most] = std::ranges::minmax(class_sizes(runs));
  return least == most;
}

/// Why the table by strata will not do, where REML takes its place and where it cannot.
struct Reason {
  Message leads;
  Message overlooked;
};

std::optional<Reason> reason_for_reml(const Strata& strata) {
  const Frame& frame = strata.frame();
  if (!frame.model.random.empty()) {
    const Message names = and_list(frame.model.random);
    const std::size_t count = frame.model.random.size();
    return Reason{
        say("REML leads because {factors} {count, plural, one {is} other {are}} taken as random.", names, count),
        say("The tests are only approximate: {factors} {count, plural, one {is} other {are}} taken as random, but REML "
            "cannot be used.",
            names, count)};
  }
  if (!strata.is_quick()) {
    const auto is_held = [&](const Term& term) { return block_holding(frame, term) >= 0; };
    if (frame.terms.size() > 1 && std::ranges::none_of(frame.terms, is_held)) return {};
    return Reason{say("REML leads because the trial is large, and its blocks are incomplete or unequal."),
                  say("REML cannot be used.")};
  }
  for (int term = 0; term < frame.terms.size(); ++term) {
    const int stratum = strata.stratum_of(term);
    if (stratum == strata.units()) continue;
    const auto is_even_below = [&](const Grouping& block) {
      return !is_nested(block.runs, frame.blocks[stratum].runs) || has_equal_sizes(block.runs);
    };
    const bool is_even = frame.weights.empty() && std::ranges::all_of(frame.blocks, is_even_below);
    if (is_even && strata.is_orthogonal()) continue;
    const TermName& name = frame.terms[term].name;
    const Message blocks = stratum_label(frame, stratum);
    return Reason{say("REML leads because the data are not balanced, and {term} can be estimated only between the "
                      "levels of {blocks}.",
                      name, blocks),
                  say("The tests are only approximate: the data are not balanced, and {term} can be estimated only "
                      "between the levels of {blocks}, but REML cannot be used.",
                      name, blocks)};
  }
  return {};
}

/// Null where there is none.
const Term* term_above_units(const Strata& layout) {
  for (int term = 0; term < layout.frame().terms.size(); ++term) {
    if (layout.stratum_of(term) < layout.units()) return &layout.frame().terms[term];
  }
  return nullptr;
}

bool needs_random_terms(const Strata& layout) {
  return !layout.frame().model.random.empty() || has_structured_errors(layout.frame()) || term_above_units(layout);
}

Message errors_overlooked() {
  return say(
      "This table takes the errors as independent and equally variable. Let the method be whichever suits, and "
      "it allows for their correlations and their spread.");
}

ChosenFit choose_generalized(const Fit& known, std::optional<Method> method) {
  const Strata& layout = *known.layout();
  const Term* above = term_above_units(layout);
  if (above && method == Method::fixed) {
    throw Error(
        say("With fixed blocks, {term} cannot be estimated: it differs only between them. Let the method be whichever "
            "suits, and they are taken as random.",
            above->name));
  }
  ChosenFit chosen{known.by(method.value_or(needs_random_terms(layout) ? Method::mixed : Method::fixed))};
  if (method == Method::fixed && has_structured_errors(known.frame())) chosen.why = errors_overlooked();
  if (above) chosen.why = say("The blocks are taken as random, because {term} differs only between them.", above->name);
  return chosen;
}

}  // namespace

std::shared_ptr<const Fit> fit_frame(Frame frame) {
  const bool is_normal = frame.model.distribution.kind == DistributionKind::normal || !frame.has_response();
  auto strata = std::make_shared<const Strata>(std::move(frame));
  if (is_normal) return fit_by_strata(std::move(strata));
  if (needs_randomization(strata->frame())) return fit_for_randomization(fit_by_strata(std::move(strata)));
  return needs_random_terms(*strata) ? fit_by_pseudo_likelihood(std::move(strata)) : fit_by_deviance(std::move(strata));
}

ChosenFit choose_fit(const Fit& known, std::optional<Method> method) {
  if (known.has(Feature::distribution)) return choose_generalized(known, method);
  ChosenFit chosen{known.by(method.value_or(Method::fixed))};
  if (!chosen.fit->has(Feature::sums_of_squares)) return chosen;
  const Strata& strata = *chosen.fit->strata();
  if (has_structured_errors(known.frame())) {
    if (!method) return {known.by(Method::mixed)};
    chosen.why = errors_overlooked();
  }
  if (const std::vector<std::string>& random = known.frame().model.random;
      method && !random.empty() && known.frame().has_response()) {
    chosen.why =
        say("This table tests every term as if {factors} were fixed. REML and the expected mean squares have the tests "
            "for a random factor.",
            and_list(random));
  }
  if (const auto reason = method || !known.frame().has_response() ? std::nullopt : reason_for_reml(strata)) {
    try {
      return {known.by(Method::mixed), reason->leads};
    } catch (const Error& error) {
      chosen.why = sentences({reason->overlooked, error.message()});
    }
  }
  strata.require_room();
  return chosen;
}

}  // namespace runsheet
