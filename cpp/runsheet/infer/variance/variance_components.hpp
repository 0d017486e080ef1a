#pragma once

#include <optional>
#include <string>
#include <vector>

#include "runsheet/infer/overview.hpp"

namespace runsheet {

struct VarianceComponent {
  TermName term;
  std::string level;         ///< Where the term has one for each group, site or time.
  bool has_effects = false;  ///< They can be predicted.
  double variance = 0;
  /// The next four are empty for a variance of 0.
  std::optional<double> se;
  std::optional<double> df;     ///< Satterthwaite's: 2 (variance / se)^2.
  std::optional<double> lower;  ///< From chi-square on that df, so never below 0.
  std::optional<double> upper;
  std::optional<double> ratio;      ///< To the residual variance, or to the average of several.
  std::optional<double> share;      ///< Of the sum of the terms' variances. One with a level has none.
  std::vector<double> covariances;  ///< Of this estimate with each.
};

struct VarianceComponents {
  std::vector<VarianceComponent> components;
  Messages notes;
};

struct PredictedLevel {
  std::vector<std::string> levels;
  double effect = 0;
  double se = 0;               ///< Of the predicted effect.
  std::optional<double> mean;  ///< The overall mean plus the effect.
};

struct RandomPredictions {
  TermName term;
  std::vector<std::string> factors;
  std::vector<PredictedLevel> levels;
  /// Cullis's: 1 - (the average error variance of a difference) / (2 variance). For a balanced trial it is the
  /// heritability of an entry's mean.
  std::optional<double> heritability;
  /// The term's variance over itself, those of its interactions and the residual: the heritability of a single plot.
  std::optional<double> plot_heritability;
};

/// One for each term: the average over the runs, where it has several.
std::vector<Variance> average_variances(const std::vector<VarianceParameter>& variances);

/// These two need Feature::variances.

VarianceComponents variance_components(const Analysis& analysis, double confidence = 0.95);
RandomPredictions predict_random_term(const Analysis& analysis, const std::string& term);

/// Limits for a variance that is estimated on these df; empty where they pass all bounds.
std::optional<double> variance_limit(double variance, double df, double upper_area);

}  // namespace runsheet
