#pragma once

#include <string>
#include <vector>

#include "runsheet/core/message.hpp"
#include "runsheet/model/model.hpp"
#include "runsheet/model/term_name.hpp"
#include "runsheet/table/factor.hpp"
#include "runsheet/table/numbers.hpp"
#include "runsheet/table/table.hpp"

namespace runsheet {

/// A factor, a numeric column, or a power or function of a numeric column, over the runs that are analysed.
struct Variable {
  TermName name;
  std::string column;  ///< For a function of a column, as it is written: log(dose). Its atom has the column itself.
  Factor factor;       ///< Empty for a numeric variable.

  bool numeric = false;
  bool covariate = false;
  bool derived = false;     ///< The controls against the rest; no column of the table holds it.
  bool in_mixture = false;  ///< Its centre is its mean, and the model takes its products about 0.
  int power = 1;
  /// The column is coded as (value - centre) / half_range, which runs from -1 to 1 for a numeric factor and has
  /// mean 0 for a covariate. The power is taken after coding.
  double centre = 0;
  double half_range = 1;
  std::vector<double> coded;  ///< Each run's coded value, before the power.

  int levels() const { return factor.runs.classes; }
};

/// The sorted indices of some variables. As columns of the model matrix, the products of their contrasts.
using Component = std::vector<int>;

struct Term {
  TermName name;
  Component variables;
  bool derived = false;  ///< Added for the controls; it is not in the formula.
  /// The further columns of a mixture's linear blending, which is one term. The last ingredient follows from the rest.
  std::vector<Component> joined = {};
};

/// A term of the block formula.
struct Grouping {
  TermName name;
  std::vector<std::string> columns;
  Partition runs;
};

/// The variation among the runs that the rows of a summary table stand for.
struct WithinRows {
  double ss = 0;
  int df = 0;
  std::vector<std::optional<double>> variances;  ///< Of the runs of each row, where it is given.
};

/// The times at which each subject was measured.
struct Occasions {
  Factor times;
  std::vector<double> at;  ///< Each level's place in time.
  bool are_dated = false;  ///< Those are real distances, and not just 0, 1, 2.
  Grouping subjects;       ///< The lowest block term within which the time varies.
  Partition visits;        ///< One subject at one time. A visit may have several runs.
};

/// The rectangle of rows and columns in which some plots lie. Its places are numbered row first.
struct FieldGrid {
  int site = 0;
  std::vector<double> rows;  ///< Rising.
  std::vector<double> columns;
  int first_place = 0;

  int places() const { return static_cast<int>(rows.size() * columns.size()); }
};

struct FieldLayout {
  Factor sites;  ///< Each has its own variances. Without sites, its one level is "".
  std::vector<FieldGrid> grids;
  std::vector<int> place;  ///< Each run's, counting through all the grids.

  struct Spot {
    int grid;
    int row;
    int column;
  };
  Spot spot_of(int run) const;
};

/// What the model's errors depend on.
struct ErrorLayout {
  std::optional<Occasions> repeated;
  std::optional<Factor> groups;  ///< With their own variances.
  std::optional<FieldLayout> field;
};

/// A model applied to a table: the runs that can be analysed, with every column that the model names decoded.
struct Frame {
  Model model;
  int table_rows = 0;
  std::vector<int> rows;        ///< Each run's row in the table, from 0.
  std::vector<int> missing;     ///< Rows left out for want of a response or a covariate.
  std::vector<int> unlabelled;  ///< Rows left out for want of a level or a block.

  double origin = 0;            ///< The response, on the model's scale, is origin + y.
  std::vector<double> y;        ///< All 0 for a plan that has no response yet.
  double step = 0;              ///< The recording step of the response as it was typed.
  std::vector<double> weights;  ///< Each run's replication; empty when all are 1.
  /// Each run's trials or exposure, by which its response has been divided; empty when all are 1.
  std::vector<double> sizes;
  std::vector<std::string> categories;  ///< Of grades, or of words that have been scored, from the lowest.
  /// Where single yes-or-no results have been counted within plots, the rows of each. Its first is in `rows`.
  std::vector<std::vector<int>> counted;
  WithinRows within;  ///< It joins the error. A frame that has any has no blocks.

  double mixture_total = 0;  ///< What the ingredients of each run add up to, in their own units.

  std::vector<Variable> variables;
  std::vector<Term> terms;       ///< Covariates, then the treatment formula's terms.
  std::vector<Grouping> blocks;  ///< Less any term that identifies single runs or adds no grouping.
  ErrorLayout errors;            ///< Empty with no response.
  Messages notes;                ///< What the user should know about how the model was applied.

  /// For sequential sums of squares: a slope that is fitted before one of its margins keeps its column's own origin.
  bool slopes_as_written = false;

  int runs() const { return static_cast<int>(rows.size()); }
  bool has_response() const { return !model.response.empty(); }
  double weight(int run) const { return weights.empty() ? 1 : weights[run]; }
  double size(int run) const { return sizes.empty() ? 1 : sizes[run]; }
  std::vector<int> rows_of(int run) const { return counted.empty() ? std::vector{rows[run]} : counted[run]; }
  double total_weight() const;
  /// The weighted average of the response, on the model's scale.
  double response_mean() const;
};

/// With no response in the model, every row that is not excluded is a run. Refuses a model that cannot be analysed.
Frame make_frame(const Table& table, const Model& model);

/// The column's numbers in the given rows. Text in other rows does no harm.
Numbers numbers_in(const Column& column, const std::vector<int>& rows);

/// A column over the frame's runs, with its levels in the model's order.
Factor factor_of(const Frame& frame, const Column& column);

/// The variables named in a term such as A:B, in the order written. Refuses names that the model does not have.
std::vector<int> variables_named(const Frame& frame, const std::string& term);

/// The columns that the model's formulas and covariates name.
std::vector<std::string> columns_in(const Model& model);

/// What a variable's `column` stands for: a column of the table, or failing that a function of one.
Atom atom_named(const Table& table, const std::string& name);

/// A term as it was typed, read by the model's columns, or failing that by the table's.
TermName typed_term(const Table& table, const Model& model, const std::string& typed);

TermName component_name(const Frame& frame, const Component& component);

/// One weighted run, at their mean, for the runs of each combination of levels. The treatments' estimates and their
/// unscaled variances are unchanged, but the error is lost. The frame must have no blocks and no slopes.
Frame frame_of_cells(const Frame& frame);

/// The runs, grouped by the levels of the factors among these variables.
Partition cells_of(const Frame& frame, const Component& component);

/// The combinations of these factors' levels that have no run, up to `most` of them, as "A = a1, B = b2".
/// `fixed` holds a level, or -1, for each variable of the frame; no `fixed` leaves all free.
std::vector<std::string> empty_cells(const Frame& frame, const Component& variables, std::size_t most,
                                     const std::vector<int>& fixed = {});

/// True for a covariate's own slope.
bool is_covariate(const Frame& frame, const Term& term);

/// True when one of the term's factors is random.
bool is_random_term(const Frame& frame, const Term& term);

/// False for the textbook's errors, which are independent and equally variable within the blocks.
bool has_structured_errors(const Frame& frame);

/// The first block term within whose classes a term of factors is constant; -1 where there is none.
int block_holding(const Frame& frame, const Term& term);

/// The block terms, then the random treatment terms that group the runs in a new way and not one by one.
std::vector<Grouping> random_groupings(const Frame& frame);

}  // namespace runsheet
