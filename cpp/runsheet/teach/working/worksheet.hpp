#pragma once

#include <functional>
#include <string>
#include <vector>

#include "runsheet/teach/working/steps.hpp"

namespace runsheet::working {

/// The sum of the responses, and the number of plots, in each class of runs.
struct Totals {
  Partition runs;
  std::vector<double> sums;
  std::vector<double> sizes;

  bool is_even() const;
};

/// The data as a hand calculation takes them, and the digits to which its figures are shown.
struct Worksheet {
  Worksheet(const Analysis& analysis, const WorkingOptions& options);

  const Table& table;
  const Strata& fit;
  WorkingOptions options;
  std::optional<TwoGroups> groups;

  Frame frame;  ///< Its `y` is the response less `constant`. A run that has no row in the table has the row -1.
  double constant = 0;
  int filled = 0;                     ///< The last so many runs hold estimates of missing values.
  std::vector<Factor> block_factors;  ///< One for each column of the block formula.

  Look total;   ///< For the data and their sums.
  Look mean;    ///< For other quantities in the response's units.
  Look square;  ///< For those in its units squared.

  int units() const { return static_cast<int>(frame.blocks.size()); }
  bool is_small() const;  ///< The data are shown, so totals know their rows.
  bool has_even_weights() const;

  /// The runs that have a positive multiplier, and those that have a negative one.
  Sources sources(const std::function<double(int)>& multiplier) const;

  Totals totals_by(const Partition& runs) const;
  Totals single_runs() const;
  Math total_of(const Totals& totals, int which) const;

  /// ΣT²/n, with this letter for T.
  Math squares_over_sizes(const Totals& totals, const std::string& letter, const std::string& size = "n") const;

  std::vector<const Factor*> factors_of(const Grouping& block) const;
  Message term_label(int term) const;

  /// Of a block term: "plot in block", or "row × column" where each has a stratum of its own.
  Message stratum_label(int stratum) const;
};

/// The runs in rows and columns, as a textbook would set them out.
WorkedLine data_table(const Worksheet& sheet);

}  // namespace runsheet::working
