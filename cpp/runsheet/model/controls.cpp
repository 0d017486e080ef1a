#include "runsheet/model/controls.hpp"

#include <algorithm>
#include <set>

#include "runsheet/core/error.hpp"
#include "runsheet/core/text.hpp"
#include "runsheet/model/formula.hpp"

namespace runsheet {
namespace {

Factor& factor_called(Frame& frame, const std::string& name) {
  const std::vector<int> found = variables_named(frame, formula_name(name));
  if (found.size() != 1 || frame.variables[found[0]].numeric) {
    throw Error(say("A dummy treatment needs two factors, and \"{column}\" is not one. Name a factor.", name));
  }
  return frame.variables[found[0]].factor;
}

/// Empty unless all but one of the linked groups of the two factors are single combinations.
Factor control_factor(const Factor& a, const Factor& b) {
  Factor control{.runs = link(a.runs, b.runs)};
  if (control.runs.classes < 2 || is_nested(a.runs, b.runs) || is_nested(b.runs, a.runs)) return {};
  std::vector<std::set<std::pair<int, int>>> cells(control.runs.classes);
  for (std::size_t run = 0; run < a.runs.of.size(); ++run)
    cells[control.runs.of[run]].emplace(a.runs.of[run], b.runs.of[run]);
  const auto is_several = [](const auto& own) { return own.size() > 1; };
  if (std::ranges::count_if(cells, is_several) != 1) return {};
  // Not prose: a level of a column that Runsheet makes, by which contrasts and the JSON name it.
  for (const auto& own : cells)
    control.levels.push_back(is_several(own) ? "the rest" : text(a.name, " ", a.levels[own.begin()->first]));

  // Last, whatever the order of the rows, so that an effect is the rest less the control.
  const auto rest = static_cast<int>(std::ranges::find_if(cells, is_several) - cells.begin());
  const int last = control.runs.classes - 1;
  std::swap(control.levels[rest], control.levels[last]);
  for (int& level : control.runs.of) level = level == rest ? last : level == last ? rest : level;
  return control;
}

void add_control_terms(Frame& frame, Factor control, int a, int b) {
  control.name = "control";
  while (std::ranges::find(frame.variables, control.name, &Variable::column) != frame.variables.end())
    control.name += "s";
  const auto index = static_cast<int>(frame.variables.size());
  frame.variables.push_back(
      {.name = TermName(control.name), .column = control.name, .factor = control, .derived = true});
  std::set<Component> known;
  for (Term term : frame.terms) {
    std::ranges::sort(term.variables);
    known.insert(term.variables);
  }
  std::vector<Term> added;
  for (const Term& term : frame.terms) {
    Component twin = term.variables;
    std::ranges::replace(twin, a, b);
    std::ranges::sort(twin);
    if (!has(term.variables, a) || has(term.variables, b) || !known.contains(twin)) continue;
    Component variables = term.variables;
    std::ranges::replace(variables, a, index);
    added.push_back({component_name(frame, variables), variables, true});
  }
  for (auto term = added.rbegin(); term != added.rend(); ++term) {
    const auto is_no_lower = [&](const Term& other) {
      return other.variables.size() >= term->variables.size() && !frame.variables[other.variables[0]].covariate;
    };
    frame.terms.insert(std::ranges::find_if(frame.terms, is_no_lower), *term);
  }
}

}  // namespace

void merge_dummies(Frame& frame) {
  for (const Dummy& dummy : frame.model.dummies) {
    Factor& factor = factor_called(frame, dummy.factor);
    const Factor& when = factor_called(frame, dummy.when);
    const auto level = static_cast<int>(std::ranges::find(when.levels, dummy.level) - when.levels.begin());
    if (&factor == &when || level == when.levels.size()) {
      throw Error(
          say("{factor} cannot be a dummy at {other} = {level}. Name another factor, and one of its levels: {levels}.",
              dummy.factor, dummy.when, dummy.level, and_list(when.levels)));
    }
    Column recoded{factor.name};
    for (int run = 0; run < frame.runs(); ++run) recoded.cells.push_back(factor.levels[factor.runs.of[run]]);
    for (int run = 0; run < frame.runs(); ++run) {
      if (when.runs.of[run] == level) recoded.cells[run] = "(none)";
    }
    std::vector<std::string> order{"(none)"};
    order.insert(order.end(), factor.levels.begin(), factor.levels.end());
    factor = in_order(as_factor(recoded), order);
    frame.notes.push_back(say("At {other} = {level} all levels of {factor} count as one treatment.", dummy.when,
                              dummy.level, dummy.factor));
  }
}

void separate_controls(Frame& frame) {
  std::vector<int> factors;
  for (const Term& term : frame.terms) {
    if (term.variables.size() == 1 && frame.variables[term.variables[0]].levels() > 2)
      factors.push_back(term.variables[0]);
  }
  for (std::size_t i = 0; i < factors.size(); ++i) {
    for (std::size_t j = i + 1; j < factors.size(); ++j) {
      Factor control = control_factor(frame.variables[factors[i]].factor, frame.variables[factors[j]].factor);
      const auto is_same = [&](const Variable& known) {
        return known.levels() == control.runs.classes && is_nested(known.factor.runs, control.runs);
      };
      if (control.levels.empty() || std::ranges::any_of(frame.variables, is_same)) continue;
      add_control_terms(frame, std::move(control), factors[i], factors[j]);
    }
  }
}

}  // namespace runsheet
