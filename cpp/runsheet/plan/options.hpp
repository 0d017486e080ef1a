#pragma once

#include <map>
#include <string>
#include <string_view>
#include <vector>

#include "runsheet/plan/plan.hpp"

namespace runsheet {

/// How an option is written as text.
enum class OptionKind {
  count,        ///< A whole number.
  number,       ///< Any number.
  flag,         ///< "true" or "false".
  choice,       ///< The value of one of the choices.
  text,         ///< Anything; the family reads it.
  entries,      ///< One factor: "12", a list split by lines or commas, or "Dose (mg)=0,5,10".
  factors,      ///< Numbers of levels, "2,2,3"; or "Heat (°C)=150,180; Catalyst=A,B; Speed=3".
  factor_list,  ///< A number of factors, "7"; or names, with or without levels: "Heat=150,180; Speed; Time".
};

struct OptionChoice {
  std::string value;
  Message label;
};

/// One field of the page's form, and one flag of the command.
struct PlanOption {
  std::string name;  ///< The flag, without its dashes: "block-size".
  OptionKind kind = OptionKind::count;
  Message label;
  Message help;
  std::string initial;  ///< The default, as text; "" for an option that may be left out.
  double least = 1;     ///< The range of a count or a number.
  double most = 100'000;
  std::vector<OptionChoice> choices;
  bool rare = false;          ///< Folded away in the form.
  bool after_search = false;  ///< It has no bearing on a search, so changing it keeps what was found.
};

/// A family's options as they were given, over their defaults. Reading one refuses a value that is not of its kind.
class Options {
 public:
  /// `factors` gives options of the three factor kinds ready split, and goes before their text. Refuses unknown names.
  Options(std::vector<PlanOption> declared, std::map<std::string, std::string> values,
          std::map<std::string, std::vector<PlanFactor>> factors = {});

  /// False for an option that has no default and was left out.
  bool has(const std::string& name) const;

  /// What a refusal calls the option.
  const Message& label(const std::string& name) const;

  int count(const std::string& name) const;
  double number(const std::string& name) const;
  bool flag(const std::string& name) const;
  std::string choice(const std::string& name) const;
  std::string text(const std::string& name) const;

  /// Has as many levels as the range of the option allows. Counted levels are 1, 2, ...
  PlanFactor entries(const std::string& name, const std::string& unnamed = "treatment") const;

  /// Unnamed factors are lettered from `first_letter` on. Those of a `factor_list` may have no levels.
  std::vector<PlanFactor> factors(const std::string& name, int first_letter = 0) const;

 private:
  const PlanOption& declared(const std::string& name) const;

  std::vector<PlanOption> declared_;
  std::map<std::string, std::string> values_;
  std::map<std::string, std::vector<PlanFactor>> factors_;
};

/// A to Z without I for 0 to 24, and then F26, F27, ...
std::string factor_letter(int index);

}  // namespace runsheet
