#pragma once

#include <string>
#include <vector>

#include "runsheet/infer/analysis.hpp"

namespace runsheet {

/// The adjusted means of the combinations of some factors, estimated together.
struct MeanSet {
  std::shared_ptr<const Fit> fit;
  std::vector<int> variables;
  std::vector<std::vector<int>> cells;  ///< Each mean's level of each variable; the last changes fastest.
  Estimates estimates;

  int size() const { return static_cast<int>(cells.size()); }
  const Factor& factor(std::size_t place) const { return fit->frame().variables[variables[place]].factor; }
  std::vector<std::string> levels(int mean) const;
  /// The levels, joined by colons.
  std::string label(int mean) const;
  /// The places in `variables` of the factors named in a term; none for "".
  std::vector<int> places_of(const std::string& term) const;
};

/// The means of a treatment term, or of any combination of treatment factors. Those of a block term, or of a random
/// factor, come from the model in which it is fixed. Nested levels that never go together have no mean.
/// The factors in `within` are added to those of the term, ahead of them.
MeanSet estimate_means(const Analysis& analysis, const std::string& term, const std::string& within = "");

/// The same without the estimates, and the function that each of its means is.
MeanSet choose_means(const Analysis& analysis, const std::string& term, const std::string& within = "");
std::vector<LinearFunction> mean_functions(const MeanSet& set);

/// The plain average of the runs in one cell.
struct PlainMean {
  double runs = 0;
  std::optional<double> mean;
};

std::vector<PlainMean> plain_means(const MeanSet& set);

/// Multiplies the means and their errors by a positive number, for a change of units.
void convert_units(MeanSet& set, double factor);

/// The means of a set, grouped by their levels of some of its factors.
struct MeanFamily {
  std::string name;
  std::vector<int> means;
  std::vector<std::string> labels;  ///< By the other factors.
};

std::vector<MeanFamily> mean_families(const MeanSet& set, const std::string& within);

/// The place of a label in a list. Refuses an unknown one, and suggests the nearest.
int label_place(const std::vector<std::string>& labels, const std::string& label);

/// The place of `named`, or with no name that of a label such as "control" or "untreated", or else the first.
int control_place(const std::vector<std::string>& labels, const std::string& named);

/// Refuses a confidence level that is not between 0.5 and 1.
void check_confidence(double confidence);

}  // namespace runsheet
