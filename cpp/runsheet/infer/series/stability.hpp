#pragma once

#include <optional>
#include <string>
#include <vector>

#include "runsheet/infer/analysis.hpp"

/// How each entry of a series responds to the sites, from the table of its means at each.
namespace runsheet {

struct EntryStability {
  std::string level;
  int sites = 0;    ///< At which it has a mean.
  double mean = 0;  ///< Over all the sites, with the additive fit where it has none.
  /// Finlay and Wilkinson's (1963) regression on the sites' means. The average entry has 1.
  std::optional<double> slope;
  std::optional<double> slope_se;
  std::optional<double> deviation;  ///< The mean square about that line.
  double ecovalence = 0;            ///< Wricke's (1962): its part of the interaction's sum of squares.
  double ecovalence_share = 0;
};

/// A singular value of the interaction (Gauch 1988).
struct AmmiAxis {
  int axis = 1;
  int df = 0;     ///< Gollob's.
  double ss = 0;  ///< On a plot basis.
  double share = 0;
  std::optional<double> f;  ///< Against the sites' pooled error, where the table has no gaps.
  std::optional<double> p;
};

struct BiplotPoint {
  std::string label;
  double x = 0;
  double y = 0;
};

/// The first two axes. Entries and sites each have the root of the singular value, so their products give the table.
struct Biplot {
  std::vector<BiplotPoint> entries;
  std::vector<BiplotPoint> sites;
  std::vector<double> shares;
};

struct Stability {
  std::string column;
  TermName term;
  std::vector<EntryStability> entries;
  std::vector<AmmiAxis> ammi;
  Biplot ammi_biplot;
  Biplot gge_biplot;  ///< Of the table less the sites' means alone (Yan and others 2000).
  int gaps = 0;       ///< Cells with no mean. Their interaction is taken as 0.
};

/// Each site is analysed by itself, with the model's blocks, covariates and field.
Stability study_stability(const Analysis& analysis, const std::string& sites);

}  // namespace runsheet
