#include "runsheet/infer/variance/variance_components.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "runsheet/core/text.hpp"
#include "runsheet/fit/anova.hpp"
#include "runsheet/infer/groupings.hpp"
#include "runsheet/infer/means/mean_set.hpp"
#include "runsheet/stats/distributions.hpp"

namespace runsheet {

std::optional<double> variance_limit(double variance, double df, double upper_area) {
  // On a fraction of a degree of freedom the approximation fails: even its lower limit passes the estimate.
  if (df < 0.5) return {};
  return variance * df / chi_square_critical(upper_area, df);
}

std::vector<Variance> average_variances(const std::vector<VarianceParameter>& variances) {
  std::vector<Variance> averages;
  for (const VarianceParameter& each : variances) {
    if (averages.empty() || averages.back().term != each.term) averages.push_back({each.term});
    averages.back().variance += each.level.empty() ? each.variance : each.runs_share * each.variance;
  }
  return averages;
}

VarianceComponents variance_components(const Analysis& analysis, double confidence) {
  check_confidence(confidence);
  analysis.require(Feature::variances);
  const std::vector<VarianceParameter> variances = analysis.fit->variances();
  const std::vector<Variance> averages = average_variances(variances);
  const double residual = averages.back().variance;
  double total = 0;
  for (const Variance& each : averages) total += each.variance;
  VarianceComponents result;
  Messages zero;
  Messages vague;
  for (int i = 0; i < variances.size(); ++i) {
    const VarianceParameter& given = variances[i];
    VarianceComponent own{
        .term = given.term, .level = given.level, .has_effects = given.grouping != nullptr, .variance = given.variance};
    if (residual > 0) own.ratio = own.variance / residual;
    if (own.level.empty()) own.share = own.variance / total;
    for (int j = 0; j < variances.size(); ++j)
      own.covariances.push_back(given.covariances[j] * given.unit * variances[j].unit);
    const Message term = own.term == residual_term ? say("residual")
                         : own.term == field_term  ? say("field")
                                                   : verbatim(own.term.label());
    const Message label = own.level.empty() ? term : say("{term} ({level})", term, own.level);
    if (own.variance > 0 && given.covariances[i] > 0) {
      own.se = given.unit * std::sqrt(given.covariances[i]);
      own.df = 2 * std::pow(own.variance / *own.se, 2);
      own.lower = variance_limit(own.variance, *own.df, (1 - confidence) / 2);
      own.upper = variance_limit(own.variance, *own.df, (1 + confidence) / 2);
      if (*own.df < 2 - 1e-6) vague.push_back(label);
    }
    if (own.variance == 0 && given.grouping) zero.push_back(label);
    result.components.push_back(std::move(own));
  }
  if (!zero.empty()) {
    result.notes.push_back(
        say("The variance of {terms} is estimated as 0: the levels differ no more than the errors within them explain. "
            "The true variance may still be above 0.",
            and_list(zero)));
  }
  if (!vague.empty()) {
    result.notes.push_back(
        say("The variance of {terms} rests on under 2 degrees of freedom, so any limits for it are rough.",
            and_list(vague)));
  }
  return result;
}

RandomPredictions predict_random_term(const Analysis& analysis, const std::string& term) {
  analysis.require(Feature::variances);
  const Fit& fit = *analysis.fit;
  const std::vector<VarianceParameter> variances = fit.variances();
  const Frame& frame = fit.frame();
  std::vector<std::string> names;
  for (const VarianceParameter& each : variances) {
    if (each.grouping) names.push_back(each.term);
  }
  const int index = label_place(names, term);
  const Grouping& grouping = *variances[index].grouping;
  const RandomEffects predicted = fit.predictions(index);
  const std::optional<double> mean = fit.estimate(std::array{LinearFunction{}}).at(0).value;

  RandomPredictions result{grouping.name, grouping.columns};
  for (const auto& [which, levels] : classes_in_order(analysis, grouping)) {
    PredictedLevel& level =
        result.levels.emplace_back(PredictedLevel{levels, predicted.effects[which], predicted.errors[which]});

    if (mean) level.mean = *mean + level.effect;
    if (fit.scale().is_linked()) level.mean = fit.scale().original(level.mean);
  }

  if (grouping.columns.size() > 1 || !has(frame.model.random, grouping.columns[0])) return result;
  double phenotypic = 0;
  for (const VarianceParameter& each : variances) {
    if (!each.grouping || has(each.grouping->columns, grouping.columns[0]))
      phenotypic += each.runs_share * each.variance;
  }
  const double own = variances[index].variance;
  result.heritability = own > 0 ? 1 - predicted.difference_variance / (2 * own) : 0;
  result.plot_heritability = own / phenotypic;
  return result;
}

}  // namespace runsheet
