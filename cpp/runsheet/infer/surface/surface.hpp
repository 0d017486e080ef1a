#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "runsheet/infer/analysis.hpp"
#include "runsheet/infer/surface/region.hpp"

/// A fitted model seen as a polynomial in its numeric factors.
namespace runsheet {

/// Values by factor, as text.
using NamedSetting = std::map<std::string, std::string>;

/// In the response's own units, but for `se`, which is on the scale of the analysis.
struct SurfacePrediction {
  NamedSetting at;
  std::optional<double> value;
  std::optional<double> se;
  std::vector<double> interval;  ///< For the true mean; empty with no error.
  std::vector<double> spread;    ///< For the mean of the new runs.
  bool outside = false;          ///< Of the region: it is an extrapolation.
};

/// The power to which a term has each column; 1 for a factor.
std::map<std::string, int> powers_in(const Frame& frame, const Term& term);

/// The same model with two-level factors of numbers as slopes, and without the one term that stands for all curvature
/// in a two-level plan with centre runs. Empty when no factor has numbers for levels.
std::optional<Model> surface_model(const Frame& frame);

class Surface {
 public:
  /// `held` sets factors: those with levels stay there, or at their first level, and numeric ones start there, or at
  /// their centre. With terms on whole plots, the fit is the mixed one.
  Surface(const Analysis& analysis, const NamedSetting& held, const std::string& constraints = "",
          const std::string& forbidden = "");

  const Analysis& analysis() const { return analysis_; }
  const std::vector<RegionAxis>& axes() const { return axes_; }
  const std::vector<int>& numeric() const { return numeric_; }
  const std::vector<Setting>& runs() const { return runs_; }
  const Setting& held() const { return held_; }
  double radius() const { return radius_; }

  /// Each a power of every axis; the first is the constant. With a product come all that divide it.
  const std::vector<std::vector<int>>& products() const { return products_; }
  const Estimates& coefficients() const { return coefficients_; }
  bool estimable() const;

  /// The region is within the runs' ranges, no farther from the centre than the farthest run, and within the rules.
  bool contains(const Setting& setting) const;

  /// On the scale of the analysis. `value` is quick, and counts a coefficient with no estimate as 0.
  double value(const Setting& setting) const;
  Estimate estimate(const Setting& setting) const;
  /// With the standard error and df for the mean of so many new runs.
  Estimate forecast(const Setting& setting, int repeats) const;
  SurfacePrediction predict(const Setting& setting, double confidence, int repeats = 1) const;

  /// Back in the response's units; NaN where there is no such value.
  double original(double value) const;
  NamedSetting named(const Setting& setting) const;
  /// `start`, with the values that are named.
  Setting setting(const NamedSetting& values, Setting start) const;

 private:
  Contrast weights_at(const Setting& setting) const;
  double product_at(std::size_t product, const Setting& setting) const;

  Analysis analysis_;
  std::vector<RegionAxis> axes_;
  std::vector<int> numeric_;
  RegionRules rules_;
  std::vector<Setting> runs_;
  Setting held_;
  double radius_ = 0;
  std::vector<std::vector<int>> products_;
  Estimates coefficients_;
  std::vector<double> values_;
};

struct SurfaceTerm {
  TermName term;  ///< Empty for the constant.
  std::optional<double> coded;
  std::optional<double> se;
  std::optional<double> p;
  std::optional<double> real;
};

/// The coefficients in coded and in real units.
std::vector<SurfaceTerm> surface_equation(const Surface& surface);

}  // namespace runsheet
