#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace runsheet {

struct ExpressionToken {
  enum class Kind { number, column, function, sign };

  Kind kind = Kind::sign;
  std::string text;  ///< A column's name has no backticks, and a sign is in ASCII.
  std::size_t start = 0;
  std::size_t end = 0;
};

/// A column's name as it must be written in an expression.
std::string expression_name(const std::string& column);

/// The longest of the `known` names that fits is taken whole, whatever is in it. Refuses a backtick that is not closed.
std::vector<ExpressionToken> expression_tokens(std::string_view source, const std::vector<std::string>& known);

}  // namespace runsheet
