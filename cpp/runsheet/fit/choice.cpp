#include "runsheet/fit/choice.hpp"

#include <algorithm>

#include "runsheet/core/error.hpp"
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

}  // namespace

std::shared_ptr<const Fit> fit_frame(Frame frame) {
  return fit_by_strata(std::make_shared<const Strata>(std::move(frame)));
}

ChosenFit choose_fit(const Fit& known, std::optional<Method> method) {
  ChosenFit chosen{known.by(method.value_or(Method::fixed))};
  if (!chosen.fit->has(Feature::sums_of_squares) || !known.frame().has_response()) return chosen;
  if (const std::vector<std::string>& random = known.frame().model.random; method && !random.empty()) {
    chosen.why =
        say("This table tests every term as if {factors} were fixed. REML and the expected mean squares have the tests "
            "for a random factor.",
            and_list(random));
  }
  const std::optional<Reason> reason = method ? std::nullopt : reason_for_reml(*chosen.fit->strata());
  if (!reason) return chosen;
  try {
    return {known.by(Method::mixed), reason->leads};
  } catch (const Error& error) {
    return {chosen.fit, sentences({reason->overlooked, error.message()})};
  }
}

}  // namespace runsheet
