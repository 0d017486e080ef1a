#pragma once

#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "runsheet/model/term_name.hpp"

/// The only code that reads or writes the syntax of a formula.
namespace runsheet {

/// A formula multiplied out. Terms come in order of degree and then as written, as in R.
struct Formula {
  std::vector<Atom> atoms;              ///< In order of first mention.
  std::vector<std::vector<int>> terms;  ///< Each a sorted list of atoms.
};

/// For tables whose keys are terms.
struct TermHash {
  std::size_t operator()(const std::vector<int>& term) const {
    std::size_t hash = 0;
    for (const int atom : term) hash = 31 * hash + atom + 1;
    return hash;
  }
};

/// Takes + - * : / ^, parentheses, I(x^2), log(x), log10(x), log2(x), sqrt(x), 1 or nothing for no terms, and backticks
/// around odd names. It also takes terms as their labels have them: Feed rate × Time².
Formula parse_formula(std::string_view source);

/// The value of an atom's function; not finite where it has none. As in R, log is the natural logarithm.
double function_value(const Atom& atom, double value);

/// The columns that the terms use, each once.
std::vector<std::string> formula_columns(const Formula& formula);

/// The columns that the source mentions, each once. It need not be a whole formula.
std::vector<std::string> mentioned_columns(std::string_view source);

/// The same, with a function of a column apart from the column itself. Powers are not told.
std::vector<Atom> mentioned_atoms(std::string_view source);

/// The source as it was typed, but with new names for some columns. It need not be a whole formula. A name such as m²,
/// which would otherwise be read as a power, is found whole.
std::string with_columns_renamed(std::string_view source, const std::map<std::string, std::string>& renamed);

std::vector<Atom> atoms_of(const Formula& formula, const std::vector<int>& term);

/// A column's name as it must be written in a formula.
std::string formula_name(std::string_view column);
std::vector<std::string> formula_names(const std::vector<std::string>& columns);

std::string term_formula(const std::vector<Atom>& atoms);
std::string term_formula(const Formula& formula, const std::vector<int>& term);
std::string square_formula(const std::string& column);

/// Formulas joined by +, *, / and :. An empty one is passed over, and parentheses are added where they are needed.
std::string sum_of(const std::vector<std::string>& formulas);
std::string crossing_of(const std::vector<std::string>& formulas);
std::string nesting_of(const std::vector<std::string>& formulas);
std::string interaction_of(const std::vector<std::string>& formulas);

/// In parentheses, unless it is one term.
std::string enclosed(const std::string& formula);

/// With the interactions of its terms, up to this order.
std::string up_to_order(const std::string& sum, int order);

/// How a column that has changed its role may stand in a formula.
enum class Presence { absent, factor, slope };

struct RoleChange {
  std::string column;
  Presence presence = Presence::absent;
  /// What the columns' roles alone gave before the change, if the formula may follow them; and what they give after.
  std::optional<std::string> before;
  std::string after;
  /// The column joins with all its terms in `after`, and not only with the first.
  bool with_interactions = false;
};

/// A formula that said no more than the roles did follows them. Any other is kept, and only gains or loses the column.
std::string formula_after(const std::string& source, const RoleChange& change);

/// The terms as they stand within one level of a column; "" when none is left.
std::string formula_within(const std::string& source, const std::string& column);

}  // namespace runsheet
