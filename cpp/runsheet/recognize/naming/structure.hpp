#pragma once

#include <string>
#include <vector>

#include "runsheet/model/model.hpp"
#include "runsheet/model/term_name.hpp"
#include "runsheet/table/table.hpp"

namespace runsheet {

/// A grouping of the runs, or a treatment term, in a Hasse diagram.
struct HasseNode {
  TermName name;           ///< "mean" at the top; "units" at the foot of the plots' diagram.
  int classes = 0;         ///< 0 for a term with a slope in it.
  int df = 0;              ///< What it adds to the nodes before it.
  int depth = 0;           ///< The longest path down to it from the top.
  std::vector<int> above;  ///< The nodes that it lies directly within.
};

/// A diagram for the plots and one for the treatments, as in Bailey's Design of Comparative Experiments.
struct HasseDiagrams {
  std::vector<HasseNode> plots;
  std::vector<HasseNode> treatments;
  int terms_left_out = 0;  ///< Interactions of high order, for which there is no room.
};

HasseDiagrams hasse_diagrams(const Table& table, const Model& model);

/// A run's place on the map, counted from 0 at the top left.
struct MapPlot {
  int row = 0;  ///< Of the table.
  int across = 0;
  int down = 0;
  int treatment = 0;
  int group = 0;  ///< Its class in the finest block that is drawn with an outline.
  bool missing = false;
};

struct LayoutMap {
  std::vector<MapPlot> plots;  ///< Empty when there are too many to draw.
  std::vector<std::string> treatments;
  std::vector<std::string> down_labels;
  std::vector<std::string> across_labels;  ///< Empty when the runs only stand in the table's order.
  std::string down_name;
  std::string across_name;
};

/// By field rows and columns where the table has them, and otherwise with a line for each block.
LayoutMap layout_map(const Table& table, const Model& model);

}  // namespace runsheet
