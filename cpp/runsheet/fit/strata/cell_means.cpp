// All interactions of some factors, with every combination run and no blocks. The fit is then the means of the cells,
// however unequal they are, and only the terms below the highest need equations.
#include <algorithm>
#include <cmath>

#include "runsheet/core/limits.hpp"
#include "runsheet/fit/matrix/averaging.hpp"
#include "runsheet/fit/strata/decomposition.hpp"

namespace runsheet {
namespace {

/// The model without its last term, for the weighted means of the cells.
struct LowerTerms {
  Partition cells;
  TreatmentStructure structure;
  BlockSpaces strata;
  std::unique_ptr<Decomposition> route;  ///< Null when no term is left.

  LowerTerms(Partition runs, Frame of_cells)
      : cells(std::move(runs)), structure(std::move(of_cells)), strata(structure.frame()) {
    if (structure.term_count() > 0) route = by_equations(structure, strata);
  }
};

class CellMeansRoute : public Decomposition {
 public:
  CellMeansRoute(const TreatmentStructure& structure, const BlockSpaces& strata, Partition cells)
      : structure_(structure), strata_(strata), cells_(std::move(cells)), space_({&cells_}, frame().weights) {}

  TermShares shares(const std::vector<double>& y, SumsOfSquares kind) const override {
    const int last = structure_.term_count() - 1;
    if (kind == SumsOfSquares::type3 && last > 0)
      return by_least_squares(structure_, strata_, Coding::sum)->shares(y, kind);

    const LowerTerms& lower = lower_terms();
    const std::vector<double>& sizes = lower.structure.frame().weights;
    std::vector<double> means = class_means(lower.cells, frame().weights, y);
    TermShares result = lower.route ? lower.route->shares(means, kind) : TermShares(1);
    means = lower.strata.project(0, means);
    if (lower.route) means = lower.route->residuals(0, std::move(means));
    result[0].push_back({static_cast<int>(structure_.nominal_df(last)), weighted_squares(means, sizes)});
    return result;
  }

  std::vector<int> term_df(int /*stratum*/) const override {
    std::vector<int> df;
    for (int term = 0; term < structure_.term_count(); ++term)
      df.push_back(static_cast<int>(structure_.nominal_df(term)));
    return df;
  }

  std::vector<double> residuals(int /*stratum*/, std::vector<double> values) const override {
    return space_.residuals(std::move(values));
  }

  std::vector<double> leverages() const override { return space_.leverages(); }

  UnscaledEstimates estimate(std::span<const LinearFunction> functions, const std::vector<double>& y,
                             const std::vector<double>& /*mean*/) const override {
    const std::vector<double> sizes = class_weights(cells_, frame().weights);
    const std::vector<double> means = class_means(cells_, frame().weights, y);

    UnscaledEstimates result;
    Matrix scaled(cells_.classes, static_cast<int>(functions.size()));
    for (int j = 0; j < scaled.columns; ++j) {
      const std::vector<double> weights = cell_weights(functions[j], result.totals.emplace_back(1));
      result.offsets.push_back(dot(weights, means));
      for (int cell = 0; cell < cells_.classes; ++cell) scaled(cell, j) = weights[cell] / std::sqrt(sizes[cell]);
    }
    Matrix& covariance = result.covariances.emplace_back(gram(scaled));
    const double whole = frame().total_weight();
    for (int j = 0; j < covariance.columns; ++j) {
      for (int i = 0; i < covariance.rows; ++i) covariance(i, j) -= result.totals[i] * result.totals[j] / whole;
    }
    return result;
  }

  std::vector<int> entangled_terms(int /*term*/) const override { return {}; }

 private:
  const Frame& frame() const { return structure_.frame(); }

  const LowerTerms& lower_terms() const {
    if (!lower_) {
      Frame of_cells = frame_of_cells(frame());
      of_cells.terms.pop_back();
      lower_ = std::make_unique<LowerTerms>(partition_by(cells_.of), std::move(of_cells));
    }
    return *lower_;
  }

  /// Multiplies `total` by their sum.
  std::vector<double> cell_weights(const LinearFunction& function, double& total) const {
    std::vector<double> weights{1};
    for (int variable = 0; variable < frame().variables.size(); ++variable) {
      const int levels = frame().variables[variable].levels();
      std::vector<double> own(levels, 1.0 / levels);
      if (const auto margin = std::ranges::find(function, variable, &Margin::variable); margin != function.end()) {
        own.assign(levels, 0);
        for (const Point& point : margin->points) own.at(static_cast<std::size_t>(point.at)) += point.weight;
        total *= exact_total(margin->points);
      }
      std::vector<double> longer(weights.size() * levels);
      for (std::size_t i = 0; i < weights.size(); ++i) {
        for (int level = 0; level < levels; ++level) longer[i * levels + level] = weights[i] * own[level];
      }
      weights = std::move(longer);
    }
    return weights;
  }

  const TreatmentStructure& structure_;
  const BlockSpaces& strata_;
  Partition cells_;  ///< The last factor changes fastest.
  BlockSpace space_;
  mutable std::unique_ptr<LowerTerms> lower_;
};

}  // namespace

std::unique_ptr<Decomposition> by_cell_means(const TreatmentStructure& structure, const BlockSpaces& strata) {
  const Frame& frame = structure.frame();
  if (strata.units() > 0 || frame.terms.empty() || frame.terms.back().variables.size() < frame.variables.size())
    return nullptr;
  Partition cells = whole(frame.runs());
  for (const Variable& variable : frame.variables) {
    if (variable.numeric || 1.0 * cells.classes * variable.levels() > limits::parameters.most) return nullptr;
    cells.classes *= variable.levels();
    for (int run = 0; run < frame.runs(); ++run)
      cells.of[run] = cells.of[run] * variable.levels() + variable.factor.runs.of[run];
  }
  if (std::ranges::min(class_sizes(cells)) == 0) return nullptr;
  return std::make_unique<CellMeansRoute>(structure, strata, std::move(cells));
}

}  // namespace runsheet
