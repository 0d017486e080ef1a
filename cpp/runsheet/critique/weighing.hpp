#pragma once

#include <vector>

#include "runsheet/critique/check.hpp"

/// One fault makes several checks pass: a slip imitates a wrong scale, and a lacking term a stratum. Each check's own
/// test says whether there is anything to explain, and the weighing says which explanation is told.
namespace runsheet {

/// The part of the false warnings that a check may use.
enum class Allowance { bad_run, shared, none };

/// What is told of a finding that was made after another had changed the fit. One about single values is told as it
/// was found, and says what it has allowed for.
enum class Sequel {
  retold,    ///< With the figures of the user's own fit, or with none.
  if_plain,  ///< It speaks for a term, so unless it has a gist it is told only if the user's own fit shows it too.
};

/// The table that has a P value for a finding's one term.
enum class Tabled { nowhere, in_model, in_cure };

struct Check {
  Message name;
  Verdict (*examine)(Subject&);
  Allowance allowance = Allowance::shared;
  Sequel sequel = Sequel::retold;
  Tabled tabled = Tabled::nowhere;
  int turns = 1;  ///< How many times it may be the likeliest.
  Feature needs = Feature::strata;
};

/// A finding, and what its fit had already allowed for.
struct Found {
  const Check* check = nullptr;
  Finding finding;
  Scale scale;
  std::vector<int> doubted;  ///< Rows whose values were replaced, corrected or exchanged.
  bool follows_terms = false;
  Message rivals;          ///< A sentence on other causes that are about as likely.
  bool is_masked = false;  ///< The user's own fit does not show it.
};

Found found_in(const Subject& before, const Check& check, Finding finding);

struct Weighing {
  std::vector<Verdict> at_first;  ///< Of each check, before anything was allowed for.
  std::vector<Found> found;
};

/// Takes the explanation of least cost among those that pass their tests, allows for it in the subject, and repeats.
/// In a small experiment each rival is first followed to its end, since a slip and a scale may both be at fault.
Weighing weigh(Subject& subject, const std::vector<Check>& rivals);

}  // namespace runsheet
