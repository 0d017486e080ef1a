#pragma once

#include <string>
#include <vector>

namespace runsheet {

enum class Timing {
  none,
  letter,  ///< T1, T2, T3 may be times or treatments.
  sure,
};

/// Columns whose headings differ only in a number, a date or an occasion: "Weight wk1 (g)", "Weight wk2 (g)".
struct HeadingSeries {
  std::vector<int> columns;
  std::vector<std::string> levels;  ///< What tells each column from the others.
  std::string factor;               ///< What the headings call that, or "".
  std::string measure;              ///< What they call the values, or "".
  Timing timing = Timing::none;
  bool is_worded = false;  ///< Pre and Post, with no numbers.

  int size() const { return static_cast<int>(columns.size()); }
};

/// In order of their last columns. Only the `eligible` columns are considered.
std::vector<HeadingSeries> find_series(const std::vector<std::string>& headings, const std::vector<bool>& eligible);

/// What is left of a heading without its numbers, dates and occasions; "" when it has none.
std::string heading_pattern(const std::string& heading);

}  // namespace runsheet
