// Yes-or-no results in blocks that are too small for a likelihood.
#include <algorithm>

#include "runsheet/fit/generalized/generalized_fit.hpp"
#include "runsheet/model/response.hpp"

namespace runsheet {
namespace {

constexpr int fewest_in_block = 5;

class RandomizedFit : public Fit {
 public:
  explicit RandomizedFit(std::shared_ptr<const Fit> linear) : linear_(std::move(linear)) {}

  FitAccount account() const override {
    return {.id = "randomization",
            .name = say("the randomization test"),
            .how = say("The proportions were estimated by least squares, and the terms were tested by randomization."),
            .title = say("Randomization tests"),
            .df_method = DfMethod::randomization};
  }

  const TreatmentStructure& structure() const override { return linear_->structure(); }
  std::shared_ptr<const Strata> layout() const override { return linear_->strata(); }
  Method method() const override { return Method::fixed; }
  std::shared_ptr<const Fit> by(Method /*wanted*/) const override { return shared_from_this(); }
  Estimates estimate(std::span<const LinearFunction> functions) const override { return linear_->estimate(functions); }
  RunStatistics run_statistics() const override { return linear_->run_statistics(); }

  /// Each term where it is tested, with just its F.
  Anova anova(SumsOfSquares /*kind*/) const override {
    const Anova whole = linear_->anova(SumsOfSquares::adjusted);
    Anova table{.total_df = whole.total_df, .notes = whole.notes};
    for (const AnovaRow& row : whole.rows) {
      if (row.term == residual_term) continue;
      std::erase_if(table.rows, [&](const AnovaRow& higher) { return higher.term == row.term; });
      table.rows.push_back({.stratum = row.stratum,
                            .term = row.term,
                            .df = row.df,
                            .f = row.f,
                            .p = row.p,
                            .error_df = row.error_df,
                            .aliases = row.aliases});
    }
    table.notes.push_back(say(
        "With fewer than five yes-or-no results to a block, odds ratios are biased. So the proportions are compared "
        "as they are, and each P value comes from allotting the treatments afresh. Limits and letters are "
        "approximate."));
    return table;
  }

 private:
  std::shared_ptr<const Fit> linear_;
};

}  // namespace

bool needs_randomization(const Frame& frame) {
  const auto is_small = [&](const Grouping& block) { return frame.runs() < fewest_in_block * block.runs.classes; };
  return has_single_trials(frame) && std::ranges::any_of(frame.blocks, is_small);
}

std::shared_ptr<const Fit> fit_for_randomization(std::shared_ptr<const Fit> linear) {
  return std::make_shared<const RandomizedFit>(std::move(linear));
}

}  // namespace runsheet
