#pragma once

#include <cmath>
#include <string>
#include <vector>

#include "runsheet/read/draft.hpp"
#include "runsheet/read/names.hpp"

namespace runsheet {

/// A row or a column that sums up others.
struct SheetMargin {
  int at = 0;
  TableMargin kind = TableMargin::other;
  bool is_named = true;  ///< Otherwise only its arithmetic shows what it is.
};

/// Of some cells' numbers.
struct CellTally {
  int count = 0;
  double sum = 0;
  double low = HUGE_VAL;
  double high = -HUGE_VAL;

  void add(double value);
  void add(const CellTally& other);
};

/// The place of a written number's last digit: 0.1 for 90.6.
double last_place(std::string_view number);

/// How often written numbers equal what they might have been worked out as.
struct SumAgreement {
  int agreed = 0;
  int failed = 0;
  double chance = 1;  ///< Roughly, that results which were only measured would agree as well.

  /// `range` is how widely a measured result might have fallen.
  void add(const std::string& stated, double worked_out, double range);
  void add(const std::string& stated, const CellTally& cells, TableMargin kind);

  /// A few slips are allowed.
  bool is_shown(double level) const { return 3 * failed <= agreed && chance < level; }
};

/// The rows of totals or means, among or under rows that are runs, from the top down.
std::vector<SheetMargin> find_margin_rows(const HeadedGrid& sheet);

/// Asks about those rows and any such columns, by their headings. False when they are data after all.
bool leaves_out_margins(const HeadedGrid& sheet, const std::vector<SheetMargin>& rows, const Messages& headings,
                        Dialogue& dialogue);

}  // namespace runsheet
