#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <unordered_map>
#include <vector>

#include "runsheet/algebra/matrix.hpp"
#include "runsheet/core/limits.hpp"
#include "runsheet/fit/estimates.hpp"
#include "runsheet/fit/matrix/averaging.hpp"
#include "runsheet/fit/matrix/treatment_structure.hpp"

namespace runsheet {

/// The contrasts of a factor with three or more levels. Two levels are always -1 and 1.
enum class Coding {
  corner,   ///< Indicators of all levels but the first: the sparsest.
  sum,      ///< Each level less the last.
  helmert,  ///< Each level against those before it, with mean square 1: orthogonal.
};

/// Linear functions in terms of the model's coefficients.
struct CodedFunctions {
  std::vector<std::vector<Weighted>> weights;  ///< Of each function, on the coefficients that have any.
  Matrix unobserved;           ///< Weights on combinations of levels that have no column, since no run has them.
  std::vector<double> totals;  ///< The weight on the mean.

  int size() const { return static_cast<int>(totals.size()); }
  double times(int function, std::span<const double> coefficients) const;
  /// A row a coefficient, a column a function.
  Matrix dense(int coefficients) const;
};

/// The treatment columns of the model, without the mean. Runs with the same treatment share one row.
class ModelMatrix {
 public:
  /// Refuses more columns than the limit.
  ModelMatrix(const TreatmentStructure& structure, Coding coding, const limits::Limit& limit = limits::parameters);

  int columns() const { return first_column_.back(); }
  int first_column(int part) const { return first_column_[part]; }
  std::vector<int> columns_of(const std::vector<int>& parts) const;
  std::vector<int> term_columns(int term) const;
  /// The end of each term's columns.
  std::vector<int> term_ends() const;

  /// The runs, grouped by their rows. Where the model has a slope, each run is taken to have its own.
  const Partition& kinds() const;

  /// The entries of one kind's row that are not 0, as columns and values. The next call may overwrite them.
  std::span<const Weighted> row(int kind) const;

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

  /// What one function asks of one family of variables.
  struct Setting {
    std::vector<Combination> combinations;  ///< For a family of several.
    std::vector<Weighted> contrasts;        ///< For a family of one.
    double total = 0;
  };

  /// What coding a function needs that the model alone fixes.
  struct Averaging {
    std::vector<VariableFamily> families;
    std::vector<int> family_of;
    std::vector<Setting> averaged;
    std::vector<std::uint64_t> in_part;  ///< A bit for each of a part's families, among the first 64.
  };

  std::vector<Weighted> contrasts(const Variable& variable, double at) const;
  std::int64_t stride(int part, int variable) const;
  void part_row(int part, int run, std::vector<Keyed>& entries) const;
  int column_of(int part, std::int64_t key) const;
  void add_row(int run, std::vector<Weighted>& entries) const;
  const Averaging& averaging() const;
  Setting setting_for(const VariableFamily& family, const LinearFunction& function, bool& impossible) const;
  std::vector<Keyed> part_function(int part, const std::vector<const Setting*>& settings) const;

  const TreatmentStructure& structure_;
  Coding coding_;
  std::vector<std::vector<std::vector<Weighted>>> level_contrasts_;
  std::vector<int> first_column_;
  /// For a part with more combinations than runs, the columns of those that occur.
  std::vector<std::unordered_map<std::int64_t, int>> observed_;
  std::vector<bool> is_sparse_;
  mutable std::vector<Keyed> scratch_;
  mutable Partition kinds_;
  mutable std::vector<int> first_runs_;          ///< Of each kind.
  mutable std::vector<std::size_t> row_starts_;  ///< Of as many rows as there is room to keep, and their end.
  mutable std::vector<Weighted> kept_rows_;
  mutable std::vector<Weighted> last_row_;
  mutable std::optional<Averaging> averaging_;
};

}  // namespace runsheet
