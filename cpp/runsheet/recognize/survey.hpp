#pragma once

#include <string>
#include <vector>

#include "runsheet/read/names.hpp"
#include "runsheet/recognize/recognize.hpp"
#include "runsheet/table/partition.hpp"

/// The steps of recognition: survey -> roles -> block formula -> treatment formula.
namespace runsheet {

/// A column, by how it groups the runs.
struct Trait {
  std::string name;
  Sense sense = Sense::unknown;
  int levels = 0;
  Partition runs;              ///< Left empty for a long column of measurements. Gaps are a class of their own.
  std::vector<double> values;  ///< Of the levels in rising order, when all are numbers.
  int filled = 0;
  int least = 0;  ///< The runs at the rarest level.
  int most = 0;
  bool numeric = false;    ///< Most of its cells are numbers.
  bool counts_up = false;  ///< Its levels are consecutive whole numbers.
  bool letters = false;    ///< Its levels are single letters.

  Role role = Role::label;
  bool given = false;

  bool is_even() const { return least >= 2 && most <= least + 1 + least / 4; }

  /// True for three or five levels placed evenly about a centre, as in a composite plan.
  bool is_centred() const;
};

/// True for a few levels that look as if they were set: equally replicated, or placed about a centre.
bool has_settings(const Trait& trait, int runs);

/// True for a column that only numbers the runs.
bool is_index(const Trait& trait, int runs);

struct TableSurvey {
  int runs = 0;
  std::vector<Trait> columns;
  std::string response;
  bool has_run_order = false;

  std::vector<Trait*> with_role(Role role);

  /// The runs, grouped by the levels of all these columns.
  Partition cells(const std::vector<Trait*>& traits) const;
};

/// Of the rows that are not blank, in the order in which they were run if a column gives it.
TableSurvey survey_table(const Table& table, const DesignHints& hints);

/// True when each class of one meets each class of the other equally often, but for lost runs: at least this
/// share of them must be left.
bool crosses_evenly(const Partition& a, const Partition& b, double share = 0.8);

/// True when each two of the factors cross evenly, or would if one run in ten had not been lost.
bool is_orthogonal_array(const std::vector<const Partition*>& factors);

/// True when no class of one meets a class of the other twice.
bool is_binary(const Partition& a, const Partition& b);

bool groups_alike(const Partition& a, const Partition& b);

/// A place or season, whose interaction with the treatments is of interest, as that of a square or a stage is not.
bool is_site(const std::string& name);

bool names_squares(const std::string& name);

/// The treatment of the period before, which adds to the others and does not cross them.
bool is_carry_over(const std::string& name);

/// Takes the roles that the user gave. The response, unless given, is a column so named or else the last of varied
/// numbers.
void choose_response(TableSurvey& survey, const Answers& answers);

/// Sets the role of every other column.
void assign_roles(TableSurvey& survey, Dialogue& dialogue);

/// The block formula, with what the treatment formula needs to know of it.
struct BlockFormula {
  std::string formula;
  int plots = 0;           ///< The runs, or the plots when each has several samples.
  int df = 0;              ///< Roughly, what the blocks take up of the plots' degrees of freedom.
  bool is_regular = true;  ///< No main effect or two-factor interaction is only partly confounded.
};

/// May change the role of a column that turns out only to number the runs.
BlockFormula write_blocks(TableSurvey& survey, Dialogue& dialogue);

/// Sets the model's treatment formula and slopes.
void write_treatments(TableSurvey& survey, const BlockFormula& blocking, Model& model, Dialogue& dialogue);

/// The columns' names as a formula needs them, with this between.
std::vector<std::string> written_names(const std::vector<Trait*>& traits);

}  // namespace runsheet
