#pragma once

#include <optional>
#include <string>
#include <vector>

#include "runsheet/infer/analysis.hpp"

/// What a model of the ground finds in a field, and gains.
namespace runsheet {

/// The model's row and column, or else two columns that are named as such and give each plot a place; empty otherwise.
std::vector<std::string> likely_places(const Analysis& analysis);

/// Of the model with the field over the same with its blocks alone, both by REML.
struct FieldGain {
  TermName term;              ///< The treatment factor with the most levels; empty where there is none.
  std::optional<double> sed;  ///< Its average standard error of a difference, with the field and without.
  std::optional<double> blocks_sed;
  std::optional<double> gain;  ///< The second variance over the first, less 1.
  std::optional<double> p;     ///< Of the likelihood ratio, on a df for each added parameter, which is cautious.
  std::optional<double> aic;
  std::optional<double> blocks_aic;
};

FieldGain gain_from_field(const Analysis& with_field, const Analysis& without);

/// Half the mean squared difference of the errors of plots that lie in one line, this far apart.
struct Semivariance {
  std::string along;  ///< The column in which they differ.
  double distance = 0;
  int pairs = 0;
  double observed = 0;
  double fitted = 0;
};

struct FieldPlotFit {
  int row = 0;   ///< Of the table.
  int down = 0;  ///< Its line in the grid, from 0.
  int across = 0;
  double ground = 0;
  std::optional<double> unexpected;  ///< The result less what all the other plots predict of it.
};

struct FieldPicture {
  std::string site;
  std::vector<std::string> rows;  ///< The labels of the lines.
  std::vector<std::string> columns;
  std::vector<FieldPlotFit> plots;
};

struct FieldStudy {
  FieldGain gain;
  std::vector<FieldPicture> fields;
  std::vector<Semivariance> variogram;  ///< Over all the fields. Empty for a response with a link.
};

/// Refuses a model with no field.
FieldStudy study_field(const Analysis& analysis);

}  // namespace runsheet
