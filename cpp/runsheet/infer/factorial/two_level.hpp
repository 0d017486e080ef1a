#pragma once

#include <optional>
#include <string>
#include <vector>

#include "runsheet/algebra/words.hpp"
#include "runsheet/fit/estimates.hpp"
#include "runsheet/model/frame.hpp"

namespace runsheet {

/// The two-level factors of a model, over the runs at the corners of their cube.
struct TwoLevelDesign {
  std::vector<int> variables;      ///< Of the frame.
  std::vector<std::string> names;  ///< Of their columns.
  std::vector<TermName> main_effects;
  std::vector<int> corner_runs;
  std::vector<int> centre_runs;         ///< Those with every numeric two-level factor midway.
  std::vector<std::vector<int>> signs;  ///< By factor and corner run.
  /// Variables that only tell the centre runs from the rest: a column that marks them, or a factor's square.
  std::vector<int> curvature;
  DefiningRelation relation;

  int factors() const { return static_cast<int>(variables.size()); }

  /// Empty when the term has a variable that is not one of the factors.
  std::optional<Word> word_of(const Term& term) const;

  /// With the word's sign.
  TermName term_name(const Word& word) const;
  std::string term_formula(const Word& word) const;
};

/// Empty unless there are treatment factors and all have two levels. Covariates and slopes are passed over.
std::optional<TwoLevelDesign> two_level_design(const Frame& frame);
/// The same, but refuses any other.
TwoLevelDesign required_design(const Frame& frame);

/// The alias strings of a regular design, as whole as they can be listed: to a lower order when there are many factors.
std::vector<AliasString> whole_alias_strings(const TwoLevelDesign& design);

/// The other words of the string that holds `word`, signed relative to it.
std::vector<TermName> aliases_of(const TwoLevelDesign& design, const AliasString& string, const Word& word);

/// The fitted mean with some factors (places in the design) at the given signs, averaged over the other corners.
LinearFunction corner_mean(const Frame& frame, const TwoLevelDesign& design, const std::vector<int>& factors,
                           const std::vector<int>& signs);

}  // namespace runsheet
