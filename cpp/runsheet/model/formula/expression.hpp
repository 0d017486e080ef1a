#pragma once

#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "runsheet/core/message.hpp"
#include "runsheet/model/noise.hpp"
#include "runsheet/table/table.hpp"

/// Columns that are worked out from others, row by row: 100 * grain / biomass. An expression takes + - * / ^,
/// parentheses, numbers with a decimal point, pi, the functions that docs/traits.md lists, and columns, with backticks
/// around odd names.
namespace runsheet {

struct Expression {
  std::string text;
  std::vector<std::string> columns;  ///< Those that it names, each once.
};

/// As it was typed, but with the new names of `renamed`, and with backticks wherever a name needs them. Until then a
/// column among `known` needs none. It need not be a whole expression.
Expression spell_expression(std::string_view typed, const std::vector<std::string>& known,
                            const std::map<std::string, std::string>& renamed = {});

/// sn_larger(y, by(A, B), over(N)) and its kin. The result stands in the first row of each run of the columns in `by`.
struct SummaryFormula {
  NoiseSummary summary = NoiseSummary::mean;
  std::string response;
  std::vector<std::string> by;
  std::vector<std::string> over;
};

std::string summary_expression(const SummaryFormula& formula);
/// Empty for an expression that is anything else.
std::optional<SummaryFormula> summary_in(std::string_view expression);

struct RowsAside {
  std::map<std::string, std::vector<int>> rows;  ///< By column, those that a summary of several rows leaves out.
  std::string apart;                             ///< A column that joins a summary's `by`, or "".
  /// By column, the rows whose own value is in doubt. Every formula takes those cells as empty.
  std::map<std::string, std::vector<int>> doubted;
};

struct ComputedColumn {
  std::vector<std::string> cells;  ///< To twelve digits. A cell is empty where one that it needs is.
  std::vector<int> undefined;      ///< The rows that have all their numbers but no result, as after dividing by 0.
  Message problem;                 ///< Why it cannot be worked out at all. Every cell is then empty.
};

/// By name, each with its expression, which may name the others. Their own cells in the table are not read.
std::map<std::string, ComputedColumn> compute_columns(const Table& table,
                                                      const std::map<std::string, std::string>& expressions,
                                                      const RowsAside& aside = {});

}  // namespace runsheet
