#pragma once

#include <optional>
#include <string>
#include <vector>

#include "runsheet/infer/analysis.hpp"

/// Criticism of data, after Daniel (1976), Applications of Statistics to Industrial Experimentation.
namespace runsheet {

enum class FindingKind {
  transformation,
  interchanged_pair,
  line_interaction,
  bad_value,
  one_cell_interaction,
  non_additivity,
  omitted_interaction,
  spread_grows_with_level,
  dispersion_effect,
  run_order_pattern,
  field_pattern,
  block_interaction,
  plot_splitting,
  one_combination_differs,
  large_interaction,
  coarse_rounding,
  too_good_fit,
  lack_of_fit,
};

/// A hint passes its own check's 5% level. A warning allows for the search over all checks too.
enum class FindingLevel { warning, hint };

struct EvidencePoint {
  double x = 0;  ///< The index of a level, where the chart has levels.
  double y = 0;
  double value = 0;  ///< In a map the residual; among lines the index of the series.
  bool marked = false;
  std::vector<int> rows;
};

enum class EvidenceShape { residuals, lines, profile, map };

/// The picture that shows a finding. It has no points when there is nothing to draw.
struct Evidence {
  EvidenceShape shape = EvidenceShape::residuals;
  std::string title;
  std::string x;
  std::string y;
  std::vector<std::string> levels;  ///< Across the page; empty for a quantity.
  std::vector<std::string> series;  ///< Of the lines; in a map, the levels down the page.
  std::string by;                   ///< What the lines are the levels of.
  std::vector<EvidencePoint> points;
  std::optional<double> limit;  ///< In a profile, the height below which a power is acceptable.
};

/// A term's test before and after a cure. Where a stratum has no error, the P values are Lenth's.
struct TermShift {
  TermName term;
  std::optional<double> before;
  std::optional<double> after;
  bool changes = false;  ///< It passes the level on one side only.
};

/// Another analysis to try. Nothing is applied until the user asks.
struct Cure {
  std::string label;
  Model model;
  std::optional<Column> added;  ///< A column that the model needs.
  std::vector<int> exchanged;   ///< Two rows whose responses change places.
  std::vector<TermShift> terms;
  bool by_lenth = false;
  std::string consequence;  ///< Whether the conclusions would change, in a sentence.
};

struct Finding {
  FindingKind kind = FindingKind::bad_value;
  FindingLevel level = FindingLevel::hint;
  std::string title;
  std::string message;
  std::optional<double> p;  ///< Allowing for the places that its check searched.
  std::vector<int> rows;    ///< From 0.
  std::string stratum;
  std::optional<double> size;  ///< Of a bad value: how far it lies above what the other runs imply.
  Evidence evidence;
  std::vector<Cure> cures;
};

struct CheckMade {
  std::string check;
  std::string stratum;
  std::string obstacle;  ///< Why it could not be made; empty when it was.
};

struct Review {
  std::vector<Finding> findings;  ///< In the order found.
  std::vector<CheckMade> checks;
  std::vector<std::string> notes;
};

struct ReviewOptions {
  std::string order;                   ///< A column that numbers the runs in time.
  std::vector<std::string> positions;  ///< Columns that place the runs in the field.
  double confidence = 0.95;            ///< For saying whether conclusions change. The checks' own levels are fixed.
  bool try_cures = true;
  std::optional<Method> method;  ///< For the analyses that the cures lead to.
};

/// Makes every check that the fit allows in each stratum that tests treatments, and refits after each finding, so that
/// one cause gives one finding. At most 5% of experiments with independent normal errors and a true model draw a
/// warning.
Review review_data(const Analysis& analysis, const ReviewOptions& options = {});

}  // namespace runsheet
