#pragma once

#include <optional>
#include <string>
#include <vector>

/// Which level is the control, by its name.
namespace runsheet {

/// Such as "Control" or "Check 2".
bool is_named_as_control(const std::string& label);

/// The place of `named`. With no name, that of the one label which is named like a control, such as "Untreated" or
/// "Vehicle", or is a dose of 0; empty where there is no such label, or more than one.
std::optional<int> control_place(const std::vector<std::string>& labels, const std::string& named);

}  // namespace runsheet
