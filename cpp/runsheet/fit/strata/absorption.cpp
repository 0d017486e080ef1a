// One treatment factor with more levels than there are blocks, as in a variety trial. The levels are absorbed, and
// every matrix that is factored has the order of the blocks.
//
// With B the cosines between a basis of the blocks and the levels' indicators, the information on the levels within
// blocks is I - B'B, and I + B'(I - B B')^- B is a generalised inverse of that (Woodbury). The canonical efficiency
// factors that are not 0 or 1 are eigenvalues of the smaller matrices too.
#include <algorithm>
#include <cmath>

#include "runsheet/core/limits.hpp"
#include "runsheet/fit/strata/decomposition.hpp"

namespace runsheet {
namespace {

Matrix projected_off(const Matrix& orthonormal, Matrix columns) {
  add_to(columns, product(orthonormal, cross_product(orthonormal, columns)), -1);
  return columns;
}

/// Leaves one entry for each index.
void add_up_alike(std::vector<Weighted>& entries) {
  std::ranges::sort(entries, {}, &Weighted::index);
  std::size_t kept = 0;
  for (const Weighted& entry : entries) {
    if (kept > 0 && entries[kept - 1].index == entry.index) {
      entries[kept - 1].weight += entry.weight;
    } else {
      entries[kept++] = entry;
    }
  }
  entries.resize(kept);
}

/// Null where the route does not apply.
const Partition* levels_to_absorb(const TreatmentStructure& structure, const BlockSpaces& strata) {
  if (structure.term_count() != 1 || structure.parts().size() != 1 || structure.parts()[0].variables.size() != 1)
    return nullptr;
  const Partition& levels = structure.frame().variables[structure.parts()[0].variables[0]].factor.runs;
  return levels.classes > std::max(2, strata.above(strata.units()).classes()) ? &levels : nullptr;
}

double absorbing_work(const Partition& levels, const BlockSpaces& strata) {
  const double order = strata.above(strata.units()).classes();
  return order * order * (levels.classes + 2 * order);
}

class AbsorptionRoute : public Decomposition {
 public:
  AbsorptionRoute(const TreatmentStructure& structure, const BlockSpaces& strata, const Partition& levels)
      : structure_(structure), strata_(strata), levels_(levels), roots_(levels.classes) {
    limits::require(limits::multiplications, absorbing_work(levels, strata), say("Use fewer block terms."));
    for (int run = 0; run < frame().runs(); ++run) roots_[levels.of[run]] += frame().weight(run);
    for (double& root : roots_) root = std::sqrt(root);
    Matrix products;
    for (int stratum = 0; stratum <= strata.units(); ++stratum) {
      const BlockSpace& space = strata.above(std::min(stratum + 1, strata.units()));
      if (stratum == 0 || stratum < strata.units()) products = cosine_products(space);
      equations_.push_back(equations_for(stratum, products));
    }
  }

  TermShares shares(const std::vector<double>& y, SumsOfSquares /*kind*/) const override {
    TermShares result;
    for (int stratum = 0; stratum <= strata_.units(); ++stratum) {
      std::vector<double> fit = strata_.project(stratum, y);
      const std::vector<double> left = residuals(stratum, fit);
      for (std::size_t run = 0; run < fit.size(); ++run) fit[run] -= left[run];
      result.push_back(
          {{equations_[stratum].df, weighted_squares(fit, frame().weights), equations_[stratum].efficiency}});
    }
    return result;
  }

  std::vector<int> term_df(int stratum) const override { return {equations_[stratum].df}; }

  std::vector<double> residuals(int stratum, std::vector<double> values) const override {
    // The second pass removes the error that forming the products brought in.
    for (int pass = 0; pass < 2 && equations_[stratum].df > 0; ++pass) {
      const Matrix effects = stratum == strata_.units() ? within_blocks(values) : between_blocks(stratum, values);
      const std::vector<double> fit = strata_.project(stratum, at_each_run(levels_, effects.cells));
      for (std::size_t run = 0; run < fit.size(); ++run) values[run] -= fit[run];
    }
    return values;
  }

