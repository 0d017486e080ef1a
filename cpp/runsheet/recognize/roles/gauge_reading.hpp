#pragma once

#include <optional>

#include "runsheet/recognize/roles/layout.hpp"

namespace runsheet {

/// Reads the table as a gauge study, where it could be one and the evidence or the user's answer says that it is. The
/// guess goes into the dialogue either way. `best` is the reading that would be taken otherwise.
std::optional<Layout> lay_out_gauge(const TableSurvey& survey, const Roles& best, const FixedRoles& fixed,
                                    Dialogue& dialogue);

}  // namespace runsheet
