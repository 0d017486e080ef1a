#pragma once

#include <string_view>

/// Codes that look like numbers. Lines 10 and 010, or 1.1 and 1.10, are two lines, though as numbers they are equal.
namespace runsheet {

/// 10 for 010. Any label that is not all digits is given as it is.
std::string_view without_leading_zeros(std::string_view label);

/// 1.1 for 1.10. Any other label, such as 1.0 or -1.10, is given as it is.
std::string_view without_trailing_zeros(std::string_view label);

/// The two whole numbers of a code such as 3.12, the twelfth of the third family.
struct CodeParts {
  int family = 0;
  int member = 0;  ///< 0 for a label that has no point.
};

/// The family is negative for a label that is no such code: 0.5, 1.05, 2.0 or -1.5.
CodeParts code_parts(std::string_view label);

}  // namespace runsheet
