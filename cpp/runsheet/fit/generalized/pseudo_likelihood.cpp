// A generalized linear mixed model, by REML on the working response.
#include <algorithm>
#include <cmath>

#include "runsheet/core/text.hpp"
#include "runsheet/fit/generalized/generalized_fit.hpp"
#include "runsheet/fit/generalized/likelihood_model.hpp"
#include "runsheet/fit/mixed/mixed_model.hpp"
#include "runsheet/fit/strata.hpp"

namespace runsheet {
namespace {

constexpr int most_working_steps = 300;
/// Past so many, the steps are likely to be swinging between two fits, and are halved.
constexpr int whole_working_steps = 25;

/// Runs with the same treatment share a mean, and one result inside the scale keeps that from either end.
bool may_reach_bound(const Frame& frame, const ExponentialFamily& family) {
  Partition treatments = whole(frame.runs());
  for (const Variable& variable : frame.variables)
    treatments =
        variable.numeric ? Partition{frame.runs(), indices(0, frame.runs())} : cross(treatments, variable.factor.runs);
  std::vector<bool> are_inside(treatments.classes);
  for (int run = 0; run < frame.runs(); ++run) {
    if (family.open_way(run) == 0) are_inside[treatments.of[run]] = true;
  }
  return has(are_inside, false);
}

/// The fixed treatments alone, which show whether any has all its results at a bound. Null where none has.
std::unique_ptr<const LikelihoodModel> bound_treatments(Frame frame, const ExponentialFamily& family) {
  if (!may_reach_bound(frame, family)) return nullptr;
  std::erase_if(frame.terms, [&](const Term& term) { return is_random_term(frame, term); });
  frame.blocks.clear();
  DistributionKind& kind = frame.model.distribution.kind;
  if (kind == DistributionKind::negative_binomial) kind = DistributionKind::poisson;
  auto model = std::make_unique<const LikelihoodModel>(std::move(frame), Coding::corner);
  return model->bound_runs().empty() ? nullptr : std::move(model);
}

class PseudoLikelihoodFit : public Fit {
 public:
  explicit PseudoLikelihoodFit(std::shared_ptr<const Strata> layout)
      : layout_(std::move(layout)), family_(layout_->frame()), bounded_(bound_treatments(layout_->frame(), family_)) {
    if (bounded_) bound_ = bounded_->bound_runs();
    const Frame& own = layout_->frame();
    try {
      fit_first_that_settles(own, [&](Covariance covariance) { iterate(own, covariance); });
    } catch (const Error&) {
      throw Error(say(
          "The fit of \"{column}\" by pseudo-likelihood did not converge: these results hold too little to estimate "
          "the variance of every grouping. Leave out a term, or analyse them as measurements.",
          own.model.response));
    }
  }

  FitAccount account() const override {
    std::vector features{Feature::distribution, Feature::variances};
    if (has_structured_errors(frame())) features.push_back(Feature::covariance);
    return {.id = "pseudo-likelihood",
            .name = say("pseudo-likelihood"),
            .how = say("The model was fitted by pseudo-likelihood, which is REML on a working response, iterated."),
            .title = say("Tests by pseudo-likelihood"),
            .df_method = model_->df_method(),
            .features = features};
  }

  const TreatmentStructure& structure() const override { return layout_->structure(); }
  std::shared_ptr<const Strata> layout() const override { return layout_; }
  const std::vector<Term>& fixed_terms() const override { return model_->fixed_terms(); }
  Method method() const override { return Method::mixed; }

  std::shared_ptr<const Fit> by(Method wanted) const override {
    return wanted == method() ? shared_from_this() : fit_by_deviance(layout_);
  }

  FitScale scale() const override { return {.link = family_.link()}; }
  std::optional<FittedDistribution> distribution() const override { return distribution_; }

  Anova anova(SumsOfSquares kind) const override {
    Anova table = model_->anova(kind);
    if (!bound_.empty()) {
      std::vector<std::string> rows;
      for (const int row : distribution_.bound_rows) rows.push_back(text(row + 1));
      table.notes.push_back(
          say("Every result of some treatments is at the end of the scale (rows {rows}). Pseudo-likelihood cannot test "
              "those, so these tests are of the other treatments alone, on fewer degrees of freedom.",
              and_list(rows, 6)));
    }
    for (Message& note : distribution_notes(distribution_)) table.notes.push_back(std::move(note));
    return table;
  }

  Estimates estimate(std::span<const LinearFunction> functions) const override {
    Estimates result = model_->estimate(functions);
    if (!bounded_) return result;
    const CodedFunctions coded = bounded_->code(functions);
    Estimates plain = bounded_->estimate(bounded_->weights_for(coded), coded);
    result.unseen = std::move(plain.unseen);
    result.unbounded = std::move(plain.unbounded);
    result.limit_of = std::move(plain.limit_of);
    return result;
  }

