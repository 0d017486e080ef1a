#include "runsheet/teach/exercises/mistakes.hpp"

#include <algorithm>
#include <cmath>

#include "runsheet/core/error.hpp"
#include "runsheet/model/formula.hpp"
#include "runsheet/model/scale.hpp"
#include "runsheet/stats/distributions.hpp"
#include "runsheet/table/numbers.hpp"

namespace runsheet {
namespace {

void test_against(Anova& anova, int error_df, double error_ms) {
  for (AnovaRow& row : anova.rows) {
    if (row.term == residual_term || !row.ms) continue;
    row.error_df = error_df;
    row.f = *row.ms / error_ms;
    row.p = f_upper(*row.f, row.df, error_df);
  }
}

class MistakeMaker {
 public:
  MistakeMaker(const Analysis& right, SumsOfSquares kind, const Hypothesis& hypothesis)
      : right_(right),
        fit_(right.strata()),
        frame_(fit_.frame()),
        model_(frame_.model),
        kind_(kind),
        hypothesis_(hypothesis),
        is_by_strata_(right.fit->has(Feature::sums_of_squares)) {
    for (int term = 0; term < frame_.terms.size(); ++term) top_ = std::min(top_, fit_.stratum_of(term));
  }

  void overlook_the_data() {
    Model model = model_;
    model.scale = {};
    if (model_.scale.kind != ScaleKind::identity) {
      refit(say("Not transformed"), say("The response is to be analysed on another scale."), model);
    }
    model = model_;
    model.excluded.clear();
    if (!model_.excluded.empty())
      refit(say("Bad value kept"), say("A bad value must be found, and left out of the analysis."), model);
  }

  void rework_the_data() {
    using enum ScaleKind;
    for (const ScaleKind kind : {log, square_root, reciprocal}) {
      Model model = model_;
      model.scale = {kind};
      if (kind == model_.scale.kind) continue;
      refit(say("Wrong scale"), say("That is right for {response}.", scale_name(model.scale, model.response)), model);
    }
    const std::vector<double> residuals = fit_.residuals();
    const auto worst = std::ranges::max_element(residuals, {}, [](double each) { return std::abs(each); });
    const int row = frame_.rows[worst - residuals.begin()];
    Model model = model_;
    model.excluded.push_back(row);
    refit(say("Good value left out"), say("That is right with row {row} set aside.", row + 1), model);
  }

  void ignore_blocks() {
    if (frame_.blocks.empty()) return;
    Model model = model_;
    model.blocks.clear();
    if (const std::optional<TwoGroups> groups = as_two_groups(*right_.fit);
        groups && groups->layout == GroupLayout::paired) {
      refit(say("Pairing ignored"), say("The results come in pairs, so work with the difference within each pair."),
            model);
      return;
    }
    if (!refit(say("Blocks ignored"), say("Differences between blocks must be taken out of the error."), model)) return;
    if (is_by_strata_ && top_ == fit_.units() && !fit_.is_orthogonal()) leave_unadjusted(found.back().anova);
    const auto is_single = [](const Grouping& block) { return block.columns.size() == 1; };
    if (frame_.blocks.size() != 2 || !std::ranges::all_of(frame_.blocks, is_single) || top_ < fit_.units()) return;
    for (const int kept : {1, 0}) {
      const TermName& lost = frame_.blocks[1 - kept].name;
      model.blocks = formula_name(frame_.blocks[kept].columns[0]);
      refit(say("Blocks ignored: {blocks}", lost),
            say("Differences between the levels of {blocks} are not error.", lost), model);
    }
  }

  /// With two levels, a slope and a factor give the same table.
  void take_levels_as_numbers() {
    const Message why = say("Levels are labels: a factor has one df fewer than its levels, where a slope has only 1.");
    Model model = model_;
    for (const Variable& variable : frame_.variables) {
      if (variable.factor.values.size() > 2) model.numeric.push_back(variable.column);
    }
    const bool has_levels = model.numeric != model_.numeric;
    if (has_levels) refit(say("Levels taken as numbers"), why, model);
    if (top_ < fit_.units()) return;
    std::vector<std::string> terms;
    bool has_slope = false;
    for (const Grouping& block : frame_.blocks) {
      if (block.columns.size() > 1) return;
      terms.push_back(formula_name(block.columns[0]));
      if (block.runs.classes == 2 || !is_numeric(column_named(*right_.table, block.columns[0]))) continue;
      model.numeric.push_back(block.columns[0]);
      has_slope = true;
    }
    model.treatments = sum_of({sum_of(terms), model.treatments});
    model.blocks.clear();
    if (has_slope)
      refit(has_levels ? say("Levels and blocks taken as numbers") : say("Blocks taken as numbers"), why, model);
  }

