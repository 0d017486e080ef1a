#include "runsheet/core/text.hpp"
#include "runsheet/model/formula.hpp"

namespace runsheet {
namespace {

/// True when one of these operators stands outside all parentheses and backticks.
bool has_outer(std::string_view formula, std::string_view operators) {
  int depth = 0;
  bool is_quoted = false;
  for (std::size_t at = 0; at < formula.size(); ++at) {
    const char letter = formula[at];
    if (letter == '`') is_quoted = !is_quoted;
    at += is_quoted && letter == '\\';
    if (is_quoted) continue;
    depth += (letter == '(') - (letter == ')');
    if (depth == 0 && has(operators, letter)) return true;
  }
  return false;
}

/// A part needs parentheses if it has one of the `looser` operators.
std::string joined_by(std::vector<std::string> formulas, std::string_view joint, std::string_view looser) {
  std::erase_if(formulas, [](const std::string& formula) { return trim(formula).empty(); });
  for (std::string& formula : formulas) {
    if (formulas.size() > 1 && has_outer(formula, looser)) formula = text('(', formula, ')');
  }
  return join(formulas, joint);
}

}  // namespace

std::vector<std::string> formula_names(const std::vector<std::string>& columns) {
  std::vector<std::string> names;
  for (const std::string& column : columns) names.push_back(formula_name(column));
  return names;
}

std::string term_formula(const std::vector<Atom>& atoms) {
  std::vector<std::string> parts;
  for (const Atom& atom : atoms) {
    const std::string base = Atom{formula_name(atom.column), 1, atom.function}.base();
    parts.push_back(atom.power > 1 ? text("I(", base, '^', atom.power, ')') : base);
  }
  return join(parts, ":");
}

std::string term_formula(const Formula& formula, const std::vector<int>& term) {
  return term_formula(atoms_of(formula, term));
}

std::string square_formula(const std::string& column) { return term_formula({Atom{column, 2}}); }

std::string sum_of(const std::vector<std::string>& formulas) { return joined_by(formulas, "+", "-"); }
std::string crossing_of(const std::vector<std::string>& formulas) { return joined_by(formulas, "*", "+-/"); }
std::string nesting_of(const std::vector<std::string>& formulas) { return joined_by(formulas, "/", "+-*"); }
std::string interaction_of(const std::vector<std::string>& formulas) { return joined_by(formulas, ":", "+-*/"); }

std::string enclosed(const std::string& formula) {
  return has_outer(formula, "+-*/") ? text('(', formula, ')') : formula;
}

std::string up_to_order(const std::string& sum, int order) {
  return order > 1 && has_outer(sum, "+-*/") ? text('(', sum, ")^", order) : sum;
}

std::string formula_after(const std::string& source, const RoleChange& change) {
  const auto terms_of = [](const std::string& written) {
    const Formula formula = parse_formula(written);
    std::vector<std::vector<Atom>> terms;
    for (const std::vector<int>& term : formula.terms) terms.push_back(atoms_of(formula, term));
    return terms;
  };
  const auto in_any_order = [](std::vector<std::vector<Atom>> terms) {
    for (std::vector<Atom>& term : terms) std::ranges::sort(term);
    std::ranges::sort(terms);
    return terms;
  };
  const std::vector<std::vector<Atom>> terms = terms_of(source);
  if (change.before && in_any_order(terms) == in_any_order(terms_of(*change.before))) return change.after;

  std::vector<std::string> kept;
  bool is_in = false;
  for (const std::vector<Atom>& term : terms) {
    const auto atom = std::ranges::find(term, change.column, &Atom::column);
    const bool has_it = atom != term.end();
    const bool needs_numbers = has_it && (atom->power > 1 || !atom->function.empty());
    if (has_it && (change.presence == Presence::absent || (change.presence == Presence::factor && needs_numbers)))
      continue;
    is_in |= has_it;
    kept.push_back(term_formula(term));
  }
  if (kept.size() == terms.size() && !kept.empty()) kept = {source};
  for (const std::vector<Atom>& term : terms_of(change.after)) {
    if (is_in || std::ranges::find(term, change.column, &Atom::column) == term.end()) continue;
    kept.push_back(term_formula(term));
    is_in = !change.with_interactions;
  }
  return sum_of(kept);
}

std::string formula_within(const std::string& source, const std::string& column) {
  const Formula formula = parse_formula(source);
  std::vector<std::string> terms;
  for (std::vector<int> term : formula.terms) {
    std::erase_if(term, [&](int atom) { return formula.atoms[atom].column == column; });
    if (!has(terms, term_formula(formula, term))) terms.push_back(term_formula(formula, term));
  }
  return sum_of(terms);
}

}  // namespace runsheet
