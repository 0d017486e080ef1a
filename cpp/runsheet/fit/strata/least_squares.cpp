// Least squares in each stratum, from the treatments' sums of squares and products with the blocks absorbed.
#include <algorithm>
#include <array>
#include <cmath>
#include <optional>

#include "runsheet/core/limits.hpp"
#include "runsheet/core/text.hpp"
#include "runsheet/fit/strata/decomposition.hpp"
#include "runsheet/fit/strata/normal_equations.hpp"

namespace runsheet {
namespace {

class LeastSquaresRoute : public Decomposition {
 public:
  LeastSquaresRoute(const TreatmentStructure& structure, const BlockSpaces& strata, Coding coding)
      : structure_(structure), strata_(strata), coding_(coding), matrix_(structure, coding) {
    limits::require(limits::multiplications, least_squares_work(matrix_.columns(), strata),
                    say("Leave out the high-order interactions, or a factor with many levels."));
  }

  TermShares shares(const std::vector<double>& y, SumsOfSquares kind) const override {
    if (kind == SumsOfSquares::type3 && coding_ != Coding::sum) {
      return LeastSquaresRoute(structure_, strata_, Coding::sum).shares(y, kind);
    }
    std::vector<std::vector<int>> adjusting(structure_.term_count());
    for (int term = 0; term < structure_.term_count(); ++term) {
      if (structure_.first_part(term) < structure_.first_part(term + 1))
        adjusting[term] = matrix_.columns_of(structure_.adjusting_parts(term, kind));
    }
    if (!formed_) require_adjustable(adjusting);
    // Aliasing that the counts of runs do not show makes more work than was foreseen.
    formed();
    require_adjustable(adjusting);
    std::vector<Matrix> totals;
    std::vector<Matrix> whitened;
    for (int stratum = 0; stratum <= strata_.units(); ++stratum) {
      totals.push_back(matrix_.totals(strata_.project(stratum, y)));
      whitened.push_back(formed().in_strata[stratum].factored().forward(totals.back()));
    }
    const Matrix nothing(matrix_.columns(), 1);
    TermShares result(formed().in_strata.size(), std::vector<TermShare>(structure_.term_count()));
    for (int term = 0; term < structure_.term_count(); ++term) {
      const std::vector<int> own = matrix_.term_columns(term);
      if (own.empty()) continue;
      const std::vector<int>& before = adjusting[term];
      const auto information = [&](const NormalEquations& equations, const Matrix& right, const Matrix& white) {
        return before.size() == own[0] ? equations.in_order(term, white) : equations.after(before, own, right);
      };
      const TermInformation all =
          formed().unblocked ? information(*formed().unblocked, nothing, nothing) : TermInformation{};
      for (std::size_t stratum = 0; stratum < formed().in_strata.size(); ++stratum) {
        if (formed().in_strata[stratum].factored().rank() == 0) continue;
        const TermInformation here = information(formed().in_strata[stratum], totals[stratum], whitened[stratum]);
        result[stratum][term] = {here.df(), here.ss, here.df() > 0 && all.df() > 0 ? efficiency_factor(here, all) : 1};
      }
    }
    return result;
  }

  std::vector<int> term_df(int stratum) const override {
    std::vector<int> df;
    for (int term = 0; term < structure_.term_count(); ++term)
      df.push_back(formed().in_strata[stratum].sequential_df(term));
    return df;
  }

  std::vector<double> residuals(int stratum, std::vector<double> values) const override {
    // The second pass removes the error that forming the products brought in.
    for (int pass = 0; pass < 2 && formed().in_strata[stratum].factored().rank() > 0; ++pass) {
      const Matrix coefficients = formed().in_strata[stratum].factored().solve(matrix_.totals(values));
      const std::vector<double> fit = strata_.project(stratum, matrix_.times(coefficients.cells));
      for (std::size_t run = 0; run < values.size(); ++run) values[run] -= fit[run];
    }
    return values;
  }

