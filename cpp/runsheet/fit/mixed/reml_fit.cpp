#include "runsheet/fit/mixed/reml_fit.hpp"

#include <cmath>
#include <map>

#include "runsheet/core/error.hpp"
#include "runsheet/fit/mixed/mixed_model.hpp"
#include "runsheet/fit/strata.hpp"
#include "runsheet/fit/strata/strata_fit.hpp"

namespace runsheet {
namespace {

class RemlFit : public Fit {
 public:
  explicit RemlFit(std::shared_ptr<const Strata> strata) : strata_(std::move(strata)) {
    fit_first_that_settles(frame(), [&](Covariance covariance) {
      model_.emplace(frame(), Coding::corner, covariance);
      model_->settle();
    });
  }

  FitAccount account() const override {
    std::vector features{Feature::variances};
    if (suits_strata()) features.push_back(Feature::strata);
    if (has_structured_errors(frame())) features.push_back(Feature::covariance);
    return {.id = "reml",
            .name = say("REML"),
            .how = say("The model was fitted by restricted maximum likelihood (REML)."),
            .title = say("Tests by REML"),
            .df_method = model_->df_method(),
            .features = features};
  }

  const TreatmentStructure& structure() const override { return strata_->structure(); }
  const std::vector<Term>& fixed_terms() const override { return model_->fixed_terms(); }
  Method method() const override { return Method::mixed; }

  std::shared_ptr<const Fit> by(Method wanted) const override {
    return wanted == method() ? shared_from_this() : fit_by_strata(strata_);
  }

  Anova anova(SumsOfSquares kind) const override {
    const auto known = tables_.find(kind);
    return known != tables_.end() ? known->second : tables_[kind] = model_->anova(kind);
  }

  Estimates estimate(std::span<const LinearFunction> functions) const override {
    Estimates result = model_->estimate(functions);
    refine(result, exact_offsets(functions));
    return result;
  }

  /// Where it can, those of least squares in the lowest stratum, which no estimated variance bends.
  RunStatistics run_statistics() const override {
    return suits_strata() ? strata_->run_statistics() : model_->run_statistics();
  }

  std::optional<double> variance_of_new_runs(int count) const override {
    if (suits_strata() && !strata_->error(strata_->units()).variance) return {};
    double sum = 0;
    for (const VarianceParameter& each : variances())
      sum += each.runs_share * each.variance / (each.term == residual_term ? count : 1);
    return sum;
  }

  std::shared_ptr<const Strata> strata() const override { return suits_strata() ? strata_ : nullptr; }
  std::shared_ptr<const Strata> layout() const override { return strata_; }
  std::vector<VarianceParameter> variances() const override { return model_->variances(); }
  RandomEffects predictions(int term) const override { return model_->predictions(term); }

  FittedErrors errors() const override { return model_->errors(); }
  std::vector<double> ground() const override { return model_->ground(); }

 private:
  bool suits_strata() const { return strata_->is_quick() && !has_structured_errors(frame()); }

  std::vector<Estimate> estimate_apart(std::span<const LinearFunction> functions,
                                       const LinearFunction* less) const override {
    return model_->estimate_apart(functions, less);
  }

  /// In balanced data the estimates are those of least squares, which keep their digits beside one huge value.
  std::vector<double> exact_offsets(std::span<const LinearFunction> functions) const {
    if (!suits_strata() || !frame().model.random.empty() || !strata_->is_orthogonal()) return {};
    return strata_->estimate(functions).offsets;
  }

  /// The mixed equations lose those digits to rounding, so where the two differ by no more, the exact ones are taken.
  void refine(Estimates& estimates, const std::vector<double>& exact) const {
    const double rounding = 1e-10 * std::sqrt(model_->residual_variance());
    for (std::size_t j = 0; j < exact.size(); ++j) {
      if (std::abs(estimates.offsets[j] - exact[j]) <= rounding) estimates.offsets[j] = exact[j];
    }
  }

  std::shared_ptr<const Strata> strata_;
  std::optional<MixedModel> model_;
  mutable std::map<SumsOfSquares, Anova> tables_;
};

}  // namespace

std::shared_ptr<const Fit> fit_by_reml(std::shared_ptr<const Strata> strata) {
  const Frame& frame = strata->frame();
  if (!frame.has_response()) throw Error(say("REML needs results. Enter them, or use the analysis by strata."));
  if (frame.model.error) {
    throw Error(
        say("REML estimates every variance from the data, so it cannot take an outside error. Remove one of the two."));
  }
  return std::make_shared<const RemlFit>(std::move(strata));
}

}  // namespace runsheet
