#include "runsheet/fit/term_notes.hpp"

#include <algorithm>
#include <set>

#include "runsheet/core/text.hpp"

namespace runsheet {
namespace {

/// More notes of one kind than this are summed up in one.
constexpr std::size_t most_notes = 6;

/// A power needs more values than its degree. Empty where the term has no power that lacks them.
Message too_few_values(const Frame& frame, const Term& term) {
  for (const int index : term.variables) {
    const Variable& variable = frame.variables[index];
    if (variable.power == 1) continue;
    const std::size_t values = std::set(variable.coded.begin(), variable.coded.end()).size();
    if (values > variable.power) continue;
    return say("{term} cannot be estimated: it needs {needed} different values of {column}, and the runs have {count}.",
               term.name, variable.power + 1, variable.column, values);
  }
  return {};
}

Message shortfall(const TreatmentStructure& structure, const LostDf& lost, const std::vector<std::string>& cells) {
  const TermName& name = structure.frame().terms[lost.term].name;
  const double all = structure.nominal_df(lost.term);
  if (cells.empty()) {
    return lost.df == 0
               ? say("{term} has no degrees of freedom left.", name)
               : say("{term} has only {df, number} of its {all, number} degrees of freedom.", name, lost.df, all);
  }
  if (cells.size() > 3) {
    return lost.df == 0
               ? say("{term} has no degrees of freedom left, since no run has {cell}, among other combinations.", name,
                     cells[0])
               : say("{term} has only {df, number} of its {all, number} degrees of freedom, since no run has {cell}, "
                     "among other combinations.",
                     name, lost.df, all, cells[0]);
  }
  Messages each;
  for (const std::string& cell : cells) each.push_back(verbatim(cells.size() > 1 ? text('(', cell, ')') : cell));
  return lost.df == 0
             ? say("{term} has no degrees of freedom left, since no run has {cells}.", name, or_list(each))
             : say("{term} has only {df, number} of its {all, number} degrees of freedom, since no run has {cells}.",
                   name, lost.df, all, or_list(each));
}

Message lost_df_note(const TreatmentStructure& structure, const LostDf& lost, const Entangled& entangled) {
  const Frame& frame = structure.frame();
  const Term& term = frame.terms[lost.term];
  if (Message note = too_few_values(frame, term); lost.df == 0 && !note.empty()) return note;
  const std::vector<std::string> cells = empty_cells(frame, term.variables, 4);
  std::vector<std::string> others;
  for (const int other : entangled ? entangled(lost.term) : std::vector<int>())
    others.push_back(frame.terms[other].name.label());
  Message company;
  if (!others.empty()) {
    company = lost.df == 0 ? say("It cannot be separated from {others}.", and_list(others, 16))
                           : say("The rest cannot be separated from {others}.", and_list(others, 16));
  } else if (cells.empty()) {
    company = lost.df == 0 ? say("It cannot be separated from the mean and the other terms.")
                           : say("The rest cannot be separated from the mean and the other terms.");
  }
  return sentences({shortfall(structure, lost, cells), company});
}

}  // namespace

Message stratum_label(const Frame& frame, int block) {
  const Grouping& own = frame.blocks[block];
  std::vector<std::string> outer = own.columns;
  const std::string inner = outer.back();
  outer.pop_back();
  const auto keeps_nesting = [&](const Grouping& other) {
    const auto is_there = [&](const std::string& column) { return has(other.columns, column); };
    return !is_there(inner) || std::ranges::all_of(outer, is_there);
  };
  if (outer.empty() || !std::ranges::all_of(frame.blocks, keeps_nesting)) return verbatim(own.name.label());
  return say("{inner} in {outer}", inner, join(outer, " × "));
}

std::string stratum_holding(const Frame& frame, const Term& term) {
  const int block = block_holding(frame, term);
  return block < 0 ? units_stratum : frame.blocks[block].name;
}

bool has_lost_df(const TreatmentStructure& structure, int term, int df) {
  if (structure.is_constant(term) || structure.is_merged(term)) return false;
  return df == 0 ||
         (df < structure.nominal_df(term) && !structure.has_nested_factor(structure.frame().terms[term].variables));
}

Messages lost_df_notes(const TreatmentStructure& structure, const std::vector<LostDf>& lost,
                       const Entangled& entangled) {
  const Frame& frame = structure.frame();
  Messages notes;
  std::vector<std::string> reduced;
  for (const LostDf& each : lost) {
    if (notes.size() < most_notes) {
      notes.push_back(lost_df_note(structure, each, entangled));
    } else {
      reduced.push_back(frame.terms[each.term].name.label());
    }
  }
  if (!reduced.empty()) {
    notes.push_back(
        say("{terms} {count, plural, one {has} other {have}} lost degrees of freedom too: the runs cannot separate all "
            "of the contrasts.",
            and_list(reduced), reduced.size()));
  }
  std::vector<std::string> constant;
  for (int term = 0; term < structure.term_count(); ++term) {
    if (!structure.is_constant(term)) continue;
    // The square of a factor at two levels is constant only once it is coded.
    if (Message note = too_few_values(frame, frame.terms[term]); !note.empty()) {
      notes.push_back(std::move(note));
    } else {
      constant.push_back(frame.terms[term].name.label());
    }
  }
  if (!constant.empty()) {
    notes.push_back(
        say("{terms} {count, plural, one {is} other {are}} the same in every run, and so aliased with the mean.",
            and_list(constant), constant.size()));
  }
  return notes;
}

}  // namespace runsheet