  std::vector<double> leverages() const override {
    const Frame& frame = structure_.frame();
    const Partition& kinds = matrix_.kinds();
    const BlockSpace& blocks = strata_.above(strata_.units());
    const Matrix& inverse = formed().in_strata.back().inverse();
    std::vector<double> of_kind(kinds.classes);
    for (int kind = 0; kind < kinds.classes; ++kind) {
      const std::span<const Weighted> row = matrix_.row(kind);
      for (const Weighted& a : row) {
        double sum = 0;
        for (const Weighted& b : row) sum += b.weight * inverse(b.index, a.index);
        of_kind[kind] += a.weight * sum;
      }
    }
    // A run's row, less the sum of its blocks' effects on the columns, is its row within blocks.
    const Matrix effects = transposed(blocks.effects(class_totals(blocks)));
    const Matrix weighed = product(inverse, effects);
    std::vector<double> of_class;
    for (int i = 0; i < blocks.classes(); ++i) of_class.push_back(dot(weighed.column(i), effects.column(i)));
    std::vector<double> result = blocks.leverages();
    for (int run = 0; run < frame.runs(); ++run) {
      const std::span<const Weighted> row = matrix_.row(kinds.of[run]);
      double form = of_kind[kinds.of[run]];
      for (int g = 0; g < blocks.groupings(); ++g) {
        const std::span<const double> column = weighed.column(blocks.class_of(g, run));
        form += of_class[blocks.class_of(g, run)];
        for (const Weighted& entry : row) form -= 2 * entry.weight * column[entry.index];
        for (int h = 0; h < g; ++h) form += 2 * dot(column, effects.column(blocks.class_of(h, run)));
      }
      result[run] += frame.weight(run) * form;
    }
    return result;
  }

  UnscaledEstimates estimate(std::span<const LinearFunction> functions, const std::vector<double>& y,
                             const std::vector<double>& mean) const override {
    if (steps_.empty()) find_steps();
    CodedFunctions coded = matrix_.code(functions);
    UnscaledEstimates result{.totals = coded.totals, .covariances = std::vector<Matrix>(formed().in_strata.size())};
    if (unseen_.columns > 0 || coded.unobserved.rows > 0) result.unseen = gram(coded.unobserved);

    std::vector<double> weighted = y;
    for (std::size_t run = 0; run < structure_.frame().weights.size(); ++run)
      weighted[run] *= structure_.frame().weights[run];
    Matrix values(coded.totals);
    for (const double grand_mean = dot(mean, weighted); double& value : values.cells) value *= grand_mean;
    Matrix left = coded.dense(matrix_.columns());
    add_to(left, product(matrix_.totals(mean), transposed(Matrix(coded.totals))), -1);
    if (unseen_.columns > 0) add_to(result.unseen, gram(cross_product(unseen_, left)));

    // From the top: a stratum estimates what those below cannot, and leaves them to adjust it for the rest.
    for (auto step = steps_.rbegin(); step != steps_.rend(); ++step) {
      const bool is_units = step->stratum == strata_.units();
      const auto whiten = [&](const Matrix& right) {
        return is_units ? formed().in_strata.back().factored().forward(right)
                        : step->factored.forward(cross_product(step->directions, right));
      };
      const Matrix whitened = whiten(left);
      result.covariances[step->stratum] = gram(whitened);
      add_to(values, cross_product(whitened, whiten(matrix_.totals(strata_.project(step->stratum, y)))));
      if (!is_units) add_to(left, product(step->products, step->factored.backward(whitened)), -1);
    }
    result.offsets = std::move(values.cells);
    return result;
  }

  std::vector<int> entangled_terms(int term) const override {
    const Cholesky& factored = (formed().unblocked ? *formed().unblocked : formed().in_strata.back()).factored();
    if (dependencies_.cells.empty()) dependencies_ = factored.null_space();
    const std::vector<int> own = matrix_.term_columns(term);
    std::vector<bool> involved(matrix_.columns());
    for (int j = 0; j < dependencies_.columns; ++j) {
      if (!std::ranges::binary_search(own, factored.aliased[j])) continue;
      for (int i = 0; i < matrix_.columns(); ++i) {
        if (std::abs(dependencies_(i, j)) * std::sqrt(formed().scale[i]) >
            1e-6 * std::sqrt(formed().scale[factored.aliased[j]]))
          involved[i] = true;
      }
    }
    std::vector<int> terms;
    for (int other = 0; other < term; ++other) {
      if (std::ranges::any_of(matrix_.term_columns(other), [&](int i) -> bool { return involved[i]; }))
        terms.push_back(other);
    }
    return terms;
  }

 private:
  /// The directions among the coefficients that no lower stratum sees, and this stratum's equations for them.
  struct Step {
    int stratum;
    Matrix directions;
    Matrix products;  ///< The stratum's products times the directions.
    Cholesky factored;
  };

  struct Equations {
    std::vector<double> scale;
    std::vector<NormalEquations> in_strata;
    std::optional<NormalEquations> unblocked;
  };

  /// Not before they are needed, so that a table which is past its limit is refused at once.
  const Equations& formed() const {
    if (formed_) return *formed_;
    Equations made;
    Matrix left = matrix_.products();
    for (int j = 0; j < left.columns; ++j) made.scale.push_back(left(j, j));
    const auto in_space = [&](int stratum) {
      return gram(strata_.above(stratum).coordinates(class_totals(strata_.above(stratum))));
    };
    Matrix above = in_space(0);
    add_to(left, above, -1);
    if (strata_.units() > 0)
      made.unblocked.emplace(left, made.scale, matrix_.term_ends(), structure_.frame().runs() - 1);
    for (int stratum = 0; stratum < strata_.units(); ++stratum) {
      Matrix own = in_space(stratum + 1);
      add_to(own, above, -1);
      add_to(above, own);
      add_to(left, own, -1);
      made.in_strata.emplace_back(std::move(own), made.scale, matrix_.term_ends(), strata_.df(stratum));
    }
    made.in_strata.emplace_back(std::move(left), made.scale, matrix_.term_ends(), strata_.df(strata_.units()));
    return formed_.emplace(std::move(made));
  }

