#include "runsheet/fit/choice.hpp"

#include <algorithm>

#include "runsheet/core/error.hpp"
#include "runsheet/core/text.hpp"
#include "runsheet/fit/strata.hpp"
#include "runsheet/fit/strata/strata_fit.hpp"

namespace runsheet {
namespace {

bool has_equal_sizes(const Partition& runs) {
  const auto [least, most] = std::ranges::minmax(class_sizes(runs));
  return least == most;
}

/// Why the table by strata will not do, or "".
std::string reason_for_reml(const Strata& strata) {
  const Frame& frame = strata.frame();
  if (!frame.model.random.empty()) {
    return text(list_in_words(frame.model.random), frame.model.random.size() == 1 ? " is" : " are", " taken as random");
  }
  for (int term = 0; term < frame.terms.size(); ++term) {
    const int stratum = strata.stratum_of(term);
    if (stratum == strata.units()) continue;
    const auto is_even_below = [&](const Grouping& block) {
      return !is_nested(block.runs, frame.blocks[stratum].runs) || has_equal_sizes(block.runs);
    };
    const bool is_even = frame.weights.empty() && std::ranges::all_of(frame.blocks, is_even_below);
    if (is_even && strata.is_orthogonal()) continue;
    return text("the data are not balanced, and ", frame.terms[term].name,
                " can be estimated only between the levels of ", strata.stratum_name(stratum));
  }
  return "";
}

}  // namespace

std::shared_ptr<const Fit> fit_frame(Frame frame) {
  return fit_by_strata(std::make_shared<const Strata>(std::move(frame)));
}

ChosenFit choose_fit(const Fit& known, std::optional<Method> method) {
  ChosenFit chosen{known.by(method.value_or(Method::fixed))};
  if (!chosen.fit->has(Feature::sums_of_squares) || !known.frame().has_response()) return chosen;
  if (const std::vector<std::string>& random = known.frame().model.random; method && !random.empty()) {
    chosen.why = text("This table tests every term as if ", list_in_words(random),
                      " were fixed. REML and the expected mean squares have the tests for a random factor.");
  }
  const std::string reason = method ? "" : reason_for_reml(*chosen.fit->strata());
  if (reason.empty()) return chosen;
  try {
    return {known.by(Method::mixed), text("REML leads because ", reason, ".")};
  } catch (const Error& error) {
    return {chosen.fit, text("The tests are only approximate: ", reason, ", but REML cannot be used. ", error.what())};
  }
}

}  // namespace runsheet
