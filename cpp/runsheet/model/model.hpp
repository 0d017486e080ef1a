#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "runsheet/table/summary.hpp"

namespace runsheet {

enum class ScaleKind { identity, log, square_root, reciprocal, power, logit, arcsine };

/// The scale on which the response is analysed. `shift` is added first.
struct Scale {
  ScaleKind kind = ScaleKind::identity;
  double shift = 0;
  double power = 1;  ///< Box and Cox's lambda, for `power`.
  double whole = 1;  ///< What stands for "all", for `logit` and `arcsine`: 1 or 100.

  bool operator==(const Scale&) const = default;
};

enum class DistributionKind { normal, poisson, binomial, negative_binomial, gamma, ordinal };

/// The function of a mean on which the terms add.
enum class Link { log, logit, probit, cloglog, identity, inverse };

/// How many times as variable the results are as their distribution would have them.
enum class Dispersion { estimated, one };

/// What kind of thing the response is. With normal errors, it is divided by its trials or its exposure.
struct Distribution {
  DistributionKind kind = DistributionKind::normal;
  std::optional<Link> link;  ///< By default the logit for proportions and grades, and otherwise the log.
  std::string out_of;        ///< The number of trials, or the column that holds it.
  std::string failures;      ///< In its place: the column that holds the rest of the trials.
  std::string exposure;      ///< The column of the times, areas or efforts that a count is in proportion to.
  std::optional<Dispersion> dispersion;  ///< By default estimated, but for single yes-or-no results and for grades.

  bool operator==(const Distribution&) const = default;
};

/// How the results of one subject at different times go together.
enum class Covariance {
  equal,         ///< All pairs of times alike: the textbook's split plot in time.
  power,         ///< A correlation that falls with the distance in time.
  unstructured,  ///< A variance for each time, and a covariance for each pair.
};

/// A field's errors follow first-order autoregression along rows and columns, with or without an independent part.
enum class SpatialModel { ar1, ar1_nugget };

/// An error variance for single runs that is known from outside the experiment.
struct OutsideError {
  double variance = 0;
  std::optional<double> df;  ///< Empty when the variance is known exactly.

  bool operator==(const OutsideError&) const = default;
};

/// A factor that has no meaning at one level of another, as the kind of fertilizer has none at zero dose. The runs at
/// that level are then one treatment, and differences among them join the error.
struct Dummy {
  std::string factor;
  std::string when;
  std::string level;  ///< Of `when`.

  bool operator==(const Dummy&) const = default;
};

/// By factor, its worded levels from low to high. In a randomized table they first appear in any order.
using LevelOrders = std::map<std::string, std::vector<std::string>>;

/// What was applied and how the runs are grouped: all that the analysis needs besides the table.
struct Model {
  std::string response;
  std::string treatments;               ///< A formula; "1" or "" for no terms.
  std::string blocks;                   ///< A formula; "" for no blocks.
  std::vector<std::string> numeric;     ///< Columns fitted as slopes. All others in a formula are factors.
  std::vector<std::string> covariates;  ///< Measured columns, fitted as slopes ahead of the treatments.
  std::vector<std::string> random;      ///< Treatment factors whose levels are a sample.
  std::string replication;              ///< A column that says how many plots each row stands for.
  bool totals = false;                  ///< With `replication`: the response is their total, not their mean.
  std::vector<Dummy> dummies;
  std::vector<std::string> pooled;  ///< Terms that join the error, with all that contain them.
  Scale scale;
  std::optional<OutsideError> error;
  std::vector<int> excluded;  ///< Rows set aside, from 0.
  LevelOrders orders;
  std::vector<GroupSummary> summaries;  ///< The one whose mean is the response gives its weights and its error.
  Distribution distribution;

  std::string repeated;                  ///< The column of the times at which each subject was measured.
  std::optional<Covariance> covariance;  ///< Of those times; by default whichever suits.
  bool baseline = false;                 ///< The result at the first of them is a covariate for the others.
  std::string variance_by;               ///< A term each of whose levels has its own error variance.
  std::vector<std::string> spatial;      ///< The columns of each plot's row and column in the field.
  SpatialModel spatial_model = SpatialModel::ar1_nugget;

  std::vector<std::string> mixture;  ///< Columns with a constant sum. The treatments are Scheffé's polynomial in them.
  std::vector<std::string> noise;    ///< Factors that were set in the experiment, and cannot be held in use.

  bool operator==(const Model&) const = default;
};

/// The same model with the textbook's errors, which are independent and equally variable.
inline Model with_plain_errors(Model model) {
  model.variance_by.clear();
  model.spatial.clear();
  model.covariance = model.baseline ? std::optional(Covariance::equal) : std::nullopt;
  if (!model.baseline) model.repeated.clear();
  return model;
}

}  // namespace runsheet
