#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

/// All that a C++ program may rely on. What cannot be done throws a std::runtime_error, whose message gives the place,
/// the cause and the cure.
namespace runsheet::api {

/// Numbers have a decimal point, and a missing value is empty.
struct Column {
  std::string name;
  std::vector<std::string> cells;
};

struct Model {
  std::string response;              ///< Empty to have it found.
  std::string treatments;            ///< A formula, such as "variety*nitrogen". Empty to have the design recognised.
  std::string blocks;                ///< A formula, such as "block/plot". It needs `treatments`, as does `numeric`.
  std::vector<std::string> numeric;  ///< Columns fitted as slopes.
};

enum class SumsOfSquares { sequential, adjusted, type3 };
enum class Method { automatic, anova, reml };

struct AnalyzeOptions {
  Model model;
  SumsOfSquares ss = SumsOfSquares::adjusted;
  Method method = Method::automatic;
};

struct AnovaRow {
  std::string stratum;  ///< The lowest is "units".
  std::string term;     ///< An interaction is "A:B", and a stratum's error is "residual".
  int df = 0;
  std::optional<double> ss;
  std::optional<double> ms;
  std::optional<double> f;
  std::optional<double> p;
  std::optional<double> efficiency;
};

struct Mean {
  std::string term;
  std::vector<std::string> levels;
  std::optional<double> mean;  ///< Adjusted; empty when it cannot be estimated.
  std::optional<double> se;
  std::string letters;  ///< By Tukey's test at 5%.
};

struct Variance {
  std::string term;
  double variance = 0;
};

struct Analysis {
  Model model;  ///< As it was fitted.
  std::vector<AnovaRow> anova;
  std::vector<Mean> means;          ///< For main effects and the strongest two-factor interactions.
  std::vector<Variance> variances;  ///< Under REML.
  std::vector<std::string> notes;   ///< On what was guessed, and on aliased or confounded terms.
};

Analysis analyze(const std::vector<Column>& columns, const AnalyzeOptions& options = {});

struct Plan {
  std::string name;
  std::vector<Column> runs;  ///< In the order of running.
  Model model;
  std::vector<std::string> notes;
};

/// The kinds and options are those of `runsheet plan`: plan("latin", {{"treatments", "5"}}, 7).
Plan plan(const std::string& kind, const std::map<std::string, std::string>& options, int seed);

}  // namespace runsheet::api
