#pragma once

#include <vector>

#include "runsheet/critique/subject.hpp"

namespace runsheet {

/// A square, or an interaction of two treatment factors, that the model counts as error.
struct LackingTerm {
  TermName name;
  Component variables;  ///< Of the frame; one for a square.
  std::vector<Variate> variates;
  double weight = 0;              ///< How likely it is beforehand, by the main effects of its factors.
  std::vector<TermName> aliases;  ///< Less likely ones that would take just the same from the residuals.
};

struct LackingSet {
  std::vector<int> terms;
  Gain gain;
  double charge = 0;  ///< For the search.
  double cost = 0;
  double p = 1;  ///< Allowing for the search.
};

struct LackingTerms {
  std::vector<LackingTerm> terms;
  std::vector<LackingSet> sets;  ///< The likeliest first.
  bool skipped = false;          ///< Some were too large to try.
};

/// Tries every term alone. Two lacking terms hide each other, so those of one df are also tried in sets of up to six.
LackingTerms search_lacking_terms(const Subject& subject);

}  // namespace runsheet
