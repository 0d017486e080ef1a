#pragma once

#include <string>
#include <vector>

#include "runsheet/model/frame.hpp"

namespace runsheet {

struct AliasTerm {
  TermName term;
  double weight = 1;
};

/// What one estimate measures: its own term, and each of the others times its weight.
struct AliasRow {
  TermName term;
  std::vector<AliasTerm> aliases;
  int more = 0;     ///< Aliases of up to the listed order that are left off.
  TermName blocks;  ///< The block term that wholly confounds it, if any.
};

struct CorrelationMap {
  std::vector<TermName> terms;
  int main_effects = 0;        ///< The first so many.
  std::vector<double> values;  ///< Row after row.
};

/// How far a design mixes effects up. It needs no response.
struct Aliasing {
  std::vector<std::string> factors;
  bool regular = false;  ///< A complete two-level factorial or a regular fraction of one, centre runs apart.

  int resolution = 0;               ///< This and the next four are for a regular design. 0 for a complete factorial.
  std::vector<TermName> words;      ///< Of the defining relation, signed, shortest first; at most 63.
  double word_count = 0;            ///< Of all of them.
  std::vector<double> word_counts;  ///< By length, from 0 to at most 8.
  int order = 0;                    ///< The strings list interactions of up to this many factors.

  /// For a regular design, the alias strings. Otherwise the alias matrix (X1'X1)^-1 X1'X2 of the blocks and main
  /// effects against the two-factor interactions, all in orthogonal polynomial contrasts of mean square 1.
  std::vector<AliasRow> rows;
  CorrelationMap correlations;  ///< Between those contrasts; main effects alone when there are too many.
  Messages notes;
};

Aliasing find_aliasing(const Frame& frame);

/// Only `factors`, `rows` and `notes`: the alias matrix of the model's terms against those of the formula `omitted`
/// that it lacks. "" stands for the interactions of up to three of its factors, or two if it has more than 12.
/// Two-level factors and slopes are coded from -1 to 1, and other factors as orthogonal polynomials of mean square 1.
Aliasing alias_matrix(const Table& table, const Model& model, const std::string& omitted);

}  // namespace runsheet