  void take_the_wrong_error() {
    const StratumError lowest = fit_.error(fit_.units());
    const Message why = say("Each term is tested against the error of the units to which it was applied.");
    if ((top_ < fit_.units() || !model_.random.empty()) && lowest.variance.value_or(0) > 0 && !model_.error) {
      found.push_back(
          {say("Wrong error: all tested against single runs"),
           model_.random.empty() ? why : say("With random factors, the expected mean squares choose the error."),
           fit_.anova(kind_),
           {},
           model_.scale.kind});
      test_against(found.back().anova, static_cast<int>(lowest.df), *lowest.variance);
    }
    Model model = model_;
    if (top_ > 0 && top_ < fit_.units()) {
      std::vector<std::string> above;
      for (int stratum = 0; stratum < top_; ++stratum)
        above.push_back(term_formula(frame_.blocks[stratum].name.atoms()));
      model.blocks = sum_of(above);
      refit(say("Wrong error: the errors pooled"), why, model);
    }
    model = model_;
    for (const Term& term : frame_.terms) {
      if (term.variables.size() > 1 && !term.derived) model.pooled.push_back(term.name);
    }
    if (model.pooled != model_.pooled) {
      refit(say("Wrong error: interactions left in it"), say("The interactions have lines of their own."), model);
    }
  }

  std::vector<MistakenAnova> found;

 private:
  /// A mistake that the data do not allow is left out.
  bool refit(const Message& label, const Message& why, const Model& model) try {
    const std::optional<Method> method = is_by_strata_ ? std::optional(Method::fixed) : std::nullopt;
    const std::shared_ptr<const Fit> fit = right_.of(model, method).fit;
    found.push_back({label, why, fit->anova(kind_), model_t_test(*fit, {hypothesis_}), model.scale.kind});
    return true;
  } catch (const Error&) {
    return false;
  }

  /// The formulas of complete blocks: plain treatment totals, and the error by subtraction.
  void leave_unadjusted(Anova anova) {
    std::vector<StratumTotal> strata = fit_.anova(kind_).strata;
    StratumTotal& units = strata.back();
    AnovaRow& error = anova.rows.back();
    if (error.term != residual_term || !error.ss) return;
    error.df -= anova.total_df - units.df;
    *error.ss -= *anova.total_ss - *units.ss;
    if (error.df <= 0 || *error.ss <= 0) return;
    units.error_df = error.df;
    units.error_ms = error.ms = *error.ss / error.df;
    test_against(anova, error.df, *error.ms);
    for (StratumTotal& stratum : strata) stratum.variance_ratio.reset();
    anova.strata = std::move(strata);
    found.push_back(
        {say("Treatments not adjusted for blocks"),
         say("The treatments do not meet the blocks evenly, so their plain totals hold block differences too."),
         std::move(anova),
         {},
         model_.scale.kind});
  }

  const Analysis& right_;
  const Strata& fit_;
  const Frame& frame_;
  const Model& model_;
  SumsOfSquares kind_;
  Hypothesis hypothesis_;
  bool is_by_strata_;
  int top_ = fit_.units();  ///< The highest stratum in which a term is tested.
};

}  // namespace

std::vector<MistakenAnova> common_mistakes(const Analysis& right, SumsOfSquares kind, const Hypothesis& hypothesis) {
  MistakeMaker maker(right, kind, hypothesis);
  maker.overlook_the_data();
  maker.ignore_blocks();
  maker.take_levels_as_numbers();
  maker.take_the_wrong_error();
  return std::move(maker.found);
}

std::vector<MistakenAnova> reworkings(const Analysis& right, SumsOfSquares kind, const Hypothesis& hypothesis) {
  MistakeMaker maker(right, kind, hypothesis);
  maker.rework_the_data();
  return std::move(maker.found);
}

const AnovaRow* tested_row(const Anova& anova, const std::string& term) {
  const AnovaRow* lowest = nullptr;
  for (const AnovaRow& row : anova.rows) {
    if (row.term == term && row.df > 0) lowest = &row;
  }
  return lowest;
}

}  // namespace runsheet
