#pragma once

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
  Math(const char* words);
  Math(const std::string& words);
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

Math symbol(const std::string& letters);
Math symbol(const std::string& letters, const Math& index);
Math user_name(const std::string& name);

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
