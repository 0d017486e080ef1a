#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "runsheet/fit/strata.hpp"

namespace runsheet {

enum class Plant { nothing, bad_value, log, square_root, reciprocal };

/// The truth behind an exercise. Effects and noise are in the response's units. Where a scale is planted they are
/// carried to it by its slope at the mean, and the model holds there.
struct Truth {
  int seed = 1;
  double mean = 0;
  /// By term, a number for each cell (the last factor changes fastest; their average is taken off), or one size: from
  /// the first level to the last in even steps, from one end of a slope to the other, from the centre of a square to
  /// its ends, and for an interaction half the difference of two such differences. Terms that the model lacks are
  /// ignored.
  std::map<std::string, std::vector<double>> effects;
  /// The standard deviation that each block term, each random term and "units" adds.
  std::map<std::string, double> noise;
  int decimals = 1;
  Plant plant = Plant::nothing;
  double bad_size = 6;  ///< In standard deviations of units.
};

struct EffectField {
  TermName term;
  std::vector<std::string> cells;  ///< Empty where only a size can be given.
};

/// What there is to choose for a layout.
struct ExerciseForm {
  Model model;  ///< With only what describes the design.
  int runs = 0;
  std::vector<EffectField> effects;
  std::vector<TermName> noises;
  Truth suggested;  ///< Like the table's own results, where it has any.
};

ExerciseForm exercise_form(const Table& table, const Model& model);

struct StudentData {
  std::vector<std::string> cells;  ///< The response, as it is handed out.
  std::optional<int> bad_row;
  std::string good_value;  ///< What that row would have held.
};

/// Makes data sets for the layout of a table.
class Simulator {
 public:
  Simulator(const Table& table, const Model& model, const Truth& truth);

  /// Only the model's columns, sorted by blocks and then by treatments.
  const Table& layout() const { return layout_; }
  const Model& model() const { return model_; }

  /// The scale on which the model holds.
  const Scale& scale() const { return scale_; }

  /// They depend on the truth and the name alone.
  StudentData data_for(const std::string& name) const;

  /// By term, the chance that its F test rejects, from the noncentral F. Rounding and a bad value are not allowed for.
  /// There is none with random factors, or above units in a layout that is not orthogonal.
  std::map<std::string, double> powers(double alpha) const;

 private:
  struct Source {
    Partition runs;
    double sd = 0;
  };

  Model model_;
  Table layout_;
  Truth truth_;
  Scale scale_;
  Strata fit_;
  std::vector<double> signal_;  ///< Less the mean.
  std::vector<Source> sources_;
  double sd_ = 0;

  std::string recorded(double deviation) const;
};

}  // namespace runsheet
