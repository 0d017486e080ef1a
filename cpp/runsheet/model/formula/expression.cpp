#include "runsheet/model/formula/expression.hpp"

#include <algorithm>
#include <cmath>
#include <functional>
#include <numbers>
#include <numeric>
#include <optional>

#include "runsheet/core/error.hpp"
#include "runsheet/core/limits.hpp"
#include "runsheet/core/text.hpp"
#include "runsheet/model/formula/expression_tokens.hpp"
#include "runsheet/model/noise.hpp"
#include "runsheet/table/numbers.hpp"

namespace runsheet {
namespace {

/// A value for each row: none where a cell is empty, and one that is not finite where the arithmetic fails.
using RowValues = std::vector<std::optional<double>>;
using Arguments = const std::vector<double>&;

struct RowFunction {
  std::string_view name;
  double (*of)(Arguments);
  std::size_t most = 1;      ///< Of its arguments.
  bool skips_empty = false;  ///< It makes do with the cells that there are.
};

constexpr std::size_t any_number = 10'000;

double total_of(Arguments x) { return std::accumulate(x.begin(), x.end(), 0.0); }

/// A half goes away from zero, though in binary 2.675 is a shade less than that.
double rounded_to(Arguments x) {
  const double unit = std::pow(10.0, x.size() > 1 ? std::round(x[1]) : 0);
  return std::round(x[0] * unit * (1 + 1e-15)) / unit;
}

const std::vector<RowFunction>& row_functions() {
  static const std::vector<RowFunction> all{
      {"abs", [](Arguments x) { return std::abs(x[0]); }},
      {"sqrt", [](Arguments x) { return std::sqrt(x[0]); }},
      {"exp", [](Arguments x) { return std::exp(x[0]); }},
      {"log", [](Arguments x) { return std::log(x[0]); }},
      {"ln", [](Arguments x) { return std::log(x[0]); }},
      {"log10", [](Arguments x) { return std::log10(x[0]); }},
      {"log2", [](Arguments x) { return std::log2(x[0]); }},
      {"sin", [](Arguments x) { return std::sin(x[0]); }},
      {"cos", [](Arguments x) { return std::cos(x[0]); }},
      {"tan", [](Arguments x) { return std::tan(x[0]); }},
      {"asin", [](Arguments x) { return std::asin(x[0]); }},
      {"acos", [](Arguments x) { return std::acos(x[0]); }},
      {"atan", [](Arguments x) { return std::atan(x[0]); }},
      {"floor", [](Arguments x) { return std::floor(x[0]); }},
      {"ceiling", [](Arguments x) { return std::ceil(x[0]); }},
      {"round", rounded_to, 2},
      {"sum", total_of, any_number},
      {"mean", [](Arguments x) { return total_of(x) / static_cast<double>(x.size()); }, any_number, true},
      {"min", [](Arguments x) { return std::ranges::min(x); }, any_number, true},
      {"max", [](Arguments x) { return std::ranges::max(x); }, any_number, true}};
  return all;
}

RowValues applied(const RowFunction& function, const std::vector<RowValues>& arguments) {
  RowValues result(arguments[0].size());
  std::vector<double> given;
  for (std::size_t row = 0; row < result.size(); ++row) {
    given.clear();
    for (const RowValues& each : arguments) {
      if (each[row]) given.push_back(*each[row]);
    }
    if (given.empty() || (given.size() < arguments.size() && !function.skips_empty)) continue;
    result[row] =
        std::ranges::all_of(given, [](double value) { return std::isfinite(value); }) ? function.of(given) : NAN;
  }
  return result;
}

// Not prose: what is typed.
const std::map<std::string, NoiseSummary> summary_functions{{"sn_larger", NoiseSummary::larger},
                                                            {"sn_smaller", NoiseSummary::smaller},
                                                            {"sn_nominal", NoiseSummary::nominal},
                                                            {"run_mean", NoiseSummary::mean},
                                                            {"log_sd", NoiseSummary::log_sd}};

class Evaluator {
 public:
  Evaluator(std::string_view source, int rows, std::function<RowValues(const std::string&)> column,
            std::function<RowValues(const SummaryFormula&)> summary = {})
      : source_(source),
        tokens_(expression_tokens(source, {})),
        rows_(rows),
        column_(std::move(column)),
        summary_(std::move(summary)) {}

