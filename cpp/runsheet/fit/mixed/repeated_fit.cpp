#include "runsheet/fit/mixed/repeated_fit.hpp"

#include <algorithm>
#include <utility>

#include "runsheet/core/error.hpp"
#include "runsheet/fit/mixed/mixed_model.hpp"
#include "runsheet/fit/mixed/reml_fit.hpp"
#include "runsheet/fit/sphericity.hpp"
#include "runsheet/fit/strata.hpp"
#include "runsheet/model/errors.hpp"
#include "runsheet/stats/distributions.hpp"

namespace runsheet {
namespace {

/// Empty where the visits are neither the runs nor a block term.
std::optional<int> stratum_of_visits(const Strata& strata, const Occasions& occasions) {
  const std::vector<Grouping>& blocks = strata.frame().blocks;
  const auto place = static_cast<int>(std::ranges::find(blocks, occasions.visits, &Grouping::runs) - blocks.begin());
  return place < strata.units() || occasions.visits.classes == strata.frame().runs() ? std::optional(place)
                                                                                     : std::nullopt;
}

class RepeatedFit : public Fit {
 public:
  explicit RepeatedFit(std::shared_ptr<const Strata> strata)
      : strata_(std::move(strata)),
        within_(*stratum_of_visits(*strata_, occasions())),
        epsilon_(greenhouse_geisser(occasions(), strata_->residuals(within_, strata_->frame().y))) {
    const int times = occasions().times.runs.classes;
    if (subjects_df(strata_->frame(), occasions()) < times || times > most_unstructured_times) return;
    try {
      own_errors_.emplace(strata_->frame(), Coding::corner, Covariance::unstructured);
      own_errors_->settle();
    } catch (const Error&) {
      own_errors_.reset();
    }
  }

  FitAccount account() const override {
    return {.id = "corrected",
            .name = say("the corrected analysis of variance"),
            .how = say("The model was fitted by least squares, as a split plot in time."),
            .title = say("Analysis of variance, corrected for repeated measures"),
            .df_method = DfMethod::corrected,
            .features = {Feature::covariance}};
  }

  const TreatmentStructure& structure() const override { return strata_->structure(); }
  std::shared_ptr<const Strata> layout() const override { return strata_; }
  Method method() const override { return Method::fixed; }

  std::shared_ptr<const Fit> by(Method wanted) const override {
    return wanted == method() ? shared_from_this() : fit_by_reml(strata_);
  }

  Anova anova(SumsOfSquares kind) const override {
    Anova table = strata_->anova(kind);
    for (AnovaRow& row : table.rows) {
      if (!row.p || row.stratum != strata_->stratum_name(within_).id()) continue;
      row.epsilon = epsilon_;
      row.uncorrected_p = std::exchange(row.p, f_upper(*row.f, epsilon_ * row.df, epsilon_ * *row.error_df));
    }
    return table;
  }

  Estimates estimate(std::span<const LinearFunction> functions) const override {
    if (own_errors_) return own_errors_->estimate(functions);
    Estimates found = strata_->estimate(functions);
    for (std::size_t s = 0; s < found.sources.size(); ++s) {
      if (found.sources[s].stratum == within_) found.source_covariance[s * (found.sources.size() + 1)] /= epsilon_;
    }
    return found;
  }

  RunStatistics run_statistics() const override {
    if (own_errors_) return own_errors_->run_statistics();
    RunStatistics runs = strata_->run_statistics();
    for (int run = 0; run < frame().runs(); ++run)
      runs.unexpected.push_back(runs.residual[run] / (1 - runs.leverage[run]));
    return runs;
  }

  FittedErrors errors() const override {
    return own_errors_ ? own_errors_->errors() : FittedErrors{.covariance = Covariance::equal};
  }

 private:
  const Occasions& occasions() const { return *strata_->frame().errors.repeated; }

  std::shared_ptr<const Strata> strata_;
  int within_;
  double epsilon_;
  std::optional<MixedModel> own_errors_;
};

}  // namespace

bool suits_correction(const Strata& strata) {
  const Frame& frame = strata.frame();
  if (!frame.errors.repeated || frame.model.covariance || frame.errors.groups || !frame.model.random.empty() ||
      !frame.weights.empty() || !is_complete(*frame.errors.repeated))
    return false;
  const std::optional<int> within = stratum_of_visits(strata, *frame.errors.repeated);
  return within && strata.error(*within).variance > 0;
}

std::shared_ptr<const Fit> fit_with_correction(std::shared_ptr<const Strata> strata) {
  return std::make_shared<const RepeatedFit>(std::move(strata));
}

}  // namespace runsheet