  std::vector<double> leverages() const override {
    const Matrix& inverse = class_inverse();
    const ClassShares& shares = shares_in_blocks();
    const auto class_of = [&](int grouping, int run) { return blocks().class_of(grouping, run); };
    // The level's mean, and the run's blocks less the average of those of its level.
    std::vector<double> of_level(levels_.classes);
    std::vector<double> result(frame().runs());
    for (int run = 0; run < frame().runs(); ++run) {
      const int level = levels_.of[run];
      for (int g = 0; g < blocks().groupings(); ++g) {
        double weighed = 0;
        for (const auto& [other, share] : shares[level]) weighed += share * inverse(other, class_of(g, run));
        of_level[level] += frame().weight(run) * weighed;
        result[run] -= 2 * weighed;
        for (int h = 0; h < blocks().groupings(); ++h) result[run] += inverse(class_of(g, run), class_of(h, run));
      }
    }
    for (int run = 0; run < frame().runs(); ++run) {
      const int level = levels_.of[run];
      result[run] = frame().weight(run) * (result[run] + (1 + of_level[level]) / (roots_[level] * roots_[level]));
    }
    return result;
  }

  UnscaledEstimates estimate(std::span<const LinearFunction> functions, const std::vector<double>& y,
                             const std::vector<double>& mean) const override {
    const std::optional<LevelFunctions> found = on_levels(functions, y, mean);
    if (!found) return general().estimate(functions, y, mean);
    UnscaledEstimates result{found->offsets, found->coded.totals, std::vector<Matrix>(equations_.size())};
    Matrix& covariance = result.covariances.back() = forms_of(found->coded);
    for (int j = 0; j < covariance.columns; ++j) {
      for (int i = 0; i < covariance.rows; ++i) covariance(i, j) -= found->through_mean(i, j);
    }
    return result;
  }

  std::optional<UnscaledApart> estimate_apart(std::span<const LinearFunction> functions, const std::vector<double>& y,
                                              const std::vector<double>& mean) const override {
    const std::optional<LevelFunctions> found = on_levels(functions, y, mean);
    if (!found) return {};
    const CodedFunctions& coded = found->coded;
    const int last = coded.size() - 1;
    Matrix last_means(levels_.classes, 1);
    for (const auto& [level, weight] : coded.weights[last])
      last_means.cells[level] = weight / (roots_[level] * roots_[level]);
    const Matrix last_solved = adjusted_for_blocks(std::move(last_means));
    UnscaledApart result{found->offsets, coded.totals};
    for (int j = 0; j <= last; ++j) {
      result.variances.push_back(own_form(coded.weights[j]) - found->through_mean(j, j));
      result.with_last.push_back(coded.times(j, last_solved.cells) - found->through_mean(j, last));
    }
    return result;
  }

  std::vector<int> entangled_terms(int /*term*/) const override { return {}; }

 private:
  struct StratumEquations {
    Matrix above;       ///< An orthonormal basis of the higher strata, in the coordinates of this one's blocks.
    Cholesky factored;  ///< Of B B' with those strata projected out, or for units of I - B B'.
    Matrix unseen;      ///< An orthonormal basis of that matrix's null space.
    int df = 0;
    double efficiency = 1;
  };

  /// A function is its total times the grand mean, plus a contrast: its weights less that multiple of the mean's.
  struct LevelFunctions {
    CodedFunctions coded;  ///< With weights on the levels themselves.
    std::vector<double> offsets;
    std::vector<double> shared;

    /// What taking out the mean's weights takes from the form of two.
    double through_mean(int i, int j) const { return shared[i] * coded.totals[j] + shared[j] * coded.totals[i]; }
  };

  /// For each level, the classes that hold its runs, with their shares of its weight.
  using ClassShares = std::vector<std::vector<Weighted>>;

  const Frame& frame() const { return structure_.frame(); }
  const BlockSpace& blocks() const { return strata_.above(strata_.units()); }

  /// Where the blocks fall apart into sets that share no level, some comparisons come from the higher strata.
  const Decomposition& general() const {
    if (!general_) general_ = by_least_squares(structure_, strata_);
    return *general_;
  }

  ClassShares class_shares(const BlockSpace& space) const {
    ClassShares shares(levels_.classes);
    for (int run = 0; run < frame().runs(); ++run) {
      const int level = levels_.of[run];
      for (int g = 0; g < space.groupings(); ++g)
        shares[level].push_back({space.class_of(g, run), frame().weight(run) / (roots_[level] * roots_[level])});
    }
    for (std::vector<Weighted>& own : shares) add_up_alike(own);
    return shares;
  }

  const ClassShares& shares_in_blocks() const {
    if (shares_.empty()) shares_ = class_shares(blocks());
    return shares_;
  }

  /// B B'
  Matrix cosine_products(const BlockSpace& space) const {
    Matrix of_classes(space.classes(), space.classes());
    for (int level = 0; const std::vector<Weighted>& own : class_shares(space)) {
      const double size = roots_[level] * roots_[level];
      for (const Weighted& a : own) {
        for (const Weighted& b : own) of_classes(b.index, a.index) += size * a.weight * b.weight;
      }
      ++level;
    }
    return space.coordinates(transposed(space.coordinates(of_classes)));
  }

