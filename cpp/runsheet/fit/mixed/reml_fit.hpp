#pragma once

#include <memory>
#include <string>
#include <vector>

#include "runsheet/fit/fit.hpp"

namespace runsheet {

/// The predicted effects of one random term's classes (best linear unbiased predictions).
struct RandomEffects {
  std::vector<double> effects;
  std::vector<double> errors;      ///< Standard errors of prediction.
  double difference_variance = 0;  ///< The average error variance of the difference of two.
};

/// Residual maximum likelihood, with every block term random, and every treatment term that has a random factor.
/// A variance of 0 is an ordinary result. Tests are Kenward and Roger's, or Satterthwaite's in large problems.
class RemlFit : public Fit {
 public:
  /// Refuses data from which the variances cannot be told apart.
  explicit RemlFit(const Frame& frame);
  RemlFit(const RemlFit&) = delete;
  RemlFit& operator=(const RemlFit&) = delete;
  ~RemlFit() override;

  /// Its terms are the fixed ones.
  const Frame& frame() const override;
  Method method() const override { return Method::reml; }
  Anova anova(SumsOfSquares kind) const override;
  Estimates estimate(std::span<const LinearFunction> functions) const override;
  std::vector<Estimate> estimate_each(std::span<const LinearFunction> functions) const override;

  const std::vector<Grouping>& random_terms() const;

  /// Of the random terms, then of the residual.
  std::vector<double> variances() const;

  /// Of two of those estimates, each divided by the residual variance.
  double relative_covariance(int first, int second) const;

  bool is_kenward_roger() const;
  RandomEffects predictions(int term) const;

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace runsheet
