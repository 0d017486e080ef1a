#pragma once

#include <optional>
#include <string>
#include <vector>

#include "runsheet/infer/analysis.hpp"

/// One subject at several times.
namespace runsheet {

/// The model's, or else those of a factor that is named as a time and varies within subjects or treated plots.
std::optional<Occasions> likely_occasions(const Analysis& analysis);

struct CovarianceFit {
  Covariance covariance = Covariance::equal;
  int parameters = 0;
  std::optional<double> deviance;  ///< Minus twice the restricted log likelihood.
  std::optional<double> aic;
  Message problem;
};

/// The same treatments under each covariance.
std::vector<CovarianceFit> compare_covariances(const Analysis& analysis);

struct SubjectProfile {
  std::string label;
  int group = 0;
  std::vector<std::optional<double>> values;  ///< At each time, on the scale of the analysis.
  std::vector<int> rows;
};

struct Profiles {
  std::string time;
  std::string subject;
  std::vector<std::string> levels;   ///< In the order of time.
  std::vector<double> at;            ///< Empty where the labels do not tell the times.
  std::vector<std::string> factors;  ///< Those of which a subject has one level.
  std::vector<std::string> groups;   ///< Their combinations.
  std::vector<SubjectProfile> subjects;
  /// By group and time, the plain average of the subjects that have a result there.
  std::vector<std::vector<std::optional<double>>> averages;
};

/// A baseline is among them. Refuses a model with no likely occasions.
Profiles subject_profiles(const Analysis& analysis);

enum class SubjectSummary {
  slope,   ///< Of the least-squares line through the results that there are.
  change,  ///< From the first time of all to the last.
  area,    ///< Between those, by trapezoids.
};

/// An experiment with one run for each subject.
struct Summarised {
  Table table;
  Model model;
  int lacking = 0;  ///< Subjects that have too few results for the summary.
};

Summarised summarise_subjects(const Analysis& analysis, SubjectSummary kind);

}  // namespace runsheet