  /// Where the whole of it is one.
  std::optional<SummaryFormula> whole_summary() {
    if (tokens_.empty() || tokens_[0].kind != Kind::function ||
        !summary_functions.contains(lower_case(tokens_[0].text)))
      return {};
    const SummaryFormula formula = summary(tokens_[next_++].text);
    return next_ == tokens_.size() ? std::optional(formula) : std::nullopt;
  }

  RowValues whole() {
    if (tokens_.empty()) throw Error(say("The formula is empty. Type one, such as 100 * grain / biomass."));
    require_decimal_points();
    RowValues values = sum();
    if (next_ < tokens_.size()) refuse_next();
    return values;
  }

 private:
  using Kind = ExpressionToken::Kind;

  /// Where semicolons part the arguments, as in max(x; 0,5), a comma between figures is a decimal mark. So is a raised
  /// dot.
  void require_decimal_points() const {
    const auto is_written = [&](const ExpressionToken& token, std::string_view mark) {
      return token.kind == Kind::sign && source_.substr(token.start).starts_with(mark);
    };
    const bool has_semicolons =
        std::ranges::any_of(tokens_, [&](const ExpressionToken& token) { return is_written(token, ";"); });
    for (std::size_t at = 1; at + 1 < tokens_.size(); ++at) {
      if (tokens_[at - 1].kind != Kind::number || tokens_[at + 1].kind != Kind::number) continue;
      if (has_semicolons && is_written(tokens_[at], ",")) refuse_comma();
      if (!is_written(tokens_[at], "·")) continue;
      throw Error(
          say("The formula \"{formula}\" has a raised dot between numbers. Write decimals with a point, and products "
              "with *.",
              source_));
    }
  }

  bool take(std::string_view sign) {
    const bool is_next = next_ < tokens_.size() && tokens_[next_].kind == Kind::sign && tokens_[next_].text == sign;
    next_ += is_next;
    return is_next;
  }

  [[noreturn]] void refuse_next() const {
    if (next_ == tokens_.size())
      throw Error(say("The formula \"{formula}\" ends too soon. Finish it, and close each bracket.", source_));
    const ExpressionToken& token = tokens_[next_];
    if (token.text == ",") refuse_comma();
    throw Error(
        say("The formula \"{formula}\" cannot be read at \"{place}\". Join columns and numbers with + - * / or ^.",
            source_, source_.substr(token.start)));
  }

  [[noreturn]] void refuse_comma() const {
    throw Error(
        say("The formula \"{formula}\" has a comma too many. Write decimals with a point, as in 0.5*x.", source_));
  }

  static RowValues joined(RowValues left, RowValues right, double (*operation)(Arguments)) {
    return applied({"", operation}, {std::move(left), std::move(right)});
  }

  RowValues sum() {
    RowValues values = product();
    for (bool adds = false; (adds = take("+")) || take("-");)
      values = joined(std::move(values), product(), adds ? total_of : +[](Arguments x) { return x[0] - x[1]; });
    return values;
  }

  RowValues product() {
    RowValues values = signed_power();
    for (bool times = false; (times = take("*")) || take("/");) {
      values = joined(
          std::move(values), signed_power(),
          times ? +[](Arguments x) { return x[0] * x[1]; } : +[](Arguments x) { return x[0] / x[1]; });
    }
    return values;
  }

