#pragma once

#include <optional>
#include <string>
#include <vector>

#include "runsheet/core/message.hpp"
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
  omitted_square,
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
  other_distribution,
  overdispersion,
  underdispersion,
  excess_zeros,
  small_blocks,
  serial_correlation,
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
  Message title;
  Message x;
  Message y;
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
  Message label;
  Model model;
  std::optional<Column> added;  ///< A column that the model needs.
  std::vector<int> exchanged;   ///< Two rows whose responses change places.
  /// With `picks_values`, only those that are significant now.
  std::vector<TermShift> terms;
  bool by_lenth = false;
  bool picks_values = false;  ///< It takes runs out or moves values.
  Message consequence;        ///< Whether the conclusions would change, in a sentence.
};

enum class SlipKind { decimal_point, transposed_digits };

struct Slip {
  SlipKind kind = SlipKind::decimal_point;
  double meant = 0;
};

struct Finding {
  FindingKind kind = FindingKind::bad_value;
  FindingLevel level = FindingLevel::hint;
  Message title;
  Message message;
  Message gist;  ///< What can be said with no figures, beyond the title.
  /// Allowing for the places that its check searched. For a reading of a term of the model, that term's own.
  std::optional<double> p;
  std::optional<double> table_p;  ///< Of its one term, in the user's table or in that of the cure which adds it.
  std::vector<int> rows;          ///< From 0.
  std::vector<TermName> terms;    ///< The terms or factors that it is about.
  TermName stratum;
  /// Of a bad value: how far it lies above what the other runs imply, in the units of the data.
  std::optional<double> size;
  std::optional<Slip> slip;
  std::vector<FindingKind> rivals;  ///< Other causes that are about as likely.
  Evidence evidence;
  std::vector<Cure> cures;
};

/// Why a check that suits the design could not be made.
enum class CheckObstacle {
  none,
  too_few_residuals,
  too_large,
  outside_error,
  negative_values,
  narrow_range,
  exact_fit,
  no_run_order,
  spread_follows_level,
  too_few_in_levels,
  unequal_crossing,
};

struct CheckMade {
  Message check;  ///< What it looks for: "a bad value".
  TermName stratum;
  CheckObstacle obstacle = CheckObstacle::none;
};

struct Review {
  std::vector<Finding> findings;  ///< In the order found.
  std::vector<CheckMade> checks;
  Messages notes;
};

struct ReviewOptions {
  std::string order;                   ///< A column that numbers the runs in time.
  std::vector<std::string> positions;  ///< Columns that place the runs in the field.
  double confidence = 0.95;            ///< For saying whether conclusions change. The checks' own levels are fixed.
  bool try_cures = true;
  bool is_planned_order = false;               ///< The order is the one that the plan gave.
  SumsOfSquares ss = SumsOfSquares::adjusted;  ///< Those of the user's table.
  std::optional<Method> method;                ///< For the analyses that the cures lead to.
};

/// Makes every check that the fit allows in each stratum that tests treatments. Rival causes are weighed, and the fit
/// allows for each finding, so that one cause gives one finding. At most 5% of experiments with independent normal
/// errors and a true model draw a warning.
Review review_data(const Analysis& analysis, const ReviewOptions& options = {});

}  // namespace runsheet
