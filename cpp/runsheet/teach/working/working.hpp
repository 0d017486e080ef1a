#pragma once

#include <optional>
#include <string>
#include <vector>

#include "runsheet/core/message.hpp"
#include "runsheet/infer/analysis.hpp"
#include "runsheet/infer/groups/group_tests.hpp"

namespace runsheet {

enum class NotationKind {
  words,     ///< `words`, with an `argument` among its parts for each value that is itself notation.
  argument,  ///< Its one part is the value that `text` names.
  name,      ///< `words` that are one of the user's names, or a label made of them.
  symbol,    ///< A letter or an operator.
  number,    ///< `value`, shown to `decimals`.
  row,       ///< `parts` from left to right.
  fraction,  ///< The first part over the second.
  root,
  power,  ///< The second part is raised.
  index,  ///< The second part is lowered.
};

/// A sentence, a formula or a table's cell, or a piece of one.
struct Notation {
  NotationKind kind = NotationKind::words;
  std::string text;  ///< For a number, the key of its explanation.
  double value = 0;
  int decimals = 0;
  std::vector<int> added;       ///< The table's rows (from 0) that a total adds up. Empty for large data.
  std::vector<int> subtracted;  ///< Those that it takes off.
  std::vector<Notation> parts;
  Message words;
};

enum class WorkedKind { sentence, formula, table };

struct WorkedLine {
  WorkedKind kind = WorkedKind::sentence;
  Notation content;                          ///< A table's caption. A formula is a row that ends in its value.
  std::vector<std::vector<Notation>> cells;  ///< A table's rows, the headings first.
  std::string across;                        ///< The factor whose levels head its last `levels` columns.
  int levels = 0;
  int footers = 0;  ///< So many of its last rows are totals.
};

struct WorkedStep {
  Message title;
  std::vector<WorkedLine> lines;
};

/// A line of the analysis of variance that a route arrives at. A stratum as a whole has no term.
struct WorkedSquare {
  std::string stratum;
  std::string term;
  int df = 0;
  double ss = 0;
  std::optional<double> f;
};

/// One way through the arithmetic.
struct WorkedRoute {
  std::string id;  ///< relation, t, yates, totals, balanced, chain, missing or fits.
  Message title;
  std::vector<WorkedStep> steps;
  std::vector<WorkedSquare> squares;
  /// The adjusted means in the order of the levels, the missing values in the order of the rows, or each t.
  std::vector<double> estimates;
  bool complete = false;  ///< It arrives at every test of the exact analysis.
};

struct Working {
  std::vector<Notation> notes;     ///< What to know before checking a line: the scale, a constant taken off, ...
  std::optional<WorkedLine> data;  ///< The runs as a compact table. Empty for large data and for a plan.
  std::vector<WorkedRoute> routes;
};

enum class SignConvention {
  yates,    ///< Second minus first, as is usual today.
  cameron,  ///< First minus second, which reverses every component of odd degree.
};

struct WorkingOptions {
  SumsOfSquares ss = SumsOfSquares::adjusted;
  double confidence = 0.95;
  SignConvention signs = SignConvention::yates;
  /// Taken from every response first. When empty, a round number is taken only if the squares would be too long.
  std::optional<double> subtract;
  Hypothesis hypothesis;  ///< For a t test, in the units of the table.
};

/// The analysis by strata as it would be worked by hand. No figure is taken from the fit, except by the last resort of
/// comparing two fits. Long sums and tables are cut short, so the size of the result is bounded, but for `squares` and
/// `estimates`. With no response there is only the defining relation, if the design has one.
Working show_working(const Analysis& analysis, const WorkingOptions& options = {});

}  // namespace runsheet
