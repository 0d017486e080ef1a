#pragma once

#include <optional>
#include <string>
#include <vector>

namespace runsheet {

/// A number as it was typed, which knows the place of its last digit.
struct TypedNumber {
  double value = 0;
  double step = 1;
};

/// What a student wrote for one figure: a value, or one or two bounds on it. All are empty when it cannot be read.
struct TypedEntry {
  /// A mark before three digits may be the decimal mark or may group thousands, and then there are two.
  std::vector<TypedNumber> readings;
  std::optional<double> above;
  std::optional<double> below;
};

/// Reads figures as people write them and as tables print them: "F = 8,11", "1 234.5", "2.1×10^-5", "5%", "p<0.001",
/// "0.1 > P > 0.05" and "0.05–0.1".
TypedEntry read_entry(const std::string& typed);

}  // namespace runsheet
