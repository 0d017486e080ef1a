#include "runsheet/fit/strata/strata_fit.hpp"

#include "runsheet/core/error.hpp"
#include "runsheet/fit/mixed/reml_fit.hpp"
#include "runsheet/fit/mixed/repeated_fit.hpp"
#include "runsheet/fit/strata.hpp"

namespace runsheet {
namespace {

class StrataFit : public Fit {
 public:
  explicit StrataFit(std::shared_ptr<const Strata> strata) : strata_(std::move(strata)) {}

  FitAccount account() const override {
    return {.id = "anova",
            .name = say("the analysis of variance"),
            .how = say("The model was fitted by least squares and its terms were tested by analysis of variance."),
            .title = say("Analysis of variance"),
            .features = {Feature::strata, Feature::sums_of_squares}};
  }

  const TreatmentStructure& structure() const override { return strata_->structure(); }
  Method method() const override { return Method::fixed; }

  std::shared_ptr<const Fit> by(Method wanted) const override {
    return wanted == method() ? shared_from_this() : fit_by_reml(strata_);
  }

  Anova anova(SumsOfSquares kind) const override { return strata_->anova(kind); }
  Estimates estimate(std::span<const LinearFunction> functions) const override { return strata_->estimate(functions); }
  RunStatistics run_statistics() const override { return strata_->run_statistics(); }

  std::optional<double> variance_of_new_runs(int count) const override {
    const std::optional<double> variance = strata_->error(strata_->units()).variance;
    return variance ? std::optional(*variance / count) : std::nullopt;
  }

  std::shared_ptr<const Strata> strata() const override { return strata_; }

 private:
  std::vector<Estimate> estimate_apart(std::span<const LinearFunction> functions,
                                       const LinearFunction* less) const override {
    return strata_->estimate_apart(functions, less);
  }

  std::shared_ptr<const Strata> strata_;
};

/// Of a table of means with their spreads. Its tests and estimates are exact, but what rests on single runs is lacking.
class SummaryFit : public StrataFit {
 public:
  using StrataFit::StrataFit;

  FitAccount account() const override {
    FitAccount own = StrataFit::account();
    own.name = say("the analysis of a table of means");
    own.how =
        say("The analysis of variance was worked out from the size, mean and spread of each group, without the single "
            "values.");
    own.features = {Feature::sums_of_squares};
    return own;
  }

  std::shared_ptr<const Fit> by(Method wanted) const override {
    if (wanted == method()) return shared_from_this();
    throw Error(
        say("REML needs the single values, and this table has only their means. Use the analysis of variance."));
  }
};

}  // namespace

std::shared_ptr<const Fit> fit_by_strata(std::shared_ptr<const Strata> strata) {
  if (strata->frame().within.df > 0) return std::make_shared<const SummaryFit>(std::move(strata));
  if (suits_correction(*strata)) return fit_with_correction(std::move(strata));
  return std::make_shared<const StrataFit>(std::move(strata));
}

}  // namespace runsheet
