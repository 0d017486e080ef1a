#pragma once

#include <string>
#include <vector>

#include "runsheet/fit/anova.hpp"
#include "runsheet/model/frame.hpp"

namespace runsheet {

/// The treatment terms as components. A term takes in those of its margins that no earlier term has, and a component
/// whose columns equal an earlier one's, but for sign, is left out as its alias.
class TreatmentStructure {
 public:
  struct Part {
    Component variables;
    int term = 0;
    std::vector<int> margins;  ///< The parts that stand for it with one factor less.
  };

  explicit TreatmentStructure(Frame frame);

  const Frame& frame() const { return frame_; }
  const std::vector<Part>& parts() const { return parts_; }

  /// A term's own parts run from here to the next term's first.
  int first_part(int term) const { return first_part_[term]; }
  int term_count() const { return static_cast<int>(frame_.terms.size()); }

  /// The terms that merge into this one's row, with their signs.
  const std::vector<TermName>& aliases(int term) const { return aliases_[term]; }
  bool is_merged(int term) const { return merged_[term]; }

  /// True for a term that is the same in every run, as a word of a fraction's defining relation is.
  bool is_constant(int term) const { return constant_[term]; }

  /// The df that the term would have if every combination of levels had been run.
  double nominal_df(int term) const;

  /// A numeric variable's entry in the model matrix, at a coded value. It is on the coded scale unless the frame takes
  /// slopes as written and their origin matters.
  double numeric_entry(const Variable& variable, double coded) const;

  bool is_coded() const { return coded_; }

  /// By the formula (A:B contains A), or because a later term's cells fix a part of this one, as varieties fix
  /// their species.
  bool contains(int larger, int term) const;

  /// The parts that are fitted before this term.
  std::vector<int> adjusting_parts(int term, SumsOfSquares kind) const;

  /// The factors within whose levels each factor's levels have their meaning, by the data or by the formula.
  const std::vector<std::vector<int>>& parents() const;
  bool has_nested_factor(const Component& variables) const;

 private:
  void take_terms();
  const Component& fixed_by(int term) const;

  Frame frame_;
  bool coded_ = true;
  std::vector<Component> sorted_terms_;
  std::vector<Part> parts_;
  std::vector<int> first_part_;
  std::vector<std::vector<TermName>> aliases_;
  std::vector<bool> merged_;
  std::vector<bool> constant_;
  mutable std::vector<Component> fixed_by_;
  mutable std::vector<std::vector<int>> parents_;
};

}  // namespace runsheet
