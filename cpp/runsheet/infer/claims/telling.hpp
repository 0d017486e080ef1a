#pragma once

#include <map>
#include <set>
#include <unordered_set>

#include "runsheet/infer/claims/claims.hpp"
#include "runsheet/infer/factorial/two_level.hpp"
#include "runsheet/model/formula.hpp"

namespace runsheet {

/// By each term's id, its row in the lowest stratum that has information on it.
using TestRows = std::map<std::string, const AnovaRow*>;
TestRows test_rows(const Anova& anova);

/// Every factor of the first is in the second, to at least the same power.
bool lies_within(const TermName& term, const TermName& larger);

/// Turns terms of one analysis into claims, choosing the views that show each best.
class Teller {
 public:
  Teller(const Analysis& analysis, const Overview& overview, const ViewOptions& options);

  /// An interaction has at least two factors whose own terms are in the model. Otherwise it is a nested effect.
  bool is_interaction(const Term& term) const { return compared_in(term).size() > 1; }

  Claim tell(const Term& term);

 private:
  std::vector<int> compared_in(const Term& term) const;
  std::vector<TermName> near_aliases(const Term& term) const;
  const AnovaRow* main_row(int variable) const;
  bool is_clear(std::optional<double> p) const { return p && *p < 1 - options_.confidence; }
  FactorView view_within_rest(const Term& term, int factor) const;
  void tell_effect(const Term& term, Claim& claim) const;
  void tell_interaction(const Term& term, Claim& claim);
  void add_average(const Term& term, int factor, const FactorView& sliced, Claim& claim);

  const Analysis& analysis_;
  const Frame& frame_;
  const ViewOptions& options_;
  TestRows rows_;
  std::unordered_set<Component, TermHash> terms_;
  std::optional<TwoLevelDesign> fraction_;  ///< Where the runs are a regular one.
  std::set<int> summed_up_;                 ///< Factors whose overall effect an earlier claim has given.
};

}  // namespace runsheet
