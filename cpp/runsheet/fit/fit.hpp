#pragma once

#include <memory>
#include <span>
#include <string>
#include <vector>

#include "runsheet/fit/anova.hpp"
#include "runsheet/fit/estimates.hpp"
#include "runsheet/fit/fit_scale.hpp"
#include "runsheet/fit/run_statistics.hpp"
#include "runsheet/model/chances.hpp"
#include "runsheet/model/frame.hpp"

namespace runsheet {

class Strata;
class TreatmentStructure;

/// How a fit takes the groupings. The model's distribution and errors decide the rest.
enum class Method {
  fixed,  ///< Every term is fixed.
  mixed,  ///< Every block term is random, and every treatment term that has a random factor.
};

/// What only some fits have. A topic or a check names those that it needs, and is absent without them.
enum class Feature {
  strata,           ///< Least squares on the single runs suits the model, whether or not its tests come from there.
  sums_of_squares,  ///< Its own tests and estimates are those of the strata.
  variances,        ///< It estimates a variance for each random term, and predicts that term's effects.
  distribution,     ///< The response has another distribution than the normal, which the fit describes.
  covariance,       ///< Its errors are correlated or unequal, as it describes.
};

/// Where the denominator df of a fit's tests come from.
enum class DfMethod {
  residual,
  kenward_roger,
  satterthwaite,
  corrected,      ///< Those of the strata, shrunk for tests within subjects by Greenhouse and Geisser's epsilon.
  randomization,  ///< The P values of the terms are to come from allotting the treatments afresh.
};

/// What a report says of a fit. No code decides anything by its words.
struct FitAccount {
  std::string id;  ///< For programs: "reml".
  Message name;    ///< A noun phrase: "REML".
  Message how;     ///< A sentence for Methods: "The model was fitted by ...".
  Message title;   ///< Of its table of tests: "Tests by REML".
  DfMethod df_method = DfMethod::residual;
  std::vector<Feature> features;
};

/// The variance of a random term, of a field, or of the residual.
struct VarianceParameter {
  TermName term;
  const Grouping* grouping = nullptr;  ///< Of a term whose effects are independent. The fit holds it.
  double variance = 0;
  double unit = 1;                  ///< Keeps fourth powers of the response within range.
  std::vector<double> covariances;  ///< Of this estimate with each, both divided by their units.
  std::string level;                ///< Where the term has several variances: the group, site or time of this one.
  double runs_share = 1;            ///< Of the runs, the part that have it.
};

struct Correlation {
  std::string term;   ///< The column of the times, the rows or the columns.
  std::string level;  ///< The group or site, where each has its own.
  std::string from;   ///< The two times, where each pair has its own.
  std::string to;
  double correlation = 0;  ///< Otherwise at a distance of 1.
  std::optional<double> se;
  double step = 1;  ///< The usual distance between neighbours, and the correlation at that.
  double at_step = 0;
  bool is_at_bound = false;
};

struct FittedErrors {
  std::optional<Covariance> covariance;  ///< Of repeated measures, as fitted.
  std::vector<Correlation> correlations;
  std::optional<double> deviance;  ///< Minus twice the restricted log likelihood, where there is one.
  int parameters = 0;              ///< The variances and correlations.
};

/// The predicted effects of one random term's classes (best linear unbiased predictions).
struct RandomEffects {
  std::vector<double> effects;
  std::vector<double> errors;      ///< Standard errors of prediction.
  double difference_variance = 0;  ///< The average error variance of the difference of two.
};

/// A fitted model. Whatever its kind, it answers the same questions, and nothing above this room knows the kind.
class Fit : public std::enable_shared_from_this<Fit> {
 public:
  virtual ~Fit() = default;

  virtual FitAccount account() const = 0;
  bool has(Feature feature) const;

  /// The whole model, random terms and all.
  virtual const TreatmentStructure& structure() const = 0;
  const Frame& frame() const;
  /// The terms that it tests and estimates.
  virtual const std::vector<Term>& fixed_terms() const { return frame().terms; }

  virtual Method method() const = 0;
  /// The same model by that method, with the work so far kept. Refuses where the data do not allow it.
  virtual std::shared_ptr<const Fit> by(Method method) const = 0;

  virtual FitScale scale() const { return {frame().model.scale}; }
  /// Empty without Feature::distribution.
  virtual std::optional<FittedDistribution> distribution() const { return {}; }

  /// The test of each fixed term.
  virtual Anova anova(SumsOfSquares kind) const = 0;

  /// The result gives their limits and tests too. Time and memory grow with the square of the number of functions.
  virtual Estimates estimate(std::span<const LinearFunction> functions) const = 0;

  /// For any number of functions whose covariances are not wanted; with `less`, for each of them less that one.
  std::vector<Estimate> estimate_each(std::span<const LinearFunction> functions,
                                      const LinearFunction* less = nullptr) const;

  virtual RunStatistics run_statistics() const = 0;

  /// Of the mean of so many new runs about its expectation, where they share one new class of each random term.
  virtual std::optional<double> variance_of_new_runs(int /*count*/) const { return {}; }

  /// Null without Feature::strata or Feature::sums_of_squares.
  virtual std::shared_ptr<const Strata> strata() const { return nullptr; }

  /// The strata of the design, for where each term lies and its df, whether or not least squares suits the response.
  virtual std::shared_ptr<const Strata> layout() const { return strata(); }

  /// Empty without Feature::variances. The residual's comes last.
  virtual std::vector<VarianceParameter> variances() const { return {}; }
  /// For the term at that place among them.
  virtual RandomEffects predictions(int /*term*/) const { return {}; }

  /// With Feature::covariance, or with Feature::variances.
  virtual FittedErrors errors() const { return {}; }
  /// The fitted surface of a field, at each run. Empty without one.
  virtual std::vector<double> ground() const { return {}; }

 protected:
  /// A fit's own way to `estimate_each`. Empty where it has none.
  virtual std::vector<Estimate> estimate_apart(std::span<const LinearFunction> /*functions*/,
                                               const LinearFunction* /*less*/) const {
    return {};
  }
};

/// It is of single measurements with normal errors, whether or not those are independent.
bool has_normal_runs(const Fit& fit);

}  // namespace runsheet
