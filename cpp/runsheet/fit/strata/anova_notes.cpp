#include "runsheet/fit/strata/anova_notes.hpp"

#include <algorithm>
#include <map>

#include "runsheet/core/text.hpp"

namespace runsheet {
namespace {

/// More notes of one kind than this are summed up in one.
constexpr std::size_t most_notes = 6;

std::string lost_df_note(const TreatmentStructure& structure, const Decomposition& route, int term, int df) {
  const Frame& frame = structure.frame();
  std::vector<std::string> others;
  for (const int other : route.entangled_terms(term)) others.push_back(frame.terms[other].name);
  const std::vector<std::string> cells = empty_cells(frame, frame.terms[term].variables, 4);
  std::string note = text(frame.terms[term].name, df == 0 ? " has no degrees of freedom left"
                                                          : text(" has only ", df, " of its ",
                                                                 structure.nominal_df(term), " degrees of freedom"));
  if (!cells.empty()) {
    note +=
        text(", since no run has ", cells.size() > 3 ? cells[0] + ", among other combinations" : join(cells, ", or "));
  }
  if (others.empty()) return note + ".";
  return text(note, ". ", df == 0 ? "It" : "The rest", " cannot be separated from ", list_in_words(others, 16), ".");
}

bool has_nesting(const TreatmentStructure& structure, int term) {
  const auto is_nested_factor = [&](int variable) { return !structure.parents()[variable].empty(); };
  return std::ranges::any_of(structure.frame().terms[term].variables, is_nested_factor);
}

/// True when one of the term's factors is applied to whole blocks, as on the whole plots of a split plot.
bool is_applied_to_blocks(const Frame& frame, int term) {
  return std::ranges::all_of(frame.terms[term].variables, [&](int variable) {
    return frame.variables[variable].numeric || std::ranges::any_of(frame.blocks, [&](const Grouping& block) {
             return is_nested(block.runs, frame.variables[variable].factor.runs);
           });
  });
}

}  // namespace

std::vector<std::string> aliasing_notes(const TreatmentStructure& structure, const Decomposition& route,
                                        const TermShares& shares) {
  const Frame& frame = structure.frame();
  const auto units = static_cast<int>(frame.blocks.size());
  std::vector<std::vector<int>> in_order;
  for (int stratum = 0; stratum <= units; ++stratum) in_order.push_back(route.term_df(stratum));

  std::vector<std::string> notes;
  std::vector<std::string> constant;
  std::vector<std::string> reduced;
  std::vector<std::string> sharing;
  std::map<int, std::vector<std::string>> confounded;
  for (int term = 0; term < structure.term_count(); ++term) {
    const std::string& name = frame.terms[term].name;
    if (structure.is_constant(term)) constant.push_back(name);
    if (structure.is_constant(term) || structure.is_merged(term)) continue;
    int df = 0;
    int lowest = units;
    for (int stratum = 0; stratum <= units; ++stratum) {
      df += in_order[stratum][term];
      if (in_order[stratum][term] > 0) lowest = stratum;
    }
    if (df == 0 || (df < structure.nominal_df(term) && !has_nesting(structure, term))) {
      if (notes.size() < most_notes) {
        notes.push_back(lost_df_note(structure, route, term, df));
      } else {
        reduced.push_back(name);
      }
    } else if (shares[lowest][term].df < in_order[lowest][term]) {
      sharing.push_back(name);
    }
    if (lowest < units && !is_applied_to_blocks(frame, term)) confounded[lowest].push_back(name);
  }

  const auto verb = [](const std::vector<std::string>& names, const char* one, const char* many) {
    return text(list_in_words(names), " ", names.size() == 1 ? one : many);
  };
  if (!reduced.empty()) notes.push_back(verb(reduced, "has", "have") + " lost degrees of freedom too.");
  if (!sharing.empty()) {
    notes.push_back(verb(sharing, "shares", "share") +
                    " degrees of freedom with later terms. Shared ones are in no row; sequential sums of squares give "
                    "them to the first.");
  }
  if (!constant.empty())
    notes.push_back(verb(constant, "is", "are") + " the same in every run, and so aliased with the mean.");
  for (const auto& [stratum, names] : confounded) {
    notes.push_back(text(verb(names, "is", "are"), " confounded with ", frame.blocks[stratum].name, "."));
  }
  return notes;
}

}  // namespace runsheet
