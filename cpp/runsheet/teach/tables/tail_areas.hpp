#pragma once

#include <optional>
#include <vector>

/// What a book's statistical tables give, in both directions, with the density to draw it on.
namespace runsheet {

enum class Tabulated { normal, t, chi_square, f, range, dunnett };

/// `both` is for the normal and t. Dunnett's statistic is the largest t for `upper` and the largest |t| for `both`.
enum class Tail { upper, lower, both };

struct TailQuestion {
  Tabulated distribution = Tabulated::normal;
  Tail tail = Tail::upper;
  double df = 1;                   ///< Of chi-square, and of the numerator of F.
  std::optional<double> error_df;  ///< Of t, the denominator of F, the range and Dunnett's; empty for infinity.
  int groups = 2;                  ///< The means in a range, or the treatments that are compared with a control.
  std::optional<double> value;     ///< Asks for the area beyond it. With none, the value for `area` is asked for.
  double area = 0.05;
};

struct TailPoint {
  double value = 0;
  double area = 0;
};

struct TailAnswer {
  TailPoint point;
  std::vector<TailPoint> usual;  ///< At the areas that books print.
  /// The density, over a range that holds the value unless that is far out. Dunnett's is given from 0 up.
  std::vector<double> x;
  std::vector<double> density;
  std::optional<double> below;  ///< The area lies below this and above the next. Both are among `x`, if in range.
  std::optional<double> above;
};

TailAnswer look_up_tail(const TailQuestion& question);

}  // namespace runsheet
