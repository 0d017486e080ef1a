#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "runsheet/critique/diagnostics/residuals.hpp"
#include "runsheet/critique/review.hpp"

namespace runsheet {

inline constexpr double hint_level = 0.05;

/// A treatment factor, a slope with few values, or a block term, over the units of a stratum.
struct Classifier {
  TermName name;
  std::vector<std::string> levels;
  Partition units;
  int variable = -1;  ///< Of the frame; -1 for blocks.
  /// For blocks, each level by its columns: "rep = 1", "block = 2".
  std::vector<std::vector<std::string>> settings;

  std::string formula() const;
  bool is_block() const { return variable < 0; }
};

/// What a finding has added to the fit: some variates, or a unit whose value is replaced.
struct Addition {
  std::vector<Variate> variates;
  int replaced = -1;
};

/// One stratum under examination. Its units are runs, or whole plots with their means as the response.
struct Subject {
  std::shared_ptr<const Table> table;
  std::shared_ptr<const Strata> fit;
  ReviewOptions options;
  int stratum = 0;
  double level = hint_level;          ///< That a check must pass.
  std::optional<FindingKind> sought;  ///< For making a finding again, where one check has several to choose from.

  Partition units;      ///< Of the runs.
  Variate y;            ///< Less the frame's origin, with bad values replaced.
  double range = 0;     ///< Of `y`.
  Variate given;        ///< `y` before any was replaced, but with slips of the pen undone.
  Variate single_runs;  ///< Where the units are whole plots, the values of their runs.
  std::vector<double> weights;
  std::vector<Classifier> classifiers;

  std::vector<int> terms;  ///< Those of this stratum that are fitted.
  /// The model leaves so little that the residuals are those of a working equation, which has only `terms`.
  bool is_pruned = false;
  std::optional<Residuals> of_main_effects;  ///< With a working equation.
  /// With a working equation, an error that its choice has not shrunk: the model's own, or Lenth's.
  std::optional<StratumError> unselected;
  std::vector<Variate> idle_blocks;  ///< Blocks that the working equation leaves out.

  Residuals left;    ///< After every finding so far.
  Residuals mended;  ///< After bad values only, so that it is still the error of the treatments' estimates.

  bool spread_follows_level = false;

  bool is_untouched = true;  ///< The values, the scale and the terms are still the user's.
  std::vector<Addition> additions;
  std::vector<int> doubted;    ///< Rows whose values have been replaced, corrected or exchanged.
  std::vector<Gain> groups;    ///< What each addition took from the residuals.
  std::vector<Gain> equation;  ///< What each term of the working equation took, the largest first.
  int equation_choices = 0;    ///< The number of terms from which it was chosen.
  double charge = 0;           ///< For the searches that made the findings.

  const Frame& frame() const { return fit->frame(); }
  int count() const { return units.classes; }
  bool is_lowest() const { return stratum == fit->units(); }
  double fitted(int unit) const { return frame().origin + y[unit] - left.raw(unit); }

  /// A value of `y` in the units of the data; not finite where there is none.
  double measured(double value) const;

  /// The variance that rounding alone gives, below which no error is believed.
  double least_variance() const;

  /// The P value of a gain against what would remain; 1 when nothing would.
  double p_within(const Residuals& from, Gain gain) const;
  /// The same, but against the outside error if there is one and what would remain agrees with it.
  double p_of(Gain gain) const;

  /// Replaces a unit's value by the one that the others imply.
  void replace(int unit, double search_charge = 0);
  void allow_for(const std::vector<Variate>& variates, double search_charge);
  /// Fits the idle blocks after all.
  void restore_blocks();
  /// `y`, spread over the runs.
  std::vector<double> run_values() const;
};

/// `y` holds a value for each run.
Subject subject_of(std::shared_ptr<const Table> table, std::shared_ptr<const Strata> fit, int stratum,
                   const std::vector<double>& y, const ReviewOptions& options);

/// The single runs. It needs Feature::strata.
Subject subject_of(const Analysis& analysis, const ReviewOptions& options);

/// The same findings in a fit to other values, such as those of another scale. The equation is chosen for `replaced`.
Subject refitted(const Subject& subject, std::shared_ptr<const Strata> fit, const Variate& given,
                 const Variate& replaced);

/// With new values for some units.
Subject corrected(const Subject& subject, const std::vector<std::pair<int, double>>& values, double search_charge);

/// The residuals of any fit to the same runs, over the subject's units.
Residuals residuals_of(const Subject& subject, const std::shared_ptr<const Strata>& fit, int stratum);

/// Where the model leaves too few residuals to show anything, fits fewer terms. In a two-level design that is Daniel's
/// working equation, of the effects that stand out; in another, the model without its highest interactions.
void choose_equation(Subject& subject);

/// A working equation is chosen to leave small residuals, so tests against them pass too often, and more so the fewer
/// the runs. This multiplies their P values; it is fitted to the clean two-level experiments of docs/accuracy.md.
double selection_allowance(const Subject& subject);

std::vector<Variate> indicators_of(const Partition& classes);
std::vector<int> members_of(const Partition& classes, int index);

/// False when fitting so many more variates would hold up the review.
bool is_affordable(const Subject& subject, int variates);

}  // namespace runsheet
