#include "runsheet/infer/analysis.hpp"

#include <algorithm>

#include "runsheet/core/error.hpp"
#include "runsheet/core/text.hpp"
#include "runsheet/fit/mixed/reml_fit.hpp"

namespace runsheet {
namespace {

bool has_equal_sizes(const Partition& runs) {
  const auto [least, most] = std::ranges::minmax(class_sizes(runs));
  return least == most;
}

/// Why the table by strata will not do, or "".
std::string reason_for_reml(const StrataFit& strata) {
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

Analysis analyze(std::shared_ptr<const Table> table, const Model& model, std::optional<Method> method) {
  const auto strata = std::make_shared<const StrataFit>(make_frame(*table, model));
  return reanalyze({std::move(table), strata, strata, ""}, method);
}

Analysis reanalyze(const Analysis& known, std::optional<Method> method) {
  const std::shared_ptr<const StrataFit>& strata = known.strata;
  const Model& model = strata->frame().model;
  const auto by_reml = [&]() -> std::shared_ptr<const Fit> {
    return known.lead->method() == Method::reml ? known.lead : std::make_shared<const RemlFit>(strata->frame());
  };
  Analysis analysis{known.table, strata, strata, ""};
  if (method == Method::reml) {
    analysis.lead = by_reml();
    return analysis;
  }
  if (!strata->frame().has_response()) return analysis;
  if (method && !model.random.empty()) {
    analysis.why = text("This table tests every term as if ", list_in_words(model.random),
                        " were fixed. REML and the expected mean squares have the tests for a random factor.");
  }
  const std::string reason = method ? "" : reason_for_reml(*strata);
  if (reason.empty()) return analysis;
  try {
    analysis.lead = by_reml();
    analysis.why = text("REML leads because ", reason, ".");
  } catch (const Error& error) {
    analysis.why = text("The tests are only approximate: ", reason, ", but REML cannot be used. ", error.what());
  }
  return analysis;
}

}  // namespace runsheet
