#pragma once

#include <optional>
#include <string>
#include <vector>

#include "runsheet/model/frame.hpp"

/// The columns on which correlated and unequal errors depend.
namespace runsheet {

/// Refuses a name that no column has, and structures that cannot be fitted together.
std::vector<std::string> error_columns(const Table& table, const Model& model);

/// Sets the frame's `errors`, once it has its runs and blocks.
void read_errors(const Table& table, Frame& frame);

/// The combinations of some columns that occur, as one factor, whose levels are joined by colons.
Factor combined_factor(const Table& table, const Frame& frame, const std::vector<std::string>& columns);

/// Empty where the time varies within no block term.
std::optional<Occasions> occasions_in(const Table& table, const Frame& frame, const std::string& time);

/// Refuses plots that share a place, or that lie on no grid.
FieldLayout field_in(const Table& table, const Frame& frame, const std::string& row, const std::string& column);

/// The layout of the errors as a value for each run, for other programs. What the model lacks is empty.
struct ErrorPlaces {
  TermName subjects;
  std::vector<int> subject;
  std::vector<double> time;
  bool has_single_visits = true;
  std::vector<int> group;
  std::vector<int> site;
  std::vector<int> field;
  std::vector<double> row;
  std::vector<double> column;
};

ErrorPlaces places_of_runs(const Frame& frame);

/// The degrees of freedom that the subjects leave for error, after the blocks above them and their own treatments.
int subjects_df(const Frame& frame, const Occasions& occasions);

/// Every subject has every time, equally often.
bool is_complete(const Occasions& occasions);

}  // namespace runsheet
