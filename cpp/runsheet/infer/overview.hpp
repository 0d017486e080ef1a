#pragma once

#include <optional>
#include <string>
#include <vector>

#include "runsheet/infer/analysis.hpp"

namespace runsheet {

struct TermSummary {
  TermName name;
  std::string stratum;      ///< The lowest in which it has df: its row there holds the test to report.
  bool numeric = false;     ///< It has a slope in it, and so no table of means.
  bool in_mixture = false;  ///< It has an ingredient, which cannot be changed alone.
  bool covariate = false;
  bool two_level = false;    ///< All of its factors have two levels.
  bool has_numbers = false;  ///< It is one factor with three levels or more, all of them numbers.
  bool is_amount = false;    ///< Those numbers are not merely 1, 2, 3.
  bool random = false;
  bool derived = false;       ///< Added for the controls; it is not in the formula.
  bool marks_centre = false;  ///< It only tells the centre runs from the rest, so its effect is curvature.
  /// The factors within whose levels an interaction's means are best compared; empty for nested factors.
  TermName slices;
  Message past_limit;  ///< Why its means cannot be estimated together; empty when they can.
};

struct Variance {
  TermName term;
  double variance = 0;
  std::optional<std::string> level;  ///< Where the term has one for each group, site or time.
};

/// The first answer: the analysis of variance, and what is needed to read it.
struct Overview {
  Anova anova;
  FitAccount fit;
  SumsOfSquares ss = SumsOfSquares::adjusted;
  Message why;              ///< Why this fit leads, where that needs saying.
  bool orthogonal = true;   ///< When it is false, the kinds of sums of squares may differ.
  bool has_layout = true;   ///< False for a model so large that its strata are not worked out.
  bool incomplete = false;  ///< Some term has information both between and within blocks.
  std::string response;     ///< On the scale of the estimates: log10(yield), logit(germinated/sown).
  std::string measured;     ///< In its own units: yield, germinated/sown.
  Measure measure = Measure::difference;
  std::optional<FittedDistribution> distribution;
  std::vector<std::string> categories;  ///< The response's grades or words, from the lowest.
  int runs = 0;
  std::vector<int> missing;  ///< Rows, from 0.
  std::vector<int> unlabelled;
  std::optional<double> mean;
  std::vector<TermSummary> terms;      ///< Without those merged into another's row.
  std::vector<TermName> mean_terms;    ///< Main effects, then the strongest significant two-factor interactions.
  std::vector<TermName> block_terms;   ///< Their means can be asked for too.
  std::vector<Variance> variances;     ///< With Feature::variances; the last is the residual.
  std::optional<FittedErrors> errors;  ///< With Feature::covariance.
};

/// True for levels that count up by ones from a whole number, which are as often labels as amounts.
bool may_be_codes(const Factor& factor);

/// True for a variable of two values, one of which it has just where every other numeric factor is at its centre.
bool marks_centre(const Frame& frame, int variable);

/// True for a square that stands for those of other slopes too, as in a two-level plan with centre runs.
bool shares_curvature(const Frame& frame, int variable);

Overview overview(const Analysis& analysis, SumsOfSquares kind = SumsOfSquares::adjusted, double confidence = 0.95);

}  // namespace runsheet
