#pragma once

#include <string>
#include <vector>

#include "runsheet/core/random.hpp"
#include "runsheet/model/frame.hpp"

/// The settings of the factors that an experiment covers.
namespace runsheet {

/// A factor with a range of numbers, or with levels.
struct RegionAxis {
  std::string name;
  std::vector<std::string> levels;  ///< Empty for a numeric factor.
  double low = -1;
  double high = 1;
  double centre = 0;  ///< The coded value is (value - centre) / half.
  double half = 1;
  bool in_mixture = false;
  bool is_noise = false;

  bool numeric() const { return levels.empty(); }
  double coded(double value) const { return (value - centre) / half; }
  double real(double coded_value) const { return centre + half * coded_value; }
};

/// A value for each axis: a number in real units, or the index of a level.
using Setting = std::vector<double>;

/// The settings that may be run.
class RegionRules {
 public:
  RegionRules() = default;
  /// Each text is a list split by semicolons. A constraint is linear, in real units: "Heat + 2*Time <= 200". A
  /// forbidden combination is comparisons joined by &: "Catalyst = B & Heat > 170".
  RegionRules(const std::vector<RegionAxis>& axes, const std::string& constraints, const std::string& forbidden);

  bool empty() const { return forbidden_.empty(); }
  bool allow(const Setting& setting) const;

 private:
  /// Holds when the sign of weights . setting + constant is one of those marked.
  struct Comparison {
    std::vector<double> weights;
    double constant = 0;
    bool below = false;
    bool equal = false;
    bool above = false;

    bool holds(const Setting& setting) const;
  };

  static Comparison read(const std::vector<RegionAxis>& axes, const std::string& written);

  std::vector<std::vector<Comparison>> forbidden_;
};

/// The frame's treatment columns. Numeric ones are coded -1 and 1 at the corners of the plan, so that the axial runs
/// of a composite plan lie beyond.
std::vector<RegionAxis> region_axes(const Frame& frame);

/// How far the plan's corners lie from its centre, in a slope's own coding: 1, or less where there are axial runs.
double corner_distance(const std::vector<RegionAxis>& axes, const Variable& slope);

/// The frame's first variable that is made from this column.
int variable_of_column(const Frame& frame, const std::string& column);

/// Each analysed run's setting.
std::vector<Setting> run_settings(const Frame& frame, const std::vector<RegionAxis>& axes);

/// Uniform over the allowed part of the coded cube. Refuses rules that leave next to none of it.
std::vector<Setting> sample_region(const std::vector<RegionAxis>& axes, const RegionRules& rules, int count,
                                   Random& random);

/// A value to set on a dial: rounded at the place of a thousandth to a ten-thousandth of the half range.
std::string dial_text(const RegionAxis& axis, double value);

}  // namespace runsheet