  RunStatistics run_statistics() const override {
    return family_.run_statistics(distribution_, predictors_, model_->run_statistics().leverage, bound_);
  }

  /// On the scale of the link, where the residual is that of a run with the average weight.
  std::vector<VarianceParameter> variances() const override {
    std::vector<VarianceParameter> all = model_->variances();
    for (VarianceParameter& each : all) {
      if (each.term != all.back().term) continue;
      each.variance /= average_weight_;
      each.unit /= average_weight_;
    }
    return all;
  }

  RandomEffects predictions(int term) const override { return model_->predictions(term); }
  std::vector<double> ground() const override { return model_->ground(); }

  FittedErrors errors() const override {
    FittedErrors found = model_->errors();
    found.deviance.reset();
    return found;
  }

 private:
  bool is_bound(int run) const { return std::ranges::binary_search(bound_, run); }

  void set_working_response(Frame& working) {
    working.weights.resize(working.runs());
    average_weight_ = 0;
    for (int run = 0; run < working.runs(); ++run) {
      const RowTerms own = family_.terms(run, predictors_[run]);
      if (!is_bound(run) && !(own.weight > 0 && std::isfinite(own.deviance))) throw unsettled_fit(working);
      working.weights[run] = is_bound(run) ? 0 : own.weight;
      working.y[run] = is_bound(run) ? 0 : predictors_[run] + own.score / own.weight;
      average_weight_ += working.weights[run] / static_cast<double>(working.runs() - std::ssize(bound_));
    }
  }

  /// Toward the theta at which the residual variance is 1, as Breslow (1984) does. Gives the change in the weights.
  double move_theta(const Frame& own, const Frame& working) {
    double count = 0;
    for (int run = 0; run < own.runs(); ++run)
      count += working.weights[run] * own.size(run) * from_link(family_.link(), predictors_[run]).mean;
    count /= working.total_weight();
    const double before = count / family_.theta;
    const double after = std::max(0.0, model_->residual_variance() * (1 + before) - 1);
    family_.theta = after > 0 ? count / after : HUGE_VAL;
    return std::abs(after - before) / (1 + before);
  }

  void iterate(const Frame& own, Covariance covariance) {
    predictors_.clear();
    for (int run = 0; run < own.runs(); ++run) predictors_.push_back(family_.start(run));
    const bool has_theta = own.model.distribution.kind == DistributionKind::negative_binomial;
    const bool is_estimated = has_theta || estimates_dispersion(own) || has_structured_errors(own);
    if (std::ssize(bound_) + 2 > own.runs()) throw unsettled_fit(own);
    Frame working = own;
    set_working_response(working);
    model_.emplace(working, Coding::corner, covariance, is_estimated ? std::nullopt : std::optional(1.0));
    for (int step = 0;; ++step) {
      const double of_variances = model_->improve(working.y, working.weights);
      const std::vector<double> fitted = model_->fitted();
      double change = 0;
      for (int run = 0; run < own.runs(); ++run) {
        if (is_bound(run)) continue;
        const double move = fitted[run] - predictors_[run];
        change += working.weights[run] * move * move / own.runs();
        predictors_[run] += step < whole_working_steps ? move : move / 2;
      }
      change = std::sqrt(change / model_->residual_variance()) + (has_theta ? move_theta(own, working) : 0);
      if (change + of_variances < 1e-6) break;
      if (step == most_working_steps) throw unsettled_fit(own);
      set_working_response(working);
    }
    model_->settle();
    const int df = model_->residual_df();
    distribution_ = family_.described(model_->pearson(), df, bound_);
    distribution_.is_estimated = is_estimated;
    distribution_.dispersion = model_->residual_variance();
  }

  std::shared_ptr<const Strata> layout_;
  ExponentialFamily family_;
  std::unique_ptr<const LikelihoodModel> bounded_;
  std::vector<int> bound_;  ///< The runs of treatments whose results are all at a bound. They take no part.
  std::vector<double> predictors_;
  double average_weight_ = 1;
  std::optional<MixedModel> model_;
  FittedDistribution distribution_;
};

}  // namespace

std::shared_ptr<const Fit> fit_by_pseudo_likelihood(std::shared_ptr<const Strata> layout) {
  const Frame& frame = layout->frame();
  if (frame.model.distribution.kind == DistributionKind::ordinal) {
    throw Error(
        say("Ordered grades can be fitted only with one error and fixed blocks, and this design has more errors than "
            "one. Analyse the mean scores instead, by taking \"{column}\" as a measurement.",
            frame.model.response));
  }
  refuse_random_slopes(frame);
  return std::make_shared<const PseudoLikelihoodFit>(std::move(layout));
}

}  // namespace runsheet
