#pragma once

#include <string>
#include <vector>

#include "runsheet/plan/options.hpp"

namespace runsheet {

/// An option that is a list of whole numbers above 0, such as 4,4,3. Empty when it is left out.
std::vector<int> listed_counts(const Options& options, const std::string& name);

/// The option `replications`, for treatments that are not equally replicated.
PlanOption replications_option();

/// Its list, which must be empty or have a number for each treatment.
std::vector<int> listed_replications(const Options& options);

}  // namespace runsheet
