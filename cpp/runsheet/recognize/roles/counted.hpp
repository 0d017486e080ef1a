#pragma once

#include "runsheet/recognize/roles/search.hpp"

/// What proportions and grades say of the roles: a count is a response, and its total is in no formula.
namespace runsheet {

struct CountedRoles {
  std::vector<std::string> proportions;  ///< The columns that are such if they are responses.
  std::vector<std::string> responses;    ///< Those of them that can be nothing else.
  std::vector<std::string> totals;       ///< Columns of failures too.
  std::string treatment;                 ///< The one other column of a table that has a row of counts for each group.
  std::vector<Reason> reasons;
};

/// Those that the hints give, and those that are evident whatever the design is.
CountedRoles counted_roles(const Table& table, const TableSurvey& survey, const DesignHints& hints);

/// True where the best response that the search finds is null, or has the look of a factor.
bool is_no_result(const Table& table, const DesignHints& hints, const Trait* lead);

/// The columns of worded grades that are not spread evenly, as the levels of a factor would be.
Traits graded_columns(const Table& table, const TableSurvey& survey, const DesignHints& hints);

/// A yes-or-no column that makes a better response than `lead`, which is null or has the look of a factor; or null.
const Trait* yes_or_no_response(const Table& table, const TableSurvey& survey, const DesignHints& hints,
                                const Trait* lead);

}  // namespace runsheet
