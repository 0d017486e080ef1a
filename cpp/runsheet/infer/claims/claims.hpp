#pragma once

#include <optional>
#include <string>
#include <vector>

#include "runsheet/infer/claims/factor_view.hpp"
#include "runsheet/infer/overview.hpp"

/// What may be said of an experiment, as data. The conclusion, its figure, the first table of means and Methods are all
/// made from it. Nothing is claimed that a test does not bear out, and no effect is ever claimed to be absent.
namespace runsheet {

enum class ClaimKind {
  effect,       ///< Of one factor, which may be nested in others.
  control,      ///< The controls against the other treatments.
  curve,        ///< A power of a numeric factor.
  centre,       ///< The centre runs against the corners.
  interaction,  ///< The first view shows how one factor's effect changes. Later views are of the others.
};

enum class Support {
  clear,
  unclear,
  /// The table's test and that of the equally weighted means fall on different sides of the level.
  disputed,
  /// With no error to test against, it passes Lenth's simultaneous margin.
  screened,
};

/// A factor of an interaction, averaged over the others, where that is still worth saying.
struct AverageView {
  FactorView view;
  std::vector<std::string> over;
  bool is_reversed = false;  ///< At some of their levels it clearly goes the other way.
};

struct Claim {
  ClaimKind kind = ClaimKind::effect;
  TermName term;
  Support support = Support::unclear;
  /// For an interaction, the table's. For any other term, that of the very means which the view compares.
  std::optional<double> p;
  std::optional<double> table_p;  ///< Where it is not `p`.
  std::vector<FactorView> views;  ///< Empty where the means cannot be had.
  std::vector<AverageView> averages;
  Message why_no_view;
  std::vector<TermName> aliases;  ///< Of two factors at most, or as many as it has itself.
};

struct Mention {
  TermName term;
  std::optional<double> p;
};

/// Terms that are only named: the first few, and how many there are.
struct Mentions {
  std::vector<Mention> first;
  int count = 0;

  void add(const TermName& term, std::optional<double> p = {});
};

/// A stratum whose effects are judged by each other.
struct ScreenedClaims {
  TermName stratum;
  int effects = 0;
  double pseudo_se = 0;
  double margin = 0;  ///< The simultaneous one.
  Mentions clear;
  Mentions possible;  ///< Beyond the individual margin alone.
};

struct VariationShare {
  TermName term;
  double share = 0;
  double sd = 0;
};

struct Claims {
  Measure measure = Measure::difference;
  /// The interaction of highest order leads, and speaks for the terms within it. Unclear main effects come last.
  std::vector<Claim> told;
  Mentions further;  ///< Clear, but there was no room for them.
  Mentions weak;     ///< Interactions that are significant alone, but not among so many.
  Mentions unclear;  ///< Main effects that are not told.
  Mentions unclear_curves;
  Mentions unclear_interactions;
  Mentions untested;  ///< For want of an error; the largest mean square first.
  Mentions lost;      ///< The runs hold no information on them.
  std::vector<ScreenedClaims> screened;
  Message why_not_screened;
  /// Of the variance of one run, largest first and the residual last, where some treatment is random or none is fixed.
  std::vector<VariationShare> shares;
  Message why_no_shares;
  int tests = 0;
  bool may_be_chance =
      false;                ///< There are ten tests or more, and some clear claim would not survive allowing for them.
  bool are_chosen = false;  ///< The terms were picked by looking at these data.
  TermName shown;           ///< The term whose means show the leading claim; empty where none has means.
};

struct ClaimOptions {
  ViewOptions views;
  std::string candidates;  ///< The formula from which the model's terms were chosen; "" where they were not.
};

Claims make_claims(const Analysis& analysis, const Overview& overview, const ClaimOptions& options);

/// A term whose test falls on the other side of the level under another reading of the design.
struct Reversal {
  TermName term;
  double p = 1;
  std::optional<double> rival_p;  ///< Empty where the rival leaves it no error.
};

/// The strongest evidence first.
std::vector<Reversal> reversals(const Anova& own, const Anova& rival, double confidence);

}  // namespace runsheet
