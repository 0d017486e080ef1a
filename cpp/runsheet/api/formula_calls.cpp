// What the outside may do with formulas and the names of terms, since it never reads or writes them itself.
#include "runsheet/api/define_call.hpp"
#include "runsheet/api/session.hpp"
#include "runsheet/core/text.hpp"
#include "runsheet/model/covariates.hpp"
#include "runsheet/model/formula.hpp"
#include "runsheet/model/formula/expression.hpp"

namespace runsheet {

struct MentionsRequest {
  std::vector<std::string> formulas;
};

struct MadeRequest {
  std::string treatments;
  std::vector<std::string> numeric;
};

/// A variable that a formula makes from a column.
struct MadeColumn {
  std::string name;  ///< As it stands among a term's factors: log(dose).
  std::string function;
  std::string column;
  bool is_covariate = false;  ///< Even where the model does not list the column as one.
};

struct TermsRequest {
  Model model;
  std::vector<std::string> typed;
};

/// The sum of `formulas`, then of `columns` with their interactions up to `order`, then of the squares of `squared`.
struct WritingRequest {
  std::vector<std::string> formulas;
  std::vector<std::string> columns;
  int order = 1;
  std::vector<std::string> squared;
};

struct RenamingRequest {
  std::vector<std::string> columns;  ///< Under their old names.
  std::map<std::string, std::string> renamed;
  std::vector<std::string> formulas;
  std::vector<std::string> terms;
};

struct Renaming {
  std::vector<std::string> formulas;
  std::vector<std::string> terms;
};

struct RoleChangeRequest {
  std::string formula;
  RoleChange change;
};

struct SpellingRequest {
  std::string typed;
  std::vector<std::string> known;
  std::map<std::string, std::string> renamed;
};

struct ComputingRequest {
  std::map<std::string, std::string> expressions;
  std::map<std::string, std::vector<int>> aside;
  std::map<std::string, std::vector<int>> doubted;
  std::string apart;
};

struct FurtherTermsRequest {
  std::string formula;
  std::vector<std::string> terms;  ///< By their ids.
};

namespace {

Expression answer_spelling(Session& /*session*/, const SpellingRequest& request) {
  return spell_expression(request.typed, request.known, request.renamed);
}

std::map<std::string, ComputedColumn> answer_computing(Session& session, const ComputingRequest& request) {
  return compute_columns(session.table(), request.expressions, {request.aside, request.apart, request.doubted});
}

std::string answer_further_terms(Session& session, const FurtherTermsRequest& request) {
  const Formula known = parse_formula(request.formula);
  std::vector<std::vector<Atom>> terms;
  for (const std::vector<int>& term : known.terms) terms.push_back(atoms_of(known, term));
  std::string formula = request.formula;
  const auto add = [&](const std::vector<Atom>& atoms) {
    if (std::ranges::any_of(terms, [&](const auto& term) { return std::ranges::is_permutation(term, atoms); })) return;
    formula = sum_of({formula, term_formula(terms.emplace_back(atoms))});
  };
  for (const std::string& id : request.terms) {
    const std::vector<Atom> atoms = read_term(id, column_names(session.table()));
    // The first is the one that is meant to stay, so it brings its main effects.
    for (std::size_t i = 0; i < atoms.size() && id == request.terms[0]; ++i) add({atoms[i]});
    add(atoms);
  }
  return formula;
}

std::string answer_role_change(Session& /*session*/, const RoleChangeRequest& request) {
  return formula_after(request.formula, request.change);
}

std::vector<std::vector<std::string>> answer_mentions(Session& /*session*/, const MentionsRequest& request) {
  std::vector<std::vector<std::string>> columns;
  for (const std::string& formula : request.formulas) columns.push_back(mentioned_columns(formula));
  return columns;
}

std::vector<MadeColumn> answer_made(Session& /*session*/, const MadeRequest& request) {
  const auto covariates = implied_covariates({.treatments = request.treatments, .numeric = request.numeric});
  std::vector<MadeColumn> made;
  for (const Atom& atom : mentioned_atoms(request.treatments)) {
    if (!atom.function.empty()) made.push_back({atom.base(), atom.function, atom.column, has(covariates, atom.column)});
  }
  return made;
}

std::vector<TermName> answer_terms(Session& session, const TermsRequest& request) {
  std::vector<TermName> terms;
  for (const std::string& typed : request.typed) terms.push_back(typed_term(session.table(), request.model, typed));
  return terms;
}

std::string answer_writing(Session& /*session*/, const WritingRequest& request) {
  std::vector<std::string> parts = request.formulas;
  parts.push_back(up_to_order(sum_of(formula_names(request.columns)), request.order));
  for (const std::string& column : request.squared) parts.push_back(square_formula(column));
  return sum_of(parts);
}

Renaming answer_renaming(Session& /*session*/, const RenamingRequest& request) {
  const auto new_name = [&](const std::string& column) {
    return request.renamed.contains(column) ? request.renamed.at(column) : column;
  };
  std::vector<std::string> columns;
  for (const std::string& column : request.columns) columns.push_back(new_name(column));
  Renaming result;
  for (const std::string& formula : request.formulas)
    result.formulas.push_back(with_columns_renamed(formula, request.renamed));
  for (const std::string& term : request.terms) {
    const std::vector<Atom> before = read_term(term, request.columns);
    std::vector<Atom> after = before;
    for (Atom& atom : after) atom.column = new_name(atom.column);
    const bool stands = after == before && read_term(term, columns) == after;
    result.terms.push_back(stands ? term : name_term(after, columns).id());
  }
  return result;
}

}  // namespace

std::vector<Call> formula_calls() {
  return {define_call<answer_mentions>("mentioned_columns"), define_call<answer_made>("made_columns"),
          define_call<answer_terms>("read_terms"),           define_call<answer_writing>("write_formula"),
          define_call<answer_renaming>("rename_columns"),    define_call<answer_role_change>("formula_after"),
          define_call<answer_spelling>("spell_expression"),  define_call<answer_computing>("compute_columns"),
          define_call<answer_further_terms>("formula_with")};
}

}  // namespace runsheet
