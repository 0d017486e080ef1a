// The analysis of deviance.
#include <algorithm>
#include <map>

#include "runsheet/core/limits.hpp"
#include "runsheet/core/text.hpp"
#include "runsheet/fit/generalized/generalized_fit.hpp"
#include "runsheet/fit/generalized/likelihood_ratios.hpp"
#include "runsheet/fit/strata.hpp"
#include "runsheet/fit/term_notes.hpp"

namespace runsheet {
namespace {

/// Each term's df within the blocks, when it is fitted as that kind of table fits it.
std::vector<int> df_within_blocks(const Strata& layout, SumsOfSquares kind) {
  const Anova skeleton = layout.anova(kind);
  std::vector<int> df;
  for (const Term& term : layout.frame().terms) {
    const auto is_own = [&](const AnovaRow& row) { return row.term == term.name && row.stratum == units_stratum; };
    const auto row = std::ranges::find_if(skeleton.rows, is_own);
    df.push_back(row == skeleton.rows.end() ? 0 : row->df);
  }
  return df;
}

Anova deviance_table(const LikelihoodModel& model, const std::vector<int>& df, SumsOfSquares kind) {
  const TreatmentStructure& structure = model.structure();
  const double columns = static_cast<double>(model.best().coefficients.size());
  const double per_row = 1.0 + static_cast<double>(structure.parts().size() + model.frame().blocks.size());
  limits::require(
      limits::multiplications,
      12 * structure.term_count() * (model.frame().runs() * per_row * per_row + per_row * columns * columns / 3),
      say("Leave out the high-order interactions."));
  std::map<std::vector<int>, double> known;
  const auto deviance_with = [&](std::vector<int> parts) {
    std::ranges::sort(parts);
    if (!known.contains(parts)) known[parts] = model.deviance_with(parts);
    return known[parts];
  };
  Anova table{.total_df = model.frame().runs() - 1};
  std::vector<LostDf> lost;
  for (int term = 0; term < structure.term_count(); ++term) {
    if (structure.is_merged(term)) continue;
    AnovaRow& row = table.rows.emplace_back(AnovaRow{.stratum = units_stratum,
                                                     .term = model.frame().terms[term].name,
                                                     .df = df[term],
                                                     .aliases = structure.aliases(term)});
    if (has_lost_df(structure, term, row.df)) lost.push_back({term, row.df});
    if (row.df == 0) continue;
    std::vector<int> parts = structure.adjusting_parts(term, kind);
    const double without = deviance_with(parts);
    for (int part = structure.first_part(term); part < structure.first_part(term + 1); ++part) parts.push_back(part);
    row.deviance = std::max(0.0, without - deviance_with(parts));
    const std::optional<FTest> test = model.test_of(*row.deviance, row.df);
    if (!test) continue;
    row.f = test->f;
    row.p = test->p;
    row.error_df = test->error_df;
  }
  table.notes = lost_df_notes(structure, lost);
  return table;
}

class DevianceFit : public Fit {
 public:
  explicit DevianceFit(std::shared_ptr<const Strata> layout)
      : layout_(std::move(layout)), model_(std::make_shared<const LikelihoodModel>(layout_->frame(), Coding::corner)) {}

  FitAccount account() const override {
    return {
        .id = "deviance",
        .name = say("maximum likelihood"),
        .how = say("The model was fitted by maximum likelihood, and its terms were tested by analysis of deviance."),
        .title = say("Analysis of deviance"),
        .features = {Feature::distribution}};
  }

  const TreatmentStructure& structure() const override { return layout_->structure(); }
  std::shared_ptr<const Strata> layout() const override { return layout_; }
  Method method() const override { return Method::fixed; }

  std::shared_ptr<const Fit> by(Method wanted) const override {
    return wanted == method() ? shared_from_this() : fit_by_pseudo_likelihood(layout_);
  }

  FitScale scale() const override { return model_->scale(); }
  std::optional<FittedDistribution> distribution() const override { return model_->distribution(); }
  RunStatistics run_statistics() const override { return model_->run_statistics(); }

  Estimates estimate(std::span<const LinearFunction> functions) const override {
    return estimate_by_likelihood(model_, functions);
  }

  Anova anova(SumsOfSquares kind) const override {
    Anova table = terms_table(kind);
    const FittedDistribution& found = model_->distribution();
    if (found.df > 0)
      table.rows.push_back(
          {.stratum = units_stratum, .term = residual_term, .df = found.df, .deviance = model_->best().deviance});
    if (found.is_estimated && !found.bound_rows.empty()) {
      table.notes.push_back(say(
          "{count, plural, one {# run is} other {# runs are}} fitted at the very end of the scale, where nothing can "
          "vary. Such runs are in the tests, but give no degrees of freedom to the dispersion.",
          found.bound_rows.size()));
    }
    for (const Messages& notes : {model_->notes_on_blocks(), distribution_notes(found)})
      table.notes.insert(table.notes.end(), notes.begin(), notes.end());
    return table;
  }

 private:
  Anova terms_table(SumsOfSquares kind) const {
    if (kind == SumsOfSquares::adjusted || frame().terms.size() < 2)
      return deviance_table(*model_, df_within_blocks(*layout_, SumsOfSquares::adjusted), SumsOfSquares::adjusted);
    Frame own = frame();
    own.slopes_as_written = kind == SumsOfSquares::sequential;
    return deviance_table(LikelihoodModel(own, Coding::sum), df_within_blocks(Strata(own), kind), kind);
  }

  std::shared_ptr<const Strata> layout_;
  std::shared_ptr<const LikelihoodModel> model_;
};

}  // namespace

std::shared_ptr<const Fit> fit_by_deviance(std::shared_ptr<const Strata> layout) {
  return std::make_shared<const DevianceFit>(std::move(layout));
}

}  // namespace runsheet
