#pragma once

#include "runsheet/infer/factorial/effects.hpp"
#include "runsheet/infer/overview.hpp"
#include "runsheet/teach/exercises/mistakes.hpp"
#include "runsheet/teach/exercises/simulation.hpp"

namespace runsheet {

struct KeyMean {
  TermName term;
  std::string level;
  std::optional<double> mean;
  std::optional<double> se;
};

/// One student's data, and the answers that follow from them as they are handed out: on the planted scale, and with a
/// planted bad value set aside.
struct StudentKey {
  std::string name;
  StudentData data;
  std::string seal;  ///< From which practice and marking find the model of these answers.
  Overview overview;
  std::vector<KeyMean> means;  ///< Of the main effects.
  Effects effects;
  std::vector<MistakenAnova> mistakes;
  std::optional<GroupTest> t_test;  ///< For two groups: two-sided, and against 0.
};

/// How a term's test turns out across the class.
struct TermOutlook {
  TermName term;
  std::optional<int> found;  ///< The students whose test is significant; empty when none has a test.
  std::optional<double> power;
};

struct ClassSet {
  Table layout;
  Model model;  ///< As a student is told it, with no trace of what was planted.
  std::vector<StudentKey> students;
  std::vector<TermOutlook> outlook;
  std::optional<int> noticed;  ///< The students in whose data the checks point to what was planted.
  Messages notes;
};

/// The names must differ. Tests are at the 5% level.
ClassSet make_class_set(const Table& table, const Model& model, const Truth& truth,
                        const std::vector<std::string>& names);

}  // namespace runsheet
