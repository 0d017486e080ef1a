#pragma once

#include <vector>

#include "runsheet/algebra/matrix.hpp"
#include "runsheet/infer/surface/region.hpp"
#include "runsheet/model/formula.hpp"

/// Optimal plans by Meyer and Nachtsheim's coordinate exchange, with annealing to escape local optima.
namespace runsheet {

/// The columns of a model matrix, as functions of a setting.
class ModelColumns {
 public:
  /// The formula's columns are among the axes. A factor with levels gets contrasts that sum to zero.
  ModelColumns(std::vector<RegionAxis> axes, const Formula& formula);

  int size() const { return static_cast<int>(columns_.size()); }
  double at(int column, const Setting& setting) const;
  std::vector<double> row(const Setting& setting) const;
  const std::vector<int>& using_axis(int axis) const { return by_axis_[axis]; }

  /// True when these runs estimate every coefficient.
  bool estimable(const std::vector<Setting>& runs) const;

 private:
  struct Part {
    int axis = 0;
    int order = 1;  ///< A power, or a level that is set against the last.
  };

  std::vector<RegionAxis> axes_;
  std::vector<std::vector<Part>> columns_;
  std::vector<std::vector<int>> by_axis_;
};

struct ExchangeProblem {
  ModelColumns columns;
  RegionRules rules;
  std::vector<std::vector<double>> choices;  ///< By axis. One with none keeps the values that it starts with.
  std::vector<Setting> start;                ///< A setting for each run.
  int made = 0;                              ///< So many runs at the top cannot change.
  int hard = 0;                              ///< So many axes at the front are constant in a whole plot.
  std::vector<int> whole_plot;               ///< Of each run, in order among the new ones; or empty.
  double variance_ratio = 1;                 ///< Of whole plots to runs.
  Matrix moments;                            ///< Of the columns over the region, for I. Empty for D.
};

/// Larger is better: det(M / N)^(1/p) for D, and one over the average variance of prediction for I.
double exchange_merit(const ExchangeProblem& problem, const std::vector<Setting>& runs);

Matrix information_inverse(const ExchangeProblem& problem, const std::vector<Setting>& runs);

/// From a random start, a plan that no change of one coordinate improves.
std::vector<Setting> local_optimum(const ExchangeProblem& problem, Random& random);

/// The best plan of a fixed amount of work from random starts.
std::vector<Setting> anneal_coordinates(const ExchangeProblem& problem, Random& random);

/// Roughly the multiplications in trying every value of the hard factors in every whole plot, once.
double whole_plot_work(const ExchangeProblem& problem);

}  // namespace runsheet
