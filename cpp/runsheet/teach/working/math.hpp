#pragma once

#include <concepts>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "runsheet/teach/working/working.hpp"

namespace runsheet::working {

/// An expression that has a value, and can be written in symbols or with the numbers put in. A line and its result
/// come from the same expression, so they cannot disagree.
class Math {
 public:
  struct Node;

  Math();
  Math(const Message& words);
  Math(int whole);
  Math(double) = delete;
  explicit Math(std::shared_ptr<const Node> node);
  Math(const Math& other);
  Math& operator=(const Math& other);
  ~Math();

  double value() const;
  const Node& node() const { return *node_; }

 private:
  std::shared_ptr<const Node> node_;
};

/// A message whose values are put in as notation, wherever `notation` has one for them.
Math with_notation(const Message& words, const std::vector<const Math*>& notation);

inline Message plain_value(const Math& /*value*/) { return {}; }
Message plain_value(const auto& value) { return detail::as_value(value); }
inline const Math* notation_value(const Math& value) { return &value; }
const Math* notation_value(const auto& /*value*/) { return nullptr; }

using runsheet::say;

/// A message with symbols, formulas or explained numbers among its values.
template <typename... Values>
  requires(std::same_as<Values, Math> || ...)
Math say(detail::Template<sizeof...(Values)> english, const Values&... values) {
  std::array<Message, sizeof...(Values)> plain{plain_value(values)...};
  return with_notation(detail::filled(english.key, plain), {notation_value(values)...});
}

/// How a kind of quantity is shown.
struct Look {
  int decimals = 0;    ///< Or up to two more, or any fewer, where that is exact.
  bool fixed = false;  ///< Always just so many.
  double noise = 0;    ///< Anything smaller is rounding error, and is 0.
};

/// Sums of doubles can be trusted to so many digits, and no number is shown with more.
inline constexpr int trusted_digits = 13;

int decimals_shown(double value, const Look& look);

/// Rows of the table, from 0.
struct Sources {
  std::vector<int> added;
  std::vector<int> subtracted;
};

Math number(double value, const Look& look, const char* explain = "", Sources sources = {});

/// A number of plots, a divisor or a df, which weights may make fractional.
Math counted(double value, const char* explain = "");

/// Degrees of freedom, which may be infinite.
Math counted_df(double df);

Math symbol(const std::string& letters);
Math symbol(const std::string& letters, const Math& index);
Math indexed(const Math& base, const Math& index);
Math user_name(const std::string& name);
Math user_name(const Message& label);

/// The sum of squares, the mean square and the degrees of freedom of a source.
Math ss_of(const Math& source);
Math ms_of(const Math& source);
Math df_of(const Math& source);

/// The number of a line, a group or a round.
Math serial(int place);

/// Side by side, with no value.
Math row(const std::vector<Math>& parts);

/// A sigma before an expression in symbols.
Math sum_of(const Math& term);

/// `symbols` in the general formula, and `numbers` when the numbers are put in.
Math named(const Math& symbols, const Math& numbers);

Math operator+(const Math& a, const Math& b);
Math operator-(const Math& a, const Math& b);
Math operator*(const Math& a, const Math& b);
Math operator/(const Math& a, const Math& b);
Math squared(const Math& base);
Math raised(const Math& base, int power);
Math root(const Math& of);

/// term(0) + term(1) + ..., with the middle left out when there are many. Given its value, only the terms that are
/// shown are made.
Math series(int terms, const std::function<Math(int)>& term, std::optional<double> value = {});

/// `from` less each of the others, which are gathered in brackets when there are many.
Math less(const Math& from, const std::vector<Math>& others);

Notation in_numbers(const Math& math);

/// name = formula in symbols = the numbers put in = its terms worked out = result, less the forms that add nothing.
Notation equation(const Math& name, const Math& formula, const Math& result, const Look& look);

}  // namespace runsheet::working
