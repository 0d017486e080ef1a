#pragma once

#include <optional>
#include <string>
#include <vector>

#include "runsheet/infer/analysis.hpp"

namespace runsheet {

/// One degree of freedom of a term: a product of its factors' orthogonal polynomials (Cameron, 1955). The
/// coefficients are the smallest whole numbers, such as (-1, 0, 1) and (1, -2, 1), where the spacing allows.
struct SingleDf {
  TermName term;
  std::vector<int> degrees;        ///< One for each factor of the term.
  Message name;                    ///< "linear × quadratic"; a two-level factor adds nothing to it.
  std::optional<double> estimate;  ///< The contrast of the term's adjusted means.
  std::optional<double> se;
  std::optional<double> total;    ///< With `divisor`, the hand method's figures: ss = total² / divisor.
  std::optional<double> divisor;  ///< Smaller under partial confounding, by the information lost.
  std::optional<double> ss;
  std::optional<double> p;
};

/// Two degrees of freedom of an interaction of three-level factors: the sets on which A + 2B, say, is 0, 1 and 2
/// modulo 3. Yates calls those of two factors I and J, and those of three W, X, Y and Z.
struct ModularComponent {
  TermName term;
  TermName word;                      ///< "AB²".
  std::string letter;                 ///< Empty for four factors.
  std::vector<double> totals;         ///< Of the three sets, as observed.
  std::optional<double> ss;           ///< Adjusted for blocks.
  std::optional<double> information;  ///< Relative to an unconfounded component.
  std::optional<double> f;
  std::optional<double> p;
  /// For two factors, one set is a long diagonal of their table. These are the sums of squares for it against the
  /// other two sets, which a ridge would make large, and for those against each other (Daniel, 1976, section 10.6).
  std::optional<double> ridge_ss;
  std::optional<double> remainder_ss;
};

/// Linear × linear × linear for three factors whose interaction the model leaves out, fitted alone (Yates, 1937,
/// section 12c). One replicate in blocks can estimate it only so.
struct LinearTriple {
  TermName term;
  double effect = 0;  ///< A quarter of the signed sum of the eight corners' means.
  double ss = 0;      ///< Which is part of the error.
  std::optional<double> se;
};

struct Components {
  std::vector<SingleDf> single;
  std::vector<ModularComponent> modular;
  std::vector<LinearTriple> triples;
  Messages notes;
};

/// For the terms of the model that are made of fixed factors. Each is adjusted for all the others.
Components split_into_components(const Analysis& analysis);

/// A degree as ids have it: "linear", "quadratic", ..., "degree 6".
std::string degree_id(int degree);

}  // namespace runsheet
