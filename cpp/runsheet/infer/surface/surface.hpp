#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "runsheet/infer/surface/region.hpp"
#include "runsheet/infer/surface/surface_fit.hpp"

/// A fitted model seen as a polynomial in its factors.
namespace runsheet {

/// A term or a difference is clear when its P is below this.
constexpr double clear_level = 0.05;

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

/// For each axis a power; or for one with levels, 0 for their average and k for level k against that average.
using Product = std::vector<int>;

struct SurfaceOptions {
  std::string constraints;
  std::string forbidden;
  bool over_levels = false;  ///< Factors with levels are part of the polynomial, and not held.
  bool in_use = false;  ///< Noise factors vary over their tested values, and errors allow for the picking of terms.
};

class Surface {
 public:
  /// `held` sets factors: those with levels are there, or at their first level, and numeric ones there, or at their
  /// centre. Ingredients that are not named share what the named ones leave.
  Surface(const SurfaceFit& fit, const NamedSetting& held, const SurfaceOptions& options = {});

  const SurfaceFit& fit() const { return fit_; }
  const Analysis& analysis() const { return fit_.analysis; }
  const std::vector<RegionAxis>& axes() const { return axes_; }
  const std::vector<int>& numeric() const { return numeric_; }
  const std::vector<int>& ingredients() const { return ingredients_; }
  const std::vector<Setting>& runs() const { return runs_; }
  const Setting& held() const { return held_; }
  double radius() const { return radius_; }
  bool is_over_levels() const { return options_.over_levels; }
  /// False for a column that only marks the centre runs, and for a noise factor in use.
  bool is_settable(int axis) const { return settable_[axis]; }

  /// The first is the constant. With a product come all that divide it. Of an alias string, only one member is there.
  const std::vector<Product>& products() const { return products_; }
  /// One for each product, and then the one of `curvature`.
  const Estimates& coefficients() const { return coefficients_; }
  /// The place of the coefficient by which the centre lies above the corners, where no factor is credited with that.
  std::optional<int> curvature() const;
  bool estimable() const;

  /// In coded units, with a level's contrast at -1 for the first level and 1 for its own.
  double product_at(const Product& product, const Setting& setting) const;
  TermName name_of(const Product& product) const;
  /// The same fit, with one product taken for another that has its values in the runs, times `sign`.
  Surface read_as(int product, const Product& alias, int sign) const;

  /// The region is within the runs' ranges, no farther from the centre than the farthest run, and within the rules.
  bool contains(const Setting& setting) const;
  /// Moves a setting towards the centre until it is no farther than that, by its axes among these.
  void pull_in(Setting& setting, const std::vector<int>& movable) const;

  /// On the scale of the analysis. `value` is quick, and means nothing where there is no `estimate`.
  double value(const Setting& setting) const;
  Estimate estimate(const Setting& setting) const;
  TestedEstimate difference(const Setting& setting, const Setting& less, double confidence) const;
  /// The variance that noise factors in use pass on to the response.
  double transmitted(const Setting& setting) const;
  /// With that, the variance of the mean of so many new runs about its expectation.
  std::optional<double> variance_of_runs(const Setting& setting, int repeats) const;
  /// With the standard error and df for the mean of so many new runs.
  Estimate forecast(const Setting& setting, int repeats) const;
  SurfacePrediction predict(const Setting& setting, double confidence, int repeats = 1) const;

  /// Back in the response's units; NaN where there is no such value.
  double original(double value) const;
  NamedSetting named(const Setting& setting) const;
  /// `start`, with the values that are named.
  Setting setting(const NamedSetting& values, Setting start) const;

 private:
  void find_products();
  void estimate_coefficients();
  void tabulate_noise();
  void fill_mixture(const NamedSetting& values, Setting& setting) const;
  double controlled_at(std::size_t product, const Setting& setting) const;
  double bend_at(const Setting& setting) const;
  Contrast weights_at(const Setting& setting) const;
  Contrast weights_between(const Setting& setting, const Setting* less) const;
  TestedEstimate tested(const Setting& setting, const Setting* less, double confidence) const;

  SurfaceFit fit_;
  SurfaceOptions options_;
  std::vector<RegionAxis> axes_;
  std::vector<int> numeric_;
  std::vector<int> ingredients_;
  std::vector<int> slopes_;  ///< The numeric axes that are neither ingredients nor markers.
  std::vector<bool> settable_;
  RegionRules rules_;
  std::shared_ptr<const Surface> wider_;
  std::vector<Setting> runs_;
  Setting held_;
  double radius_ = 0;
  std::vector<Product> products_;
  std::vector<int> signs_;
  Estimates coefficients_;
  std::vector<double> values_;
  /// For each product, the axes that can be set; and its part in the others, at each condition of noise and on average.
  std::vector<std::vector<int>> controls_;
  std::vector<std::vector<double>> noise_parts_;
  std::vector<double> noise_means_;
};

}  // namespace runsheet