  Matrix level_totals(const std::vector<double>& values) const {
    Matrix totals(levels_.classes, 1);
    for (int run = 0; run < frame().runs(); ++run) totals.cells[levels_.of[run]] += frame().weight(run) * values[run];
    return totals;
  }

  Matrix class_totals(const BlockSpace& space, const std::vector<double>& values) const {
    Matrix totals(space.classes(), 1);
    for (int g = 0; g < space.groupings(); ++g) {
      for (int run = 0; run < frame().runs(); ++run)
        totals.cells[space.class_of(g, run)] += frame().weight(run) * values[run];
    }
    return totals;
  }

  Matrix level_means(const std::vector<double>& values) const {
    Matrix means = level_totals(values);
    for (int level = 0; level < levels_.classes; ++level) means.cells[level] /= roots_[level] * roots_[level];
    return means;
  }

  /// The levels' means of the sum of some effects of the classes.
  Matrix level_means(const BlockSpace& space, const Matrix& effects) const {
    std::vector<double> values(frame().runs());
    for (int g = 0; g < space.groupings(); ++g) {
      for (std::size_t run = 0; run < values.size(); ++run) values[run] += effects.cells[space.class_of(g, run)];
    }
    return level_means(values);
  }

  Matrix basis_above(int stratum) const {
    const BlockSpace& above = strata_.above(stratum);
    const BlockSpace& own = strata_.above(stratum + 1);
    Matrix overlaps(above.classes(), own.classes());
    for (int run = 0; run < frame().runs(); ++run) {
      for (int g = 0; g < own.groupings(); ++g) {
        for (int h = 0; h < above.groupings(); ++h)
          overlaps(above.class_of(h, run), own.class_of(g, run)) += frame().weight(run);
      }
    }
    return own.coordinates(transposed(above.coordinates(overlaps)));
  }

  /// `products` is B B' for the stratum's blocks, or for units for all blocks.
  StratumEquations equations_for(int stratum, const Matrix& products) const {
    const int order = products.rows;
    const bool is_units = stratum == strata_.units();
    StratumEquations own;
    Matrix matrix;
    if (is_units) {
      add_to(matrix = identity(order), products, -1);
    } else {
      own.above = basis_above(stratum);
      matrix = projected_off(own.above, transposed(projected_off(own.above, products)));
    }
    own.factored = cholesky(std::move(matrix), std::vector(order, 1.0), {}, is_units ? order - 1 : strata_.df(stratum));
    const Matrix null_space = own.factored.null_space();
    own.unseen =
        transposed(cholesky(gram(null_space), std::vector(null_space.columns, 1e-200)).forward(transposed(null_space)));
    own.df = own.factored.rank() + (is_units ? levels_.classes - order : 0);
    if (own.df > 0) own.efficiency = efficiency_of(own);
    return own;
  }

  /// The reciprocals of the eigenvalues add up to the trace of any generalised inverse, less its part in the null
  /// space.
  static double efficiency_of(const StratumEquations& own) {
    const int rank = own.factored.rank();
    const double reciprocals =
        own.df - rank + trace_of_inverse(own.factored.lower) - sum_of_squares(own.factored.forward(own.unseen).cells);
    return own.df / reciprocals > 1 - 1e-10 ? 1 : own.df / reciprocals;
  }

  /// The levels' effects in values that lie within blocks.
  Matrix within_blocks(const std::vector<double>& values) const { return adjusted_for_blocks(level_means(values)); }

  /// From totals of the levels, each over its replication, to the generalised inverse times those totals.
  Matrix adjusted_for_blocks(Matrix means) const {
    add_to(means,
           level_means(blocks(), product(class_inverse(), class_totals(blocks(), at_each_run(levels_, means.cells)))));
    return means;
  }

  /// Effects of the levels that fit values which lie in a stratum of blocks.
  Matrix between_blocks(int stratum, const std::vector<double>& values) const {
    const StratumEquations& own = equations_[stratum];
    const BlockSpace& space = strata_.above(stratum + 1);
    const Matrix fit = projected_off(own.unseen, space.coordinates(class_totals(space, values)));
    return level_means(space, space.effects_at(projected_off(own.above, own.factored.solve(fit))));
  }

  /// A generalised inverse of the information on the block classes, once the levels are fitted.
  const Matrix& class_inverse() const {
    if (class_inverse_.cells.empty()) {
      class_inverse_ = blocks().effects_at(transposed(blocks().effects_at(equations_.back().factored.inverse())));
    }
    return class_inverse_;
  }