  /// Of the equations that have any rank. Until they are formed, each is taken to have as much as the runs allow.
  std::vector<EquationsSize> sizes() const {
    std::vector<EquationsSize> all;
    if (formed_) {
      if (formed_->unblocked) all.push_back(formed_->unblocked->size());
      for (const NormalEquations& equations : formed_->in_strata) all.push_back(equations.size());
    } else {
      const Frame& frame = structure_.frame();
      const bool has_slope = std::ranges::any_of(frame.variables, &Variable::numeric);
      const int treatments =
          has_slope ? frame.runs() : cells_of(frame, indices(0, static_cast<int>(frame.variables.size()))).classes;
      const double columns = matrix_.columns();
      all.push_back({columns, std::min(columns, treatments - 1.0)});
      if (strata_.units() > 0) all.push_back({columns, std::min<double>(all[0].rank, strata_.df(strata_.units()))});
    }
    std::erase_if(all, [](const EquationsSize& each) { return each.rank == 0; });
    return all;
  }

  /// Refuses when eliminating the columns before each term, in turn, would take too long.
  void require_adjustable(const std::vector<std::vector<int>>& adjusting) const {
    double work = 0;
    for (const EquationsSize& size : sizes()) {
      for (int term = 0; term < structure_.term_count(); ++term) {
        const std::vector<int> own = matrix_.term_columns(term);
        if (!own.empty() && adjusting[term].size() != own[0])
          work += size.work_after(static_cast<double>(adjusting[term].size()), static_cast<double>(own.size()));
      }
    }
    limits::require(limits::multiplications, work, say("Use sequential sums of squares, or a model with fewer terms."));
  }

  Matrix class_totals(const BlockSpace& space) const {
    const Frame& frame = structure_.frame();
    if (space.classes() == 1) return transposed(matrix_.totals(std::vector(frame.runs(), 1.0)));
    Matrix totals(space.classes(), matrix_.columns());
    const Partition& kinds = matrix_.kinds();
    for (int run = 0; run < frame.runs(); ++run) {
      for (const Weighted& entry : matrix_.row(kinds.of[run])) {
        for (int g = 0; g < space.groupings(); ++g)
          totals(space.class_of(g, run), entry.index) += frame.weight(run) * entry.weight;
      }
    }
    return totals;
  }

  void find_steps() const {
    std::vector<Step> steps{{strata_.units()}};
    unseen_ = formed().in_strata.back().factored().null_space();
    for (int stratum = strata_.units() - 1; stratum >= 0 && unseen_.columns > 0; --stratum) {
      std::vector<double> scale(unseen_.columns);
      for (int j = 0; j < unseen_.columns; ++j) {
        for (int i = 0; i < unseen_.rows; ++i) scale[j] += unseen_(i, j) * unseen_(i, j) * formed().scale[i];
      }
      Matrix products = product(formed().in_strata[stratum].products(), unseen_);
      Cholesky factored = cholesky(cross_product(unseen_, products), scale, {}, strata_.df(stratum));
      if (factored.rank() == 0) continue;
      Matrix still_unseen = product(unseen_, factored.null_space());
      steps.push_back({stratum, std::move(unseen_), std::move(products), std::move(factored)});
      unseen_ = std::move(still_unseen);
    }
    steps_ = std::move(steps);
  }

  const TreatmentStructure& structure_;
  const BlockSpaces& strata_;
  Coding coding_;
  ModelMatrix matrix_;
  mutable std::optional<Equations> formed_;
  mutable std::vector<Step> steps_;  ///< From units upward.
  mutable Matrix unseen_;
  mutable Matrix dependencies_;
};

}  // namespace

double least_squares_work(double columns, const BlockSpaces& strata) {
  double per_square = columns / 2;
  for (int stratum = 0; stratum < strata.units(); ++stratum)
    per_square += strata.above(stratum + 1).classes() / 2.0 + std::min<double>(columns, strata.df(stratum));
  return columns * columns * per_square;
}

std::unique_ptr<Decomposition> by_least_squares(const TreatmentStructure& structure, const BlockSpaces& strata,
                                                Coding coding) {
  return std::make_unique<LeastSquaresRoute>(structure, strata, coding);
}

}  // namespace runsheet
