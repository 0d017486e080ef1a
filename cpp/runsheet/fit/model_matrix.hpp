#pragma once

#include <cstdint>
#include <span>
#include <unordered_map>
#include <vector>

#include "runsheet/algebra/matrix.hpp"
#include "runsheet/fit/estimates.hpp"
#include "runsheet/fit/treatment_structure.hpp"

namespace runsheet {

/// The contrasts of a factor with three or more levels. Two levels are always -1 and 1.
enum class Coding {
  corner,   ///< Indicators of all levels but the first: the sparsest.
  sum,      ///< Each level less the last.
  helmert,  ///< Each level against those before it, with mean square 1: orthogonal.
};

/// Linear functions in terms of the model's coefficients.
struct CodedFunctions {
  Matrix weights;              ///< A row a coefficient, a column a function.
  Matrix unobserved;           ///< Weights on combinations of levels that have no column, since no run has them.
  std::vector<double> totals;  ///< The weight on the mean.
};

/// The treatment columns of the model, without the mean. Rows are made as they are needed and never stored.
class ModelMatrix {
 public:
  ModelMatrix(const TreatmentStructure& structure, Coding coding);

  int columns() const { return first_column_.back(); }
  int first_column(int part) const { return first_column_[part]; }
  std::vector<int> columns_of(const std::vector<int>& parts) const;
  std::vector<int> term_columns(int term) const;
  /// The end of each term's columns.
  std::vector<int> term_ends() const;

  /// The entries of a run's row that are not 0, as columns and values.
  void row(int run, std::vector<Weighted>& entries) const;

  /// X'W X, with the frame's weights.
  Matrix products() const;
  /// X'W values
  Matrix totals(const std::vector<double>& values) const;
  /// X coefficients
  std::vector<double> times(std::span<const double> coefficients) const;

  CodedFunctions code(std::span<const LinearFunction> functions) const;

 private:
  /// A column of a part, numbered in mixed radix with the first variable changing fastest, and its value.
  struct Keyed {
    std::int64_t key;
    double value;
  };
  struct Setting;

  std::vector<Weighted> contrasts(const Variable& variable, double at) const;
  std::int64_t stride(int part, int variable) const;
  void part_row(int part, int run, std::vector<Keyed>& entries) const;
  int column_of(int part, std::int64_t key) const;
  std::vector<Keyed> part_function(int part, const std::vector<Setting>& settings,
                                   const std::vector<int>& family_of) const;

  const TreatmentStructure& structure_;
  Coding coding_;
  std::vector<std::vector<std::vector<Weighted>>> level_contrasts_;
  std::vector<int> first_column_;
  /// For a part with more combinations than runs, the columns of those that occur.
  std::vector<std::unordered_map<std::int64_t, int>> observed_;
  std::vector<bool> is_sparse_;
  mutable std::vector<Keyed> scratch_;
};

}  // namespace runsheet
