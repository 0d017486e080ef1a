#pragma once

#include <string>
#include <vector>

namespace runsheet {

/// Letters such that two means share one exactly when they are alike, whatever the pattern of likeness. The means
/// come from highest to lowest, and the first gets "a". After z comes A; past Z the letters are a2, b2, ... and are
/// separated by spaces.
std::vector<std::string> letters_for(const std::vector<std::vector<char>>& alike);

}  // namespace runsheet
