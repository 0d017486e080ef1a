#pragma once

#include <string>
#include <vector>

#include "runsheet/model/model.hpp"
#include "runsheet/read/guess.hpp"
#include "runsheet/table/table.hpp"

namespace runsheet {

enum class Role {
  response,  ///< There may be several; the model has one.
  treatment,
  slope,  ///< A treatment that is fitted as a number.
  block,  ///< Any grouping of the runs: replicate, row, subject, whole plot.
  covariate,
  run_order,
  position,  ///< A field coordinate that is not used as a block.
  label,     ///< Not used.
};

struct ColumnRole {
  std::string name;
  Role role = Role::label;
  bool given = false;  ///< By the user.
};

/// What the user has said. The answer to the key "role:NAME" is that column's role.
struct DesignHints {
  std::string response;
  Answers answers;
  std::vector<int> excluded;
  bool is_settled = false;  ///< Stated formulas use every column but the response, so only the notes are wanted.
  std::string blocks;       ///< A column that the sheet's layout showed to be blocks.
  bool seeks_proportions = true;
  std::vector<std::string> proportions;  ///< Responses that are known to be such, whatever their cells now hold.
  std::vector<std::string> totals;       ///< The columns of their totals or failures.
  std::vector<std::string> mixture;      ///< Columns that are known to be ingredients.
  std::vector<std::string> noise;        ///< Those known to be noise factors.
};

/// The model that another answer to one question would give.
struct DesignAlternative {
  Model model;
  Message why;
  std::string key;
  std::string answer;
  Message change;  ///< What it would do to the tests.
};

/// A piece of evidence on the reading that was taken.
struct Reason {
  std::string column;  ///< Empty where it is about the layout as a whole.
  Message why;
  double weight = 0;  ///< Negative where it speaks against the reading.
};

struct Recognition {
  std::vector<ColumnRole> roles;
  Model model;                                  ///< Its response is empty when no column could be one.
  std::vector<Guess> questions;                 ///< What the data cannot tell: up to three, the weightiest first.
  std::vector<Guess> assumptions;               ///< Choices that are usual, but open to change.
  std::vector<DesignAlternative> alternatives;  ///< In the order of the questions and then of the assumptions.
  std::vector<Reason> reasons;
  Messages notes;
  std::string planned_kind;  ///< The family of the plan that the table carries in a column, where that is followed.
};

/// Gives each column a role and writes the two formulas: the reading with the most evidence, from how the columns nest
/// and cross and from their names.
/// Rows that have no result yet count, since they show what was planned. The responses' values play no part in
/// choosing the model. A proportion's total is kept out of it, but its distribution is left to `evident_distribution`.
Recognition recognize(const Table& table, const DesignHints& hints = {});

}  // namespace runsheet
