#pragma once

#include <map>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "runsheet/infer/analysis.hpp"

/// From the analysis on show to the one that predictions are made from.
namespace runsheet {

/// The power to which a term has each column; 1 for a factor.
std::map<std::string, int> powers_in(const Frame& frame, const Term& term);

/// The same model with two-level factors of numbers as slopes, and without the one term that stands for all curvature
/// in a two-level plan with centre runs. Empty when it has neither a slope nor two crossed factors.
std::optional<Model> surface_model(const Frame& frame);

/// True where every run is a corner of two or more slopes, but for some at their centre.
bool has_only_centre_runs(const Frame& frame);

struct SurfaceFit {
  SurfaceFit(Analysis own) : analysis(own), plane(std::move(own)) {}  // NOLINT(google-explicit-constructor)

  Analysis analysis;
  Analysis plane;                  ///< Without `centre`, so that curvature is part of its lack of fit.
  std::string centre;              ///< A covariate that is 1 in the centre runs, where their curvature is fitted.
  std::vector<std::string> order;  ///< Of the factors; empty for that of the formula.
  std::vector<TermName> tried;     ///< The terms that it was picked from. Empty where none was left out.
  /// The fit of those terms. Picking makes a model seem more precise than it is, so in use its errors are at least this
  /// one's. Null too where that leaves hardly any error.
  std::shared_ptr<const SurfaceFit> wider;
};

/// True where a coefficient for every combination of levels stays within the limit.
bool is_small_over_levels(const SurfaceFit& fit);

/// Of `surface_model`. Curvature that is in the model or is clear has a term of its own, credited to no factor. Each
/// alias string is fitted as its likeliest member. The factors of `candidates`, the formula from which the terms were
/// chosen, are all there, with no terms. With terms on whole plots, the fit is the mixed one.
SurfaceFit surface_fit(const Analysis& analysis, const std::string& candidates = "");

}  // namespace runsheet
