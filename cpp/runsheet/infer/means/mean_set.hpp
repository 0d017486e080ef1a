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
  double original_factor = 1;  ///< Converts the means once they are carried back from another scale.
  Messages notes;              ///< Where the means are not the model's usual averages.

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

/// Refuses too many means to estimate together.
void require_room_for(std::size_t means);

/// Of a set whose cells have been chosen. Refuses too many.
MeanSet with_estimates(const Analysis& analysis, MeanSet set);

/// The combinations of these factors' levels that have a mean. Refuses too many, of several factors.
std::vector<std::vector<int>> mean_cells(const TreatmentStructure& structure, const std::vector<int>& variables);

/// The same without the estimates, and the function that each of its means is.
MeanSet choose_means(const Analysis& analysis, const std::string& term, const std::string& within = "");
std::vector<LinearFunction> mean_functions(const MeanSet& set);

/// For each run, the mean at whose levels it is.
std::vector<int> means_of_runs(const MeanSet& set);

/// The plain average of the runs in one cell.
struct PlainMean {
  double runs = 0;
  std::optional<double> mean;
};

std::vector<PlainMean> plain_means(const MeanSet& set);

/// Multiplies what is in the response's own units by a positive number, for a change of units.
void convert_units(MeanSet& set, double factor);

/// A group's result, with an error that owes nothing to the other groups.
struct OwnError {
  double value = 0;
  double variance = 0;
  double uncertainty = 0;  ///< The variance squared over its df; 0 for a known one.
};

/// The means of a set, grouped by their levels of some of its factors.
struct MeanFamily {
  std::string name;
  std::vector<int> means;
  std::vector<std::string> labels;  ///< By the other factors.
  std::vector<OwnError> own;        ///< Where there are any, they are compared in place of the model's means.
};

/// Each mean less the first.
std::vector<Contrast> differences_in(const MeanFamily& family);

std::vector<MeanFamily> mean_families(const MeanSet& set, const std::string& within);
/// The same, by the factors' places in the set.
std::vector<MeanFamily> mean_families(const MeanSet& set, const std::vector<int>& places);

/// The places that are not among these.
std::vector<int> other_places(const MeanSet& set, const std::vector<int>& places);

/// The sum of squares for the hypothesis that all these contrasts are 0. Empty unless the fit has sums of squares.
std::optional<double> contrast_squares(const MeanSet& set, const std::vector<Contrast>& contrasts);

/// Splits a family into the sets within which every difference has a standard error that owes nothing to a stratum
/// above `top`. No chain of blocks joins one set to another. A mean that can be compared with none is a set by itself.
std::vector<MeanFamily> comparable_sets(const Estimates& estimates, const MeanFamily& family, int top = 0);

/// The `top` for the means of this set: the stratum of their term's test, for one factor that is fitted by strata.
int comparing_stratum(const MeanSet& set);

/// The place of a label in a list. Refuses an unknown one, and suggests the nearest.
int label_place(const std::vector<std::string>& labels, const std::string& label);

void check_unit_factor(double factor);

/// Refuses a confidence level that is not between 0.5 and 1.
void check_confidence(double confidence);

}  // namespace runsheet
