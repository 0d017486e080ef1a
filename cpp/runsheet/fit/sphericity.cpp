#include "runsheet/fit/sphericity.hpp"

#include <algorithm>
#include <cmath>

#include "runsheet/algebra/matrix.hpp"
#include "runsheet/stats/distributions.hpp"

namespace runsheet {

double greenhouse_geisser(const Occasions& occasions, const std::vector<double>& residuals) {
  const double size = std::sqrt(sum_of_squares(residuals));
  Matrix table(occasions.subjects.runs.classes, occasions.times.runs.classes);
  for (std::size_t run = 0; run < residuals.size(); ++run)
    table(occasions.subjects.runs.of[run], occasions.times.runs.of[run]) = residuals[run] / size;
  const Matrix products = gram(table.columns < table.rows ? table : transposed(table));
  return std::min(1.0,
                  std::pow(sum_of_squares(table.cells), 2) / ((table.columns - 1) * sum_of_squares(products.cells)));
}

double sphericity_p(double epsilon, int times, int df) {
  const double contrasts = times - 1;
  return chi_square_upper(df * contrasts / 2 * (1 / epsilon - 1), contrasts * (contrasts + 1) / 2 - 1);
}

}  // namespace runsheet
