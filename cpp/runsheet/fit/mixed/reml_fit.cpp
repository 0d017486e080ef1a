#include "runsheet/fit/mixed/reml_fit.hpp"

#include <cmath>

#include "runsheet/core/error.hpp"
#include "runsheet/fit/mixed/mixed_model.hpp"
#include "runsheet/fit/strata.hpp"
#include "runsheet/fit/strata/strata_fit.hpp"

namespace runsheet {
namespace {

class RemlFit : public Fit {
 public:
  explicit RemlFit(std::shared_ptr<const Strata> strata)
      : strata_(std::move(strata)), model_(strata_->frame(), Coding::corner) {
    model_.settle();
  }

  FitAccount account() const override {
    return {.id = "reml",
            .name = say("REML"),
            .how = say("The model was fitted by restricted maximum likelihood (REML)."),
            .title = say("Tests by REML"),
            .df_method = model_.df_method(),
            .features = {Feature::strata, Feature::variances}};
  }

  const TreatmentStructure& structure() const override { return strata_->structure(); }
  const std::vector<Term>& fixed_terms() const override { return model_.fixed_terms(); }
  Method method() const override { return Method::mixed; }

  std::shared_ptr<const Fit> by(Method wanted) const override {
    return wanted == method() ? shared_from_this() : fit_by_strata(strata_);
  }

  Anova anova(SumsOfSquares kind) const override { return model_.anova(kind); }

  Estimates estimate(std::span<const LinearFunction> functions) const override {
    Estimates result = model_.estimate(functions);
    refine(result, exact_offsets(functions));
    return result;
  }

  std::vector<Estimate> estimate_each(std::span<const LinearFunction> functions) const override {
    constexpr std::size_t batch_size = 256;
    std::vector<Estimates> apart = model_.estimate_apart(functions);
    if (apart.empty()) return Fit::estimate_each(functions);
    std::vector<Estimate> result;
    std::vector<double> exact;
    for (std::size_t at = 0; at < apart.size(); ++at) {
      if (at % batch_size == 0) exact = exact_offsets(functions.subspan(at, std::min(batch_size, apart.size() - at)));
      if (!exact.empty()) refine(apart[at], {exact[at % batch_size]});
      result.push_back(apart[at].at(0));
    }
    return result;
  }

  /// Those of least squares in the lowest stratum, which no estimated variance bends.
  RunStatistics run_statistics() const override { return strata_->run_statistics(); }

  std::optional<double> variance_of_new_runs(int count) const override {
    if (!strata_->error(strata_->units()).variance) return {};
    double sum = 0;
    for (const VarianceParameter& each : variances()) sum += each.variance / (each.grouping ? 1 : count);
    return sum;
  }

  std::shared_ptr<const Strata> strata() const override { return strata_; }
  std::vector<VarianceParameter> variances() const override { return model_.variances(); }
  RandomEffects predictions(int term) const override { return model_.predictions(term); }

 private:
  /// In balanced data the estimates are those of least squares, which keep their digits beside one huge value.
  std::vector<double> exact_offsets(std::span<const LinearFunction> functions) const {
    if (!strata_->is_orthogonal() || !frame().model.random.empty()) return {};
    return strata_->estimate(functions).offsets;
  }

  /// The mixed equations lose those digits to rounding, so where the two differ by no more, the exact ones are taken.
  void refine(Estimates& estimates, const std::vector<double>& exact) const {
    const double rounding = 1e-10 * std::sqrt(model_.residual_variance());
    for (std::size_t j = 0; j < exact.size(); ++j) {
      if (std::abs(estimates.offsets[j] - exact[j]) <= rounding) estimates.offsets[j] = exact[j];
    }
  }

  std::shared_ptr<const Strata> strata_;
  MixedModel model_;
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
