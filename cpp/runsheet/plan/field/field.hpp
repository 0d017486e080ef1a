#pragma once

#include <string>
#include <vector>

#include "runsheet/plan/family.hpp"

namespace runsheet {

/// Gives a family the options of a field trial: several sites, each randomized afresh; a field of a given width, with
/// the columns `plot`, `field_row` and `field_column`; and empty columns for recording.
Family in_the_field(Family family);

/// Where each run lies, counted from 0; -1 for a row of the table that has no place.
struct FieldPlaces {
  std::vector<int> rows;
  std::vector<int> columns;
};

/// Fits runs that are in the order of their layout into a field. Rectangles of rows and columns stay whole, and stand
/// side by side as far as the width allows; a width of 0 chooses one. Other runs fill the field row by row, and turn
/// at the ends of the rows if `turning`, or if a block would otherwise be torn apart.
FieldPlaces fit_to_field(const Table& table, const std::vector<std::string>& layout, int width, bool turning);

/// One field: a site's, or the only one.
struct FieldPanel {
  std::string site;
  std::vector<int> runs;  ///< Rows of the table.
  FieldPlaces places;
};

struct FieldOutline {
  std::string name;
  std::vector<int> groups;  ///< Of each row of the table.
};

struct FieldMap {
  /// False when the table says nothing of where the runs lie, and they are only set out block by block.
  bool located = false;
  bool numbered = false;  ///< The places are the table's own rows and columns, and not rectangles set side by side.
  std::vector<FieldPanel> panels;
  std::vector<FieldOutline> outlines;  ///< The groupings that are patches of ground, the coarsest first.
};

/// From the columns `field_row` and `field_column`, or else `row` and `column`, or else the blocks.
FieldMap field_map(const Table& table, const std::string& blocks);

}  // namespace runsheet