  /// As in algebra, -x^2 is -(x^2), and a^b^c is a^(b^c).
  RowValues signed_power() {
    limits::require(limits::formula_nesting, ++depth_, say("Work it out in several columns."));
    const bool is_negative = take("-");
    if (!is_negative) take("+");
    RowValues values = operand();
    const auto power = [](Arguments x) { return std::pow(x[0], x[1]); };
    if (take("^2")) values = joined(std::move(values), RowValues(rows_, 2), power);
    if (take("^3")) values = joined(std::move(values), RowValues(rows_, 3), power);
    if (take("^")) values = joined(std::move(values), signed_power(), power);
    --depth_;
    return is_negative ? applied({"", [](Arguments x) { return -x[0]; }}, {std::move(values)}) : values;
  }

  RowValues operand() {
    if (take("(")) {
      RowValues values = sum();
      if (!take(")")) refuse_next();
      return values;
    }
    if (next_ == tokens_.size() || tokens_[next_].kind == Kind::sign) refuse_next();
    const ExpressionToken& token = tokens_[next_++];
    if (token.kind == Kind::column) return column_(token.text);
    if (token.kind == Kind::number) return RowValues(rows_, parse_number(token.text).value_or(NAN));
    if (token.text == "pi") return RowValues(rows_, std::numbers::pi);
    return call(token.text);
  }

  SummaryFormula summary(const std::string& name) {
    const auto require = [&](bool is_there) {
      if (is_there) return;
      throw Error(
          say("The formula \"{formula}\" cannot be read. Write it as {name}(y, by(A, B), over(N)), with the control "
              "factors and the noise factors.",
              source_, name));
    };
    const auto take_name = [&](Kind kind) {
      require(next_ < tokens_.size() && tokens_[next_].kind == kind);
      return tokens_[next_++].text;
    };
    const auto columns_of = [&](std::string_view word) {
      require(take_name(Kind::function) == word && take("("));
      std::vector<std::string> names{take_name(Kind::column)};
      while (take(",")) names.push_back(take_name(Kind::column));
      require(take(")"));
      return names;
    };
    take("(");
    SummaryFormula formula{summary_functions.at(lower_case(name)), take_name(Kind::column)};
    require(take(","));
    formula.by = columns_of("by");
    if (take(",")) formula.over = columns_of("over");
    require(take(")"));
    return formula;
  }

  RowValues call(const std::string& name) {
    if (summary_functions.contains(lower_case(name))) return summary_(summary(name));
    const auto function = std::ranges::find(row_functions(), lower_case(name), &RowFunction::name);
    if (function == row_functions().end()) {
      std::vector<std::string> names;
      for (const RowFunction& each : row_functions()) names.emplace_back(each.name);
      throw Error(say("There is no function \"{name}\". Choose from {names}, or put * before the bracket.", name,
                      and_list(names, names.size())));
    }
    take("(");
    std::vector<RowValues> arguments{sum()};
    while (take(",")) {
      if (arguments.size() == function->most) refuse_comma();
      arguments.push_back(sum());
    }
    if (!take(")")) refuse_next();
    return applied(*function, arguments);
  }

  std::string_view source_;
  std::vector<ExpressionToken> tokens_;
  int rows_;
  std::function<RowValues(const std::string&)> column_;
  std::function<RowValues(const SummaryFormula&)> summary_;
  std::size_t next_ = 0;
  int depth_ = 0;
};

class ColumnComputer {
 public:
  ColumnComputer(const Table& table, const std::map<std::string, std::string>& expressions, const RowsAside& aside)
      : table_(table), expressions_(expressions), aside_(aside) {}

  const RowValues& computed(const std::string& name) {
    if (known_.contains(name)) return known_.at(name);
    if (has(open_, name)) throw Error(say("\"{column}\" would be worked out from itself. Name other columns.", name));
    limits::require(limits::formula_nesting, static_cast<double>(open_.size()), say("Use fewer columns in a chain."));
    open_.push_back(name);
    const auto column = [&](const std::string& own) {
      RowValues values = expressions_.contains(own) ? computed(own) : measured(own);
      for (const int row : aside_.doubted.contains(own) ? aside_.doubted.at(own) : std::vector<int>()) {
        if (row >= 0 && row < values.size()) values[row].reset();
      }
      return values;
    };
    const auto summary = [&](const SummaryFormula& formula) { return summarised(formula); };
    RowValues values = Evaluator(expressions_.at(name), row_count(table_), column, summary).whole();
    open_.pop_back();
    return known_[name] = std::move(values);
  }

