// Seeded mutation fuzzing. RUNSHEET_FUZZ=N multiplies the rounds; run that under the sanitizers.
#include <gtest/gtest.h>

#include <algorithm>
#include <cstdlib>
#include <set>

#include "read/grids.hpp"
#include "runsheet/core/error.hpp"
#include "runsheet/core/random.hpp"
#include "runsheet/model/formula.hpp"
#include "runsheet/model/frame.hpp"
#include "runsheet/recognize/naming/describe.hpp"
#include "runsheet/recognize/recognize.hpp"

namespace runsheet {
namespace {

using Texts = std::vector<std::string>;

int rounds(int usual) {
  const char* times = std::getenv("RUNSHEET_FUZZ");
  return usual * (times ? static_cast<int>(std::strtol(times, nullptr, 10)) : 1);
}

const std::string& any_of(const Texts& texts, Random& random) {
  return texts[random.below(static_cast<int>(texts.size()))];
}

std::string mutated(const Texts& seeds, const Texts& tokens, Random& random) {
  std::string result = any_of(seeds, random);
  for (int edits = 1 + random.below(6); edits > 0; --edits) {
    const int at = random.below(static_cast<int>(result.size()) + 1);
    const int length = random.below(random.below(2) ? 4 : 30);
    const std::string& other = any_of(seeds, random);
    switch (random.below(6)) {
      case 0:
        result.erase(at, length);
        break;
      case 1:
        result.insert(at, result.substr(at, length));
        break;
      case 2:
        result.insert(at, 1, static_cast<char>(random.below(256)));
        break;
      case 3:
        result.insert(at, other.substr(random.below(static_cast<int>(other.size())), length));
        break;
      default:
        result.replace(at, length % 3, any_of(tokens, random));
    }
  }
  return result;
}

const Texts tables{
    "Block|Variety|Yield\n1|a|5.1\n1|b|6,2\n2|A|NA\n2|b|1,234\n3|a|9O.6\n3|b|7 kg",
    ("Table 1. "
     "Yields\n|Batch\nPressure|1|2|3|Total\n85|90.3|89.2|98.2|277.7\n87|92.5|89.5|90.6|272.6\nMean|91.4|89.4|94.4|"
     "\nNote: x"),
    "Car \\ Driver|1|2|3\nI|A=24|B=20|C=19\nII|B=17|C=24|A=30\nIII|C=18|A=38|B=26",
    "Block I|||Block II\nnk 291|k 398||n 407|(1) 324\n(1) 101|n 265||k 89|nk 449",
    "Rep|Whole plot|Water|Seed|Yield\n1|1|dry|x|5\n|||y|6\n|2|wet|x|7\n|||y|9\n2|1|wet|x|4\n|||y|8\n|2|dry|x|3\n|||y|2",
    ("||Factor 1|Factor 2|Response "
     "1\nStd|Run|A:Heat|B:Time|Yield\n||C|min|%\n1|3|-1|-1|5\n2|1|1|-1|6\n3|4|-1|1|8\n4|2|1|1|7\n5|5|0|0|9\n6|6|0|0|3"),
    "A|B|C|y\n-|-|+|1\n+|-|-|2\n-|+|-|4\n+|+|+|3\n-|-|+|7\n+|-|-|5",
    ("Subject|Group|Day|Sample|Score\n1|a|1|1|5\n1|a|2|1|6\n2|b|1|1|7\n2|b|2|1|4\n3|a|1|2|8\n3|a|2|2|2\n4|b|1|2|1\n4|b|"
     "2|2|9"),
    ("Site|Row|Column|Entry|Yield\n1|1|1|1|5\n1|1|2|2|6\n1|2|1|3|7\n1|2|2|1|8\n2|1|1|2|4\n2|1|2|3|9\n2|2|1|1|3\n2|2|2|"
     "2|"
     "2"),
    "Block 1\nMix|Yield\na|5\nb|6\nBlock 2\nMix|Yield\na|7\nb|8",
    "|Heat\nSteel|15|70\nx|130, 155|34, 40\ny|150, 188|136, 122",
    "5.1|6.2|7.3\n5.5|6.9|7.1\n5.2|6.1|7.7",
    "1\n2\n3\n4\n5\n6\n7\n8",
    "A|B\n24|20\nB|A\n17|23",
    ("Diet|Weight wk1|Feed wk1|Weight wk2|Feed "
     "wk2|Gain|Notes\na|20|1|24|2|4|\na|21|2|26|3|5|ill\nb|19|1|22|2|3|\nb|23|3|29|4|6|"),
    "Block|Mix|1 May|15 May|Ti\n1|a|2.5|4.1|6.6\n1|b|3.5|5.2|8.7\n2|a|2.1|4.4|6.5\n2|b|3.9|5.0|8.9\nBj||12.0|18.7|30.7",
    "Plot|Mix|trait|value|unit\n1|a|height|91|cm\n1|a|yield|5.1|t\n2|b|height|88|cm\n2|b|yield|5.6|t\n3|a|yield|5|t",
    "Diet|n|Weight (mean ± SE)\na|12|31.4 ± 1.1\nb|9|35.9 ± 1.5\nc|14|30.2 ± 0.9",
    "|a|b|c\nn|12|9|14\nMean|31.4|35.9|30.2\nSD|3.8|4.4|3.5",
    "Heat|Line|y\nSetting|Code|Result\n160|10|5\n180|010|6\n160|20|9999\n177|10|7\n160|010|8\n180|20|6",
};

const Texts table_tokens{
    "|",     "||",   "\n", "\n\n", " ",     ",",    ".",     "-",       "−",      "+",     "%",
    "=",     "(",    ")",  "\"",   "\\",    "`",    "0",     "1",       "2",      "1e999", "1e-320",
    "1,000", "-999", "NA", "*",    "Total", "Mean", "Block", "Block 2", "Rep",    "plot",  "y1",
    "Row",   "(1)",  "ab", "N1P2", "II",    "#",    "\xc3",  "α",       "\u00a0", ":",     "99999999999999999999"};

/// Either refuses, or gives a rectangular table with distinct names in which every remark points at real cells.
void check_reading(const TidyTable& read) {
  const std::vector<std::string> names = column_names(read.table);
  ASSERT_EQ(std::set(names.begin(), names.end()).size(), names.size());
  ASSERT_FALSE(has(names, ""));
  for (const Column& column : read.table.columns) ASSERT_EQ(column.cells.size(), row_count(read.table));
  for (const CellProblem& problem : read.remarks.problems) {
    for (const int row : problem.rows) ASSERT_LT(row, row_count(read.table));
  }
}

void answer_at_random(const std::vector<Guess>& guesses, Answers& answers, Random& random) {
  for (const Guess& guess : guesses) {
    if (guess.choices.empty()) continue;
    ASSERT_NE(std::ranges::find(guess.choices, guess.chosen, &GuessChoice::answer), guess.choices.end()) << guess.key;
    if (random.below(3) == 0)
      answers[guess.key] = guess.choices[random.below(static_cast<int>(guess.choices.size()))].answer;
  }
}

/// The formulas that recognition writes always parse, and name only columns of the table.
void check_recognition(const Table& table, Random& random) {
  DesignHints hints;
  const Texts roles{"response", "treatment", "slope", "block", "covariate", "label"};
  if (random.below(2)) hints.answers["role:" + any_of(column_names(table), random)] = any_of(roles, random);
  const Recognition first = recognize(table, hints);
  answer_at_random(first.questions, hints.answers, random);
  answer_at_random(first.assumptions, hints.answers, random);
  const Model model = recognize(table, hints).model;
  for (const std::string& formula : {model.treatments, model.blocks}) {
    ASSERT_NO_THROW(for (const std::string& name : formula_columns(parse_formula(formula))) column_named(table, name))
        << formula;
  }
  name_design(table, model);
}

TEST(Fuzz, TheReaderAndTheRecogniserRefuseOrGiveASoundResult) {
  Random random(1);
  int named = 0;
  const int count = rounds(600);
  for (int round = 0; round < count && !HasFailure(); ++round) {
    const std::string lines = mutated(tables, table_tokens, random);
    SCOPED_TRACE(lines);
    try {
      const auto origin = static_cast<CellOrigin>(random.below(3));
      const TidyTable first = read_grid(grid_of(lines), origin);
      check_reading(first);
      Answers answers;
      for (const auto* guesses : {&first.remarks.assumptions, &first.remarks.repairs, &first.remarks.questions}) {
        answer_at_random(*guesses, answers, random);
      }
      const TidyTable second = read_grid(grid_of(lines), origin, answers);
      check_reading(second);
      ASSERT_EQ(row_count(tidy_cells(second.table).table), row_count(second.table));
      check_recognition(first.table, random);
      ++named;
    } catch (const Error& error) {
      ASSERT_STRNE(error.what(), "");
    }
  }
  EXPECT_GT(named, count / 3);
}

TEST(Fuzz, AFormulaIsRefusedOrSurvivesBeingWrittenOut) {
  const Texts seeds{"A*B*C-A:B:C", "(A+B+C+D)^2+I(A^2)", "rep/(row*column)", "`dose (mg)`*x/y", "1", "a:b/c-(a+b)^3"};
  const Texts tokens{"+",  "-", "*", ":", "/", "^", "^2", "^99999999999", "(", ")", "((((", "I(", "`",
                     "\\", "1", "0", " ", "A", "é", "~"};
  Random random(2);
  int parsed = 0;
  const int count = rounds(10'000);
  for (int round = 0; round < count && !HasFailure(); ++round) {
    const std::string source = mutated(seeds, tokens, random);
    Formula formula;
    try {
      formula = parse_formula(source);
    } catch (const Error&) {
      continue;
    }
    ++parsed;
    Texts terms;
    for (const std::vector<int>& term : formula.terms) terms.push_back(term_formula(formula, term));
    if (terms.size() > 100) continue;
    ASSERT_EQ(parse_formula(join(terms, "+")).terms.size(), terms.size()) << source;
  }
  EXPECT_GT(parsed, count / 20);
}

}  // namespace
}  // namespace runsheet
