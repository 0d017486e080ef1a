#pragma once

#include <functional>
#include <string>
#include <vector>

#include "runsheet/teach/working/math.hpp"

namespace runsheet::working {

using Cells = std::vector<Math>;

/// The middle of a table of more than `most` rows is left out. A column's numbers get the same decimals.
WorkedLine table_of(const Math& caption, const Cells& headings, int rows, const std::function<Cells(int)>& row_at,
                    const std::vector<Cells>& footers = {}, int most = 130);

/// The table with a factor's name over its last columns, which are the levels.
WorkedLine headed_by(WorkedLine table, const Factor& across);

/// Writes a route down, step by step.
class Steps {
 public:
  Steps(const std::string& id, const Message& title);

  void step(const Message& title);
  void tell(const Math& sentence);
  void show(const Math& formula);
  void show(WorkedLine line);

  /// Writes the line that works a quantity out, and returns the quantity under its name.
  Math let(const Math& name, const Math& formula, const Look& look, const char* explain = "", Sources sources = {});

  /// The same for degrees of freedom.
  Math let_df(const Math& of, const Math& formula);

  WorkedRoute route;
  bool silent = false;  ///< Quantities are still worked out, but nothing is written.
};

}  // namespace runsheet::working
