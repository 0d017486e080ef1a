#include "support/stand_in_fit.hpp"

#include <cmath>

#include "runsheet/algebra/cholesky.hpp"
#include "runsheet/fit/matrix/model_matrix.hpp"
#include "runsheet/fit/wald_test.hpp"
#include "runsheet/stats/distributions.hpp"

namespace runsheet {
namespace {

class LopsidedInference : public Inference {
 public:
  explicit LopsidedInference(Estimates estimates) : estimates_(std::move(estimates)) {}

  std::optional<Verdict> judge(std::span<const Weighted> weights, double /*confidence*/) const override {
    const Estimate found = estimates_.combine(weights);
    if (!found.se) return Verdict{};
    const double z = *found.value / *found.se;
    return Verdict{*found.value - *found.se, *found.value + 3 * *found.se, chi_square_upper(z * z, 1)};
  }

  std::optional<FTest> test_jointly(const std::vector<Contrast>& contrasts) const override {
    return wald_test(estimates_, contrasts);
  }

 private:
  Estimates estimates_;
};

class StandInFit : public Fit {
 public:
  explicit StandInFit(Frame whole)
      : structure_(std::move(whole)), matrix_(structure_, Coding::sum), design_(frame().runs(), 1 + matrix_.columns()) {
    for (int run = 0; run < design_.rows; ++run) {
      design_(run, 0) = 1;
      for (const Weighted& entry : matrix_.row(matrix_.kinds().of[run])) design_(run, 1 + entry.index) = entry.weight;
    }
    std::vector<int> ends{1};
    for (const int end : matrix_.term_ends()) ends.push_back(1 + end);
    factored_ = cholesky(gram(design_), {}, ends);
    whitened_ = factored_.forward(cross_product(design_, Matrix(frame().y)));
  }

  FitAccount account() const override {
    return {"stand-in", say("the stand-in"), say("The model was fitted by the stand-in."),
            say("Tests by the stand-in")};
  }
  const TreatmentStructure& structure() const override { return structure_; }
  Method method() const override { return Method::fixed; }
  std::shared_ptr<const Fit> by(Method /*method*/) const override { return shared_from_this(); }

  Anova anova(SumsOfSquares /*kind*/) const override {
    Anova table{.total_df = frame().runs() - 1};
    for (int term = 0; term < structure_.term_count(); ++term) {
      if (structure_.is_merged(term)) continue;
      const int first = factored_.rank_ends[term];
      AnovaRow& row = table.rows.emplace_back(AnovaRow{units_stratum, frame().terms[term].name});
      row.df = factored_.rank_ends[term + 1] - first;
      if (row.df == 0) continue;
      row.f = sum_of_squares(whitened_.column(0).subspan(first, row.df)) / row.df;
      row.p = chi_square_upper(*row.f * row.df, row.df);
      row.error_df = HUGE_VAL;
    }
    return table;
  }

  Estimates estimate(std::span<const LinearFunction> functions) const override {
    const CodedFunctions coded = matrix_.code(functions);
    Matrix right(design_.columns, coded.size());
    for (int j = 0; j < coded.size(); ++j) {
      right(0, j) = coded.totals[j];
      for (const Weighted& entry : coded.weights[j]) right(1 + entry.index, j) = entry.weight;
    }
    const Matrix weights = factored_.forward(right);
    Estimates result{.offsets = cross_product(weights, whitened_).cells,
                     .totals = coded.totals,
                     .origin = frame().origin,
                     .sources = {{0, 1.0, gram(weights).cells}},
                     .source_covariance = {0},
                     .unseen = gram(cross_product(factored_.null_space(), right)).cells};
    result.inference = std::make_shared<LopsidedInference>(result);
    return result;
  }

  RunStatistics run_statistics() const override {
    const Matrix basis = factored_.forward(transposed(design_));
    RunStatistics runs{.residual_df = frame().runs() - factored_.rank()};
    for (int run = 0; run < frame().runs(); ++run) {
      const double fitted = dot(basis.column(run), whitened_.cells);
      runs.fitted.push_back(frame().origin + fitted);
      runs.residual.push_back(frame().y[run] - fitted);
      runs.leverage.push_back(sum_of_squares(basis.column(run)));
    }
    runs.standardized = runs.studentized = runs.residual;
    runs.cooks_distance.assign(frame().runs(), NAN);
    return runs;
  }

 private:
  TreatmentStructure structure_;
  ModelMatrix matrix_;
  Matrix design_;
  Cholesky factored_;
  Matrix whitened_;
};

}  // namespace

std::shared_ptr<const Fit> fit_stand_in(Frame frame) { return std::make_shared<StandInFit>(std::move(frame)); }

}  // namespace runsheet
