#include "runsheet/fit/strata/anova_notes.hpp"

#include <algorithm>
#include <map>

#include "runsheet/fit/term_notes.hpp"

namespace runsheet {
namespace {

/// True when one of the term's factors is applied to whole blocks, as on the whole plots of a split plot.
bool is_applied_to_blocks(const Frame& frame, int term) {
  return std::ranges::all_of(frame.terms[term].variables, [&](int variable) {
    return frame.variables[variable].numeric || std::ranges::any_of(frame.blocks, [&](const Grouping& block) {
             return is_nested(block.runs, frame.variables[variable].factor.runs);
           });
  });
}

}  // namespace

Messages aliasing_notes(const TreatmentStructure& structure, const Decomposition& route, const TermShares& shares) {
  const Frame& frame = structure.frame();
  const auto units = static_cast<int>(frame.blocks.size());
  std::vector<std::vector<int>> in_order;
  for (int stratum = 0; stratum <= units; ++stratum) in_order.push_back(route.term_df(stratum));

  std::vector<LostDf> lost;
  std::vector<std::string> sharing;
  std::map<int, std::vector<std::string>> confounded;
  for (int term = 0; term < structure.term_count(); ++term) {
    const TermName& name = frame.terms[term].name;
    if (structure.is_constant(term) || structure.is_merged(term)) continue;
    int df = 0;
    int lowest = units;
    for (int stratum = 0; stratum <= units; ++stratum) {
      df += in_order[stratum][term];
      if (in_order[stratum][term] > 0) lowest = stratum;
    }
    if (has_lost_df(structure, term, df)) {
      lost.push_back({term, df});
    } else if (shares[lowest][term].df < in_order[lowest][term]) {
      sharing.push_back(name.label());
    }
    if (lowest < units && !is_applied_to_blocks(frame, term)) confounded[lowest].push_back(name.label());
  }

  Messages notes = lost_df_notes(structure, lost, [&](int term) { return route.entangled_terms(term); });
  if (!sharing.empty()) {
    notes.push_back(
        say("{terms} {count, plural, one {shares} other {share}} degrees of freedom with later terms. Shared ones are "
            "in no row; sequential sums of squares give them to the first.",
            and_list(sharing), sharing.size()));
  }
  for (const auto& [stratum, names] : confounded) {
    notes.push_back(say("{terms} {count, plural, one {is} other {are}} confounded with {blocks}.", and_list(names),
                        names.size(), stratum_label(frame, stratum)));
  }
  return notes;
}

Message no_error_note(const Frame& frame, int stratum) {
  const Message cause =
      frame.blocks.empty() ? say("No degrees of freedom are left for error, so there are no F tests.")
      : stratum == frame.blocks.size()
          ? say("No degrees of freedom are left for error among single runs, so there are no F tests there.")
          : say("No degrees of freedom are left for error in the {stratum} stratum, so there are no F tests there.",
                stratum_label(frame, stratum));
  return sentences({cause, say("Replicate, or leave out high-order interactions that you can take as negligible.")});
}

Message borrowed_error_note(const Frame& frame, int stratum, int lower) {
  return say("{term} is tested against {blocks}.", frame.blocks[stratum].name, stratum_label(frame, lower));
}

Message exact_fit_note(const Frame& frame, int stratum) {
  if (frame.blocks.empty()) return say("The model fits exactly: the error is zero, so there are no F tests.");
  if (stratum == frame.blocks.size())
    return say("The model fits exactly among single runs: the error is zero, so there are no F tests there.");
  return say("The model fits exactly in the {stratum} stratum: the error is zero, so there are no F tests there.",
             stratum_label(frame, stratum));
}

Message empty_stratum_note(const Frame& frame, int stratum) {
  return say("{stratum} has no degrees of freedom: the groupings before it account for all of its differences.",
             stratum_label(frame, stratum));
}

}  // namespace runsheet
