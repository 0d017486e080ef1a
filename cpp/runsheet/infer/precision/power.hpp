#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "runsheet/fit/strata.hpp"
#include "runsheet/infer/precision/power_scale.hpp"

namespace runsheet {

struct PowerOptions {
  /// For a main effect, between two of its means, with the others placed so as to be hardest to detect. For a slope,
  /// from one corner of the plan to the other; for a square, from the centre to those; for an interaction, half the
  /// difference of two differences, as a two-level effect is.
  double difference = 2;
  double sd = 1;  ///< Of single runs within the smallest blocks.
  /// The standard deviation between the levels of a block term, by its name, over and above `sd`. It matters only for
  /// terms that are tested above units. A block term that is not named takes `block_sd`, and with none, `sd`.
  std::map<std::string, double> block_sds;
  std::optional<double> block_sd;
  double alpha = 0.05;
  bool one_sided = false;  ///< For the terms that have 1 df.
  double power = 0.8;
  std::string term;           ///< The one whose curves are wanted; by default the first.
  std::vector<double> means;  ///< True means for that term's levels, in place of the difference.
  OutcomeGuess outcome;       ///< For a count or a proportion, it takes the place of the difference and the SDs.
  double gauge_sd = 0;        ///< Of one reading of the gauge, where `sd` does not hold it yet.
  int readings = 1;           ///< How many are averaged in each run.
};

struct TermPower {
  TermName term;
  std::string stratum;
  int df = 0;
  double error_df = 0;                  ///< Infinite for a chi-square test.
  std::optional<double> noncentrality;  ///< Empty for a term that the plan cannot estimate.
  std::optional<double> power;          ///< Empty too with no error df.
  std::optional<double> detectable;     ///< The smallest difference that has the wanted power, if any has.
  std::optional<int> replicates;        ///< The fewest that give the wanted power.
  std::optional<int> runs;
  std::optional<double> detectable_mean;  ///< The count or proportion that lies `detectable` from the control's.
  std::optional<int> trials;  ///< For a proportion, the fewest in a run that give the wanted power with no more runs.
};

struct PowerCurve {
  int replicates = 0;
  std::vector<double> x;
  std::vector<double> power;
};

struct PowerStudy {
  int replicates = 1;  ///< In the plan as it stands.
  /// The plan does not divide into replicates, so "replicates" count whole copies of it, each with new blocks.
  bool copies = false;
  std::vector<TermPower> terms;
  TermName term;
  std::vector<PowerCurve> by_difference;  ///< One for each of a few numbers of replicates.
  PowerCurve by_replicates;
  std::vector<std::string> upper_strata;  ///< Those in which some term is tested.
  PowerScale scale;
  /// For a count or a proportion, the control's mean in whole plots one standard deviation down and up.
  std::vector<double> block_range;
  /// A treatment expects a count under 5 in all its runs together, or as few of yes or of no, so power is rough.
  bool is_sparse = false;
  /// Single yes-or-no results lie in blocks of fewer than five, where the test of deviance does not hold its level.
  bool has_small_blocks = false;
  double run_sd = 0;  ///< For a measurement: of the process and the gauge together.
};

/// From the noncentral F in each term's stratum, which is approximate for a count or a proportion.
/// The fit needs no response.
PowerStudy study_power(const Strata& fit, const PowerOptions& options);

}  // namespace runsheet
