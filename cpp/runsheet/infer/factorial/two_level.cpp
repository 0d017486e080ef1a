#include "runsheet/infer/factorial/two_level.hpp"

#include <algorithm>
#include <cmath>

#include "runsheet/core/error.hpp"
#include "runsheet/core/text.hpp"
#include "runsheet/model/formula.hpp"

namespace runsheet {
namespace {

/// -1, 0 or 1 in each run; empty for a variable that takes other values.
std::vector<int> sign_codes(const Variable& variable) {
  std::vector<int> signs;
  if (!variable.numeric && variable.levels() == 2) {
    for (const int level : variable.factor.runs.of) signs.push_back(2 * level - 1);
  }
  for (const double coded : variable.coded) {
    if (std::abs(coded - std::round(coded)) > 1e-9 || std::abs(coded) > 1.5) return {};
    signs.push_back(static_cast<int>(std::round(coded)));
  }
  return signs;
}

}  // namespace

std::optional<Word> TwoLevelDesign::word_of(const Term& term) const {
  Word word;
  for (const int variable : term.variables) {
    const auto place = std::ranges::find(variables, variable);
    if (place == variables.end()) return {};
    word.factors.push_back(static_cast<int>(place - variables.begin()));
  }
  std::ranges::sort(word.factors);
  return word;
}

TermName TwoLevelDesign::term_name(const Word& word) const {
  std::vector<const TermName*> parts;
  for (const int factor : word.factors) parts.push_back(&main_effects[factor]);
  return word.sign < 0 ? -interaction_name(parts) : interaction_name(parts);
}

std::string TwoLevelDesign::term_formula(const Word& word) const {
  return runsheet::term_formula(term_name(word).atoms());
}

std::optional<TwoLevelDesign> two_level_design(const Frame& frame) {
  std::vector<std::vector<int>> codes(frame.variables.size());
  std::vector<bool> at_centre;
  for (int v = 0; v < codes.size(); ++v) {
    const Variable& variable = frame.variables[v];
    if (variable.covariate) continue;
    if (!variable.numeric && (variable.levels() > 2 || has(frame.model.random, variable.column))) return {};
    codes[v] = sign_codes(variable);
    if (!has(codes[v], 0)) continue;
    std::vector<bool> midway;
    for (const int code : codes[v]) midway.push_back(code == 0);
    if (!at_centre.empty() && midway != at_centre) return {};
    at_centre = midway;
  }
  TwoLevelDesign design;
  for (int run = 0; run < frame.runs(); ++run) {
    (!at_centre.empty() && at_centre[run] ? design.centre_runs : design.corner_runs).push_back(run);
  }
  for (int v = 0; v < codes.size(); ++v) {
    if (codes[v].empty()) continue;
    std::vector<int> signs;
    for (const int run : design.corner_runs) signs.push_back(codes[v][run]);
    if (frame.variables[v].power > 1 || !has(signs, 1) || !has(signs, -1)) {
      design.curvature.push_back(v);
      continue;
    }
    design.variables.push_back(v);
    design.names.push_back(frame.variables[v].column);
    design.main_effects.push_back(frame.variables[v].name);
    design.signs.push_back(signs);
  }
  if (design.variables.empty()) return {};
  design.relation = find_defining_relation(design.signs);
  return design;
}

TwoLevelDesign required_design(const Frame& frame) {
  std::optional<TwoLevelDesign> design = two_level_design(frame);
  if (!design)
    throw Error(say("This needs treatment factors that all have two levels. Use the tables of means instead."));
  return *std::move(design);
}

std::vector<AliasString> whole_alias_strings(const TwoLevelDesign& design) {
  return alias_strings(design.relation, order_within(design.factors(), 40'000), 32);
}

std::vector<TermName> aliases_of(const TwoLevelDesign& design, const AliasString& string, const Word& word) {
  const int sign = string.sign * column_of(word, signed_columns(design.relation)).sign;
  std::vector<TermName> aliases;
  for (const Word& other : string.words) {
    if (other.factors != word.factors) aliases.push_back(design.term_name({other.factors, other.sign * sign}));
  }
  return aliases;
}

LinearFunction corner_mean(const Frame& frame, const TwoLevelDesign& design, const std::vector<int>& factors,
                           const std::vector<int>& signs) {
  LinearFunction function;
  for (int factor = 0; factor < design.factors(); ++factor) {
    const int variable = design.variables[factor];
    const bool numeric = frame.variables[variable].numeric;
    const auto place = std::ranges::find(factors, factor);
    if (place != factors.end()) {
      function.push_back({variable, {{signs[place - factors.begin()] > 0 ? 1.0 : numeric ? -1.0 : 0.0, 1}}});
    } else if (numeric) {
      function.push_back({variable, {{-1, 0.5}, {1, 0.5}}});
    }
  }
  for (const int index : design.curvature) {
    const Variable& variable = frame.variables[index];
    if (has(design.names, variable.column)) continue;
    const int run = design.corner_runs[0];
    function.push_back({index, {{variable.numeric ? variable.coded[run] : variable.factor.runs.of[run], 1}}});
  }
  return function;
}

}  // namespace runsheet
