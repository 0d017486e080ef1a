#pragma once

#include "runsheet/recognize/survey.hpp"

namespace runsheet {

/// The columns of a mixture: those that the hints name, or else neighbours that look set, and whose sum is the same in
/// every run. Some other column of numbers must be left for the response.
Traits find_ingredients(const Table& table, const TableSurvey& survey, const DesignHints& hints);

}  // namespace runsheet
