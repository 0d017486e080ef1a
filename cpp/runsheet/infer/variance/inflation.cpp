#include "runsheet/infer/variance/inflation.hpp"

#include <algorithm>
#include <cmath>

#include "runsheet/algebra/cholesky.hpp"
#include "runsheet/fit/matrix/model_matrix.hpp"

namespace runsheet {
namespace {

double log_determinant_of(const Matrix& products, const std::vector<int>& columns) {
  const Cholesky factored = cholesky(pick(products, columns, columns));
  double sum = 0;
  for (int i = 0; i < factored.rank(); ++i) sum += 2 * std::log(factored.lower(i, i));
  return sum;
}

}  // namespace

std::vector<VarianceInflation> variance_inflation(const TreatmentStructure& structure) {
  constexpr double most_parameters = 1000;
  const Frame& frame = structure.frame();
  double parameters = 0;
  for (int term = 0; term < structure.term_count(); ++term) parameters += structure.nominal_df(term);
  if (structure.term_count() < 2 || parameters > most_parameters) return {};
  const ModelMatrix matrix(structure, Coding::sum);
  Matrix products = matrix.products();
  const Matrix totals = transposed(matrix.totals(std::vector<double>(frame.runs(), 1)));
  add_to(products, gram(totals), -1 / frame.total_weight());
  const Cholesky factored = cholesky(products);
  if (factored.rank() < matrix.columns()) return {};
  const Matrix inverse = factored.inverse();
  std::vector<VarianceInflation> found;
  for (int term = 0; term < structure.term_count(); ++term) {
    const std::vector<int> columns = matrix.term_columns(term);
    if (columns.empty()) continue;
    const double log_vif = std::max(0.0, log_determinant_of(products, columns) + log_determinant_of(inverse, columns));
    const auto df = static_cast<int>(columns.size());
    found.push_back({frame.terms[term].name, df, std::exp(log_vif), std::exp(log_vif / df)});
  }
  return found;
}

}  // namespace runsheet
