#include "runsheet/algebra/cone.hpp"

#include <algorithm>
#include <cmath>

#include "runsheet/algebra/cholesky.hpp"

namespace runsheet {

bool lies_in_cone(const Matrix& generators, const Matrix& target) {
  const double size = sum_of_squares(target.cells);
  const std::vector<int> rows = indices(0, generators.rows);
  std::vector<int> used;
  std::vector<double> shares;
  Matrix left = target;
  for (int step = 0; step < 3 * generators.columns && sum_of_squares(left.cells) > 1e-14 * size; ++step) {
    const std::vector<double> pulls = cross_product(generators, left).cells;
    const auto best = std::ranges::max_element(pulls);
    if (*best <= 1e-9 * std::sqrt(size)) return false;
    used.push_back(static_cast<int>(best - pulls.begin()));
    shares.push_back(0);
    // Toward the best fit of those in use, but only as far as leaves none negative.
    for (double reach = 0; reach < 1 && !used.empty();) {
      const Matrix chosen = pick(generators, rows, used);
      const Matrix fitted = cholesky(gram(chosen)).solve(cross_product(chosen, target));
      reach = 1;
      for (std::size_t j = 0; j < used.size(); ++j) {
        if (fitted.cells[j] < 0) reach = std::min(reach, shares[j] / (shares[j] - fitted.cells[j]));
      }
      for (auto j = std::ssize(used) - 1; j >= 0; --j) {
        shares[j] += reach * (fitted.cells[j] - shares[j]);
        if (shares[j] > 1e-12) continue;
        used.erase(used.begin() + j);
        shares.erase(shares.begin() + j);
      }
    }
    left = target;
    if (!used.empty()) add_to(left, product(pick(generators, rows, used), Matrix(shares)), -1);
  }
  return sum_of_squares(left.cells) <= 1e-14 * size;
}

}  // namespace runsheet
