#pragma once

#include <optional>
#include <string>
#include <vector>

#include "runsheet/algebra/matrix.hpp"
#include "runsheet/critique/check.hpp"

namespace runsheet {

/// A term's adjusted means, the first factor changing fastest. A slope is taken at its two ends.
struct CellTable {
  int term = 0;
  std::vector<const Classifier*> factors;
  std::vector<int> sizes;
  Estimates means;
  Matrix covariance;  ///< Per unit of the stratum's error variance.

  int cells() const { return means.size(); }
  int level(int cell, int factor) const {
    for (int before = 0; before < factor; ++before) cell /= sizes[before];
    return cell % sizes[factor];
  }
  /// As the classifier numbers it.
  int own_level(int factor, int level) const {
    return level + 1 == sizes[factor] ? factors[factor]->units.classes - 1 : level;
  }
  std::string label(int factor, int level) const { return level_name(*factors[factor], own_level(factor, level)); }
  double mean(int cell) const { return *means.at(cell).value; }
};

/// For one of the fit's terms. Empty when it has a random factor, too many cells, or one that cannot be estimated.
std::optional<CellTable> cell_table(const Subject& subject, const Strata& fit, int term);

Message cell_name(const CellTable& table, int cell);
std::vector<int> cell_rows(const Subject& subject, const CellTable& table, const std::vector<int>& cells);

/// Some contrasts among the cells, made independent and of unit variance, so that sums of squares are plain ones.
class CellContrasts {
 public:
  /// `contrasts` has a column for each.
  CellContrasts(const CellTable& table, const Matrix& contrasts);

  Gain whole() const { return {all_.ss(), all_.df()}; }

  /// What is explained when each of these cells may take any value.
  Gain of(const std::vector<int>& cells) const;

 private:
  Matrix of_cells_;
  Residuals all_;
};

/// Products of the differences from each factor's first level.
Matrix interaction_contrasts(const CellTable& table);

}  // namespace runsheet
