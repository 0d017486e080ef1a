#pragma once

#include <optional>
#include <string>
#include <vector>

#include "runsheet/recognize/roles/layout.hpp"

/// Readings that score nearly as well as the best, as questions in the user's words.
namespace runsheet {

std::string role_word(Role role);
std::optional<Role> role_called(std::string_view word);

struct RoleDoubt {
  Guess guess;
  double margin = 0;     ///< How far the nearest rival is behind.
  bool matters = false;  ///< It is close, and would give other tests.
};

/// For each column whose role is in doubt, and for the rows and columns of a field together. The closest first.
std::vector<RoleDoubt> role_doubts(RoleSearch& search, const Layout& layout, const Roles& best, const Answers& answers);

/// Lays over `fixed` the roles that answers fix: those given to columns, and the answer about rows and columns.
FixedRoles fixed_roles(const TableSurvey& survey, FixedRoles fixed, const std::string& response,
                       const Answers& answers);

/// What the rival would change, in a sentence or two.
Message change_between(const Layout& own, const Layout& rival);

}  // namespace runsheet
