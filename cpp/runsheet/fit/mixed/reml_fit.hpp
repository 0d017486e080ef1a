#pragma once

#include <memory>
#include <string>
#include <vector>

#include "runsheet/fit/fit.hpp"

namespace runsheet {

/// Residual maximum likelihood, with every block term random, and every treatment term that has a random factor.
/// A variance of 0 is an ordinary result. Tests are Kenward and Roger's, or Satterthwaite's in large problems.
class RemlFit : public Fit {
 public:
  /// Refuses data from which the variances cannot be told apart.
  explicit RemlFit(std::shared_ptr<const Strata> strata);
  RemlFit(const RemlFit&) = delete;
  RemlFit& operator=(const RemlFit&) = delete;
  ~RemlFit() override;

  FitAccount account() const override;
  const TreatmentStructure& structure() const override;
  const std::vector<Term>& fixed_terms() const override;
  Method method() const override { return Method::mixed; }
  std::shared_ptr<const Fit> by(Method wanted) const override;
  Anova anova(SumsOfSquares kind) const override;
  Estimates estimate(std::span<const LinearFunction> functions) const override;
  std::vector<Estimate> estimate_each(std::span<const LinearFunction> functions) const override;
  /// Those of least squares in the lowest stratum, which no estimated variance bends.
  RunStatistics run_statistics() const override;
  std::optional<double> variance_of_new_runs(int count) const override;
  std::shared_ptr<const Strata> strata() const override { return strata_; }
  std::vector<VarianceParameter> variances() const override;
  RandomEffects predictions(int term) const override;

 private:
  struct State;
  std::shared_ptr<const Strata> strata_;
  std::unique_ptr<State> state_;
};

}  // namespace runsheet