  /// Empty where the blocks leave some levels unconnected, or a function is not of the levels.
  std::optional<LevelFunctions> on_levels(std::span<const LinearFunction> functions, const std::vector<double>& y,
                                          const std::vector<double>& mean) const {
    if (equations_.back().df < levels_.classes - 1) return {};
    if (!matrix_) matrix_ = std::make_unique<ModelMatrix>(structure_, Coding::corner, limits::mixed_parameters);
    LevelFunctions found{matrix_->code(functions)};
    CodedFunctions& coded = found.coded;
    if (coded.unobserved.rows > 0) return {};
    const Matrix effects = within_blocks(strata_.project(strata_.units(), y));
    const Matrix in_mean = level_totals(mean);
    const Matrix with_mean = within_blocks(mean);
    double shift = -dot(in_mean.cells, effects.cells);
    for (int run = 0; run < frame().runs(); ++run) shift += frame().weight(run) * mean[run] * y[run];
    const double mean_form = dot(in_mean.cells, with_mean.cells);
    for (int j = 0; j < coded.size(); ++j) {
      // The coded weights are on the contrasts with the first level.
      double first = coded.totals[j];
      for (Weighted& entry : coded.weights[j]) {
        ++entry.index;
        first -= entry.weight;
      }
      if (first != 0) coded.weights[j].push_back({0, first});
      found.offsets.push_back(coded.times(j, effects.cells) + coded.totals[j] * shift);
      found.shared.push_back(coded.times(j, with_mean.cells) - coded.totals[j] * mean_form / 2);
    }
    return found;
  }

  /// The quadratic form of the generalised inverse, for one function of the levels.
  double own_form(const std::vector<Weighted>& weights) const {
    double form = 0;
    std::vector<Weighted> on_classes;
    for (const auto& [level, weight] : weights) {
      form += std::pow(weight / roots_[level], 2);
      for (const auto& [index, share] : shares_in_blocks()[level]) on_classes.push_back({index, weight * share});
    }
    add_up_alike(on_classes);
    const Matrix& inverse = class_inverse();
    for (const Weighted& a : on_classes) {
      for (const Weighted& b : on_classes) form += a.weight * b.weight * inverse(b.index, a.index);
    }
    return form;
  }

  /// The bilinear forms of the generalised inverse, between functions of the levels.
  Matrix forms_of(const CodedFunctions& coded) const {
    Matrix on_classes(blocks().classes(), coded.size());
    std::vector<std::vector<Weighted>> users(levels_.classes);
    for (int j = 0; j < coded.size(); ++j) {
      for (const auto& [level, weight] : coded.weights[j]) {
        users[level].push_back({j, weight / roots_[level]});
        for (const auto& [index, share] : shares_in_blocks()[level]) on_classes(index, j) += weight * share;
      }
    }
    Matrix forms = cross_product(on_classes, product(class_inverse(), on_classes));
    for (const std::vector<Weighted>& of_level : users) {
      for (const Weighted& a : of_level) {
        for (const Weighted& b : of_level) forms(b.index, a.index) += a.weight * b.weight;
      }
    }
    return forms;
  }

  const TreatmentStructure& structure_;
  const BlockSpaces& strata_;
  const Partition& levels_;
  std::vector<double> roots_;  ///< Of the levels' replications.
  std::vector<StratumEquations> equations_;
  mutable Matrix class_inverse_;
  mutable ClassShares shares_;
  mutable std::unique_ptr<ModelMatrix> matrix_;
  mutable std::unique_ptr<Decomposition> general_;
};

}  // namespace

std::unique_ptr<Decomposition> by_absorption(const TreatmentStructure& structure, const BlockSpaces& strata) {
  const Partition* levels = levels_to_absorb(structure, strata);
  return levels ? std::make_unique<AbsorptionRoute>(structure, strata, *levels) : nullptr;
}

double work_of_equations(const TreatmentStructure& structure, const BlockSpaces& strata) {
  if (const Partition* levels = levels_to_absorb(structure, strata)) return absorbing_work(*levels, strata);
  double columns = 0;
  for (int term = 0; term < structure.term_count(); ++term)
    columns += std::min<double>(structure.nominal_df(term), structure.frame().runs());
  return least_squares_work(columns, strata);
}

std::unique_ptr<Decomposition> by_equations(const TreatmentStructure& structure, const BlockSpaces& strata) {
  std::unique_ptr<Decomposition> route = by_absorption(structure, strata);
  if (!route) route = by_cell_means(structure, strata);
  return route ? std::move(route) : by_least_squares(structure, strata);
}

}  // namespace runsheet
