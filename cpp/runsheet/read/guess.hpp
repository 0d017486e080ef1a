#pragma once

#include <map>
#include <string>
#include <vector>

#include "runsheet/core/message.hpp"

namespace runsheet {

/// The user's word on guesses: the answer to each, by its key. An answer that is not among the choices is ignored.
using Answers = std::map<std::string, std::string>;

struct GuessChoice {
  std::string answer;
  Message label;  ///< What is done, as a sentence without its full stop.
};

/// Something seen in the data, and what was made of it. With no choices it is only a statement.
struct Guess {
  std::string key;
  Message message;  ///< True whichever choice is taken.
  std::vector<GuessChoice> choices;
  std::string chosen;  ///< The user's answer, or else the likelier.
  bool answered = false;
};

/// What the cells of some rows should sum to, by a total or a mean in the table's margin.
struct StatedTotal {
  std::vector<int> rows;
  double sum = 0;
  double tolerance = 0;
};

/// Cells that a person must look at. They are left as they were typed.
struct CellProblem {
  Message message;        ///< It does not say where a column's cells are: the page names a row, and the command a line.
  std::string column;     ///< Empty for a fault of the source as a whole.
  std::vector<int> rows;  ///< Of the tidy table, from 0.
  std::string suggestion;           ///< What the cells most likely should be, or "".
  std::vector<StatedTotal> totals;  ///< Those that the last column fails. The problem stands until it meets them all.
  int line = 0;                     ///< Of the first cell in the file, from 1; 0 when there is no file.
};

/// How far the data settle a guess, and so how loudly it is reported.
enum class Doubt { assumption, repair, question };

struct Remarks {
  std::vector<Guess> assumptions;  ///< The ordinary reading: not worth a word, but open to change.
  std::vector<Guess> repairs;
  std::vector<Guess> questions;
  std::vector<CellProblem> problems;
};

/// Takes the user's answers, and keeps the remarks that are made along the way.
struct Dialogue {
  Answers answers;
  Remarks remarks;

  /// Records the guess, whose `chosen` is the likelier choice, and gives the answer to act on.
  std::string settle(Doubt doubt, Guess guess) {
    const auto given = answers.find(guess.key);
    for (const GuessChoice& choice : guess.choices) {
      if (given == answers.end() || given->second != choice.answer) continue;
      guess.chosen = choice.answer;
      guess.answered = true;
    }
    const bool is_plain = doubt == Doubt::assumption && !guess.answered;
    auto& list = is_plain ? remarks.assumptions : doubt == Doubt::question ? remarks.questions : remarks.repairs;
    return list.emplace_back(std::move(guess)).chosen;
  }

  /// True for a column that the user asks for by name, by a role or by the key "keep:NAME". It must stay a column.
  bool is_named(const std::string& column) const {
    return answers.contains("keep:" + column) || answers.contains("role:" + column);
  }

  void report(Message repair) { remarks.repairs.push_back({.message = std::move(repair)}); }
};

}  // namespace runsheet
