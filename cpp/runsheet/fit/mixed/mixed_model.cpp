#include "runsheet/fit/mixed/mixed_model.hpp"

#include <algorithm>
#include <cmath>

#include "runsheet/core/error.hpp"
#include "runsheet/core/random.hpp"
#include "runsheet/core/text.hpp"
#include "runsheet/fit/mixed/variance_search.hpp"
#include "runsheet/table/class_means.hpp"

namespace runsheet {
namespace {

/// Kenward and Roger's method needs dense matrices of the order of the number of random effects, and with a structure
/// of errors about so many multiplications for a table of means.
constexpr int most_kenward_roger_effects = 1500;
constexpr double most_kenward_roger_work = 1e9;

Frame fixed_part(Frame frame) {
  refuse_random_slopes(frame);
  std::erase_if(frame.terms, [&](const Term& term) { return is_random_term(frame, term); });
  return frame;
}

/// On each random term of the treatments that is not among the groupings, and so gets no variance.
Messages notes_on_merged(const Frame& frame, const std::vector<Grouping>& random) {
  Messages notes;
  for (const Term& term : frame.terms) {
    if (!is_random_term(frame, term)) continue;
    const auto same = std::ranges::find(random, cells_of(frame, term.variables), &Grouping::runs);
    if (same == random.end()) {
      notes.push_back(
          say("{term} has one run at each of its levels, so its variance is part of the residual.", term.name));
    } else if (same->name != term.name) {
      notes.push_back(
          say("{term} groups the runs just as {other} does, so they have one variance.", term.name, same->name));
    }
  }
  return notes;
}

}  // namespace

void refuse_random_slopes(const Frame& frame) {
  const auto is_slope = [&](int variable) { return frame.variables[variable].numeric; };
  for (const Term& term : frame.terms) {
    if (!is_random_term(frame, term) || std::ranges::none_of(term.variables, is_slope)) continue;
    throw Error(
        say("{term} would be a random slope, which cannot be fitted. Take that term out of the model.", term.name));
  }
}

void fit_first_that_settles(const Frame& frame, const std::function<void(Covariance)>& fit) {
  const std::vector<Covariance> all = covariances_to_try(frame);
  for (const Covariance& covariance : all) {
    try {
      return fit(covariance);
    } catch (const Error&) {
      if (&covariance == &all.back()) throw;
    }
  }
}

MixedModel::MixedModel(const Frame& frame, Coding coding, Covariance covariance, std::optional<double> known)
    : whole_frame_(frame),
      covariance_(covariance),
      structure_(fixed_part(frame)),
      matrix_(structure_, coding, limits::mixed_parameters),
      fixed_(whole_frame_, matrix_),
      known_residual_(known),
      random_(random_groupings(frame)),
      notes_(notes_on_merged(frame, random_)) {
  parts_ = random_parts(whole_frame_, covariance, random_, separate_fixed_from_random());
  equations_.emplace(whole_frame_, parts_, matrix_, fixed_.kept(), known_residual_);
}

/// Drops a random term that lies wholly among the fixed columns. Gives the runs' rough errors.
std::vector<double> MixedModel::separate_fixed_from_random() {
  const Frame& frame = whole_frame_;
  const Partition all = whole(frame.runs());
  const auto is_fitted_exactly = [&](std::vector<double> values, const std::vector<double>& residuals) {
    sweep_out(all, frame.weights, values);
    return weighted_squares(residuals, frame.weights) <= 1e-11 * weighted_squares(values, frame.weights);
  };
  std::vector<double> rough = fixed_.residuals(frame.y);
  if (!known_residual_ && is_fitted_exactly(frame.y, rough)) {
    throw Error(
        say("The treatments fit these data exactly, so REML has no variance to estimate. Use the analysis by strata."));
  }
  Random chance(1);
  std::erase_if(random_, [&](const Grouping& term) {
    std::vector<double> effects(term.runs.classes);
    for (double& effect : effects) effect = chance.uniform();
    std::vector<double> values;
    for (const int which : term.runs.of) values.push_back(effects[which]);
    if (!is_fitted_exactly(values, fixed_.residuals(values))) return false;
    const auto is_own = [&](const Term& fixed) { return fixed.name.atoms() == term.name.atoms(); };
    if (std::ranges::any_of(fixed_terms(), is_own)) return true;
    notes_.push_back(
        say("{term} has no variance of its own here: all its differences are treatment effects, and the tests of those "
            "leave its variation out.",
            term.name));
    return true;
  });
  const double size = std::max(std::sqrt(weighted_squares(rough, frame.weights) / frame.runs()), 1e-300);
  for (int run = 0; run < frame.runs(); ++run) rough[run] *= std::sqrt(frame.weight(run)) / size;
  return rough;
}

bool MixedModel::suits_kenward_roger() const {
  double most_df = 0;
  for (int term = 0; term < structure_.term_count(); ++term)
    most_df = std::max(most_df, static_cast<double>(matrix_.term_columns(term).size()));
  const double length = equations_->size() + (whole_frame_.errors.field ? whole_frame_.runs() : 0);
  const double work = static_cast<double>(equations_->at().size()) * length * most_df * most_df;
  return equations_->effects() <= most_kenward_roger_effects && most_df <= most_exactly_traced_df &&
         (work <= most_kenward_roger_work || !has_structured_errors(whole_frame_));
}

void MixedModel::settle() {
  maximise(*equations_);
  doubt_.emplace(*equations_, suits_kenward_roger());
  refuse_lost_variances();
  if (!doubt_->is_kenward_roger()) {
    notes_.push_back(
        say("The degrees of freedom are Satterthwaite's, since Kenward and Roger's would take too long for a model of "
            "this size."));
  }
}

void MixedModel::refuse_lost_variances() const {
  const MixedEquations::Part& residual = equations_->residual();
  const std::vector<double>& at = equations_->at();
  const int first = residual.first_parameter;
  if (parts_.size() > 1 && !parts_[parts_.size() - 2].grouping) return;
  for (int i = first; i < at.size() && residual.count() > 1; ++i) {
    const CovarianceParameter& own = equations_->parameters()[i];
    if (own.kind != ParameterKind::variance || own.level.empty() ||
        (doubt_->df_of(i) > 0.02 && !is_zero(*equations_, i)))
      continue;
    throw Error(
        say("The results at {level} leave no spread from which to estimate a variance of their own. Take one variance "
            "for all, or leave that level out.",
            own.level));
  }
  // With no df of its own the residual can sink toward 0, where its estimate is all rounding error.
  const double level = residual_variance() / equations_->scale();
  const double largest = first > 0 ? *std::max_element(at.begin(), at.begin() + first) / level : 0;
  if (largest > 1e9 || (largest > 1e4 && doubt_->covariance()(first, first) > 20 * at[first] * at[first])) {
    throw Error(
        say("The error within blocks is zero or nearly so, and REML cannot weigh it. Use the analysis by strata."));
  }
  if (!doubt_->are_separate()) {
    throw Error(
        say("These runs cannot tell the variances of the random terms and of the residual apart. Leave out a term, or "
            "use the analysis by strata."));
  }
}

double MixedModel::improve(std::vector<double> y, std::vector<double> weights) {
  whole_frame_.y = std::move(y);
  whole_frame_.weights = std::move(weights);
  equations_->take_runs(whole_frame_);
  return step_toward_maximum(*equations_);
}

DfMethod MixedModel::df_method() const {
  return doubt_->is_kenward_roger() ? DfMethod::kenward_roger : DfMethod::satterthwaite;
}

}  // namespace runsheet