  ComputedColumn column(const std::string& name) {
    ComputedColumn made{std::vector<std::string>(row_count(table_))};
    open_.clear();
    try {
      const RowValues& values = computed(name);
      for (int row = 0; row < values.size(); ++row) {
        if (!values[row] || is_blank(row)) continue;
        if (std::abs(*values[row]) < 1e100) {
          made.cells[row] = number_text(*values[row], 12);
        } else {
          made.undefined.push_back(row);
        }
      }
    } catch (const Error& error) {
      made.problem = error.message();
    }
    return made;
  }

 private:
  bool is_blank(int row) const {
    return std::ranges::all_of(table_.columns, [&](const Column& each) {
      return each.cells[row].empty() || expressions_.contains(each.name);
    });
  }

  RowValues summarised(SummaryFormula formula) {
    if (!aside_.apart.empty()) formula.by.push_back(aside_.apart);
    Table table;
    const auto add = [&](const std::string& name) {
      table.columns.push_back(column_named(table_, name));
      if (!expressions_.contains(name)) return;
      for (int row = 0; const std::optional<double> value : computed(name))
        table.columns.back().cells[row++] = value && std::isfinite(*value) ? number_text(*value, 12) : "";
    };
    add(formula.response);
    std::ranges::for_each(formula.by, add);
    std::ranges::for_each(formula.over, add);
    const std::vector<int> aside =
        aside_.rows.contains(formula.response) ? aside_.rows.at(formula.response) : std::vector<int>();
    RowValues values(row_count(table_));
    for (const InnerRun& run : inner_runs(table, formula.response, formula.by, formula.over, aside))
      values[run.rows[0]] = summarise_noise(formula.summary, run.readings);
    return values;
  }

  RowValues measured(const std::string& name) const {
    const Column& column = column_named(table_, name);
    RowValues values;
    bool has_numbers = false;
    bool has_words = false;
    for (const std::string& cell : column.cells) {
      const std::optional<double> value = parse_number(cell);
      has_numbers |= value.has_value();
      has_words |= !value && !cell.empty();
      values.push_back(value || cell.empty() ? value : NAN);
    }
    if (has_words && !has_numbers) throw Error(say("\"{column}\" holds words. Name a column of numbers.", name));
    return values;
  }

  const Table& table_;
  const std::map<std::string, std::string>& expressions_;
  const RowsAside& aside_;
  std::map<std::string, RowValues> known_;
  std::vector<std::string> open_;
};

}  // namespace

std::string summary_expression(const SummaryFormula& formula) {
  const auto listed = [](std::vector<std::string> names) {
    for (std::string& name : names) name = expression_name(name);
    return join(names, ", ");
  };
  const auto function =
      std::ranges::find(summary_functions, formula.summary, [](const auto& each) { return each.second; });
  return text(function->first, "(", listed({formula.response}), ", by(", listed(formula.by), ")",
              formula.over.empty() ? "" : text(", over(", listed(formula.over), ")"), ")");
}

std::optional<SummaryFormula> summary_in(std::string_view expression) {
  return Evaluator(expression, 0, {}).whole_summary();
}

std::map<std::string, ComputedColumn> compute_columns(const Table& table,
                                                      const std::map<std::string, std::string>& expressions,
                                                      const RowsAside& aside) {
  ColumnComputer computer(table, expressions, aside);
  std::map<std::string, ComputedColumn> columns;
  for (const auto& [name, expression] : expressions) columns[name] = computer.column(name);
  return columns;
}

}  // namespace runsheet
