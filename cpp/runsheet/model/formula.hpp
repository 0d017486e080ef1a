#pragma once

#include <compare>
#include <string>
#include <string_view>
#include <vector>

namespace runsheet {

/// A column, or a power of one written I(x^2).
struct Atom {
  std::string column;
  int power = 1;

  auto operator<=>(const Atom&) const = default;
};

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

/// Takes + - * : / ^, parentheses, I(x^2), 1 or nothing for no terms, and backticks around odd names.
Formula parse_formula(std::string_view source);

/// A term as results name it: A:B, with no backticks.
std::string term_name(const Formula& formula, const std::vector<int>& term);

/// A column's name as it must be written in a formula.
std::string formula_name(std::string_view column);

/// A term as it must be written in a formula.
std::string term_formula(const Formula& formula, const std::vector<int>& term);

/// The columns that the terms use, each once.
std::vector<std::string> formula_columns(const Formula& formula);

}  // namespace runsheet
