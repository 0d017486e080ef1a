#pragma once

#include <map>
#include <optional>
#include <vector>

#include "runsheet/recognize/roles/evidence.hpp"

namespace runsheet {

/// For each column, the role that it must have.
using FixedRoles = std::vector<std::optional<Role>>;

/// Proposes readings and keeps their weights. A weight never depends on what was fixed, so searches share them.
class RoleSearch {
 public:
  explicit RoleSearch(const TableSurvey& survey);

  const TableSurvey& survey() const { return survey_; }
  const std::vector<ColumnCase>& cases() const { return cases_; }
  /// The columns whose roles are searched over. Any others have the role that they suggest by themselves.
  const std::vector<int>& open() const { return open_; }

  Reading reading(const Roles& roles) const { return {survey_, cases_, roles}; }
  double weight(const Roles& roles);
  /// The evidence that bears on each column's role in this reading.
  std::vector<Reason> reasons(const Roles& roles) const;

  /// From a few starts, it changes one role at a time in the best reading that it has not yet varied.
  Roles best(const FixedRoles& fixed);

 private:
  std::vector<Roles> starts(const FixedRoles& fixed) const;

  const TableSurvey& survey_;
  std::vector<ColumnCase> cases_;
  std::vector<int> open_;
  std::map<Roles, double> weights_;
};

}  // namespace runsheet
