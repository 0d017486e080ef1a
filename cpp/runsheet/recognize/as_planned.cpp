#include "runsheet/recognize/as_planned.hpp"

#include <algorithm>
#include <map>

#include "runsheet/core/error.hpp"
#include "runsheet/core/text.hpp"
#include "runsheet/fit/strata.hpp"
#include "runsheet/model/formula.hpp"
#include "runsheet/recognize/roles/rivals.hpp"

namespace runsheet {
namespace {

using PlannedRoles = std::map<std::string, Role>;

PlannedRoles roles_in_plan(const Model& model) {
  PlannedRoles roles;
  for (const std::string& name : formula_columns(parse_formula(model.treatments))) roles[name] = Role::treatment;
  for (const std::string& name : formula_columns(parse_formula(model.blocks))) roles[name] = Role::block;
  for (const auto* slopes : {&model.numeric, &model.mixture}) {
    for (const std::string& name : *slopes) roles[name] = Role::slope;
  }
  return roles;
}

bool is_in_formulas(Role role) { return role == Role::treatment || role == Role::slope || role == Role::block; }

/// What a model can test, before there are any results.
struct PlannedTests {
  std::vector<std::string> terms;  ///< Each with its df and that of its error.
  std::vector<int> strata;         ///< The df of each.
  bool has_error = false;
};

PlannedTests tests_of(const Table& runs, Model model) {
  model.response.clear();
  const Anova anova = Strata(make_frame(runs, model)).anova(SumsOfSquares::sequential);
  PlannedTests tests;
  for (const StratumTotal& stratum : anova.strata) {
    tests.strata.push_back(stratum.df);
    tests.has_error = tests.has_error || stratum.error_df > 0;
    for (const AnovaRow& row : anova.rows) {
      if (row.df == 0 || stratum.name != row.stratum || row.term == residual_term) continue;
      std::vector<Atom> atoms = row.term.atoms();
      std::ranges::sort(atoms);
      tests.terms.push_back(text(term_formula(atoms), ' ', row.df, ' ', stratum.error_df));
    }
  }
  std::ranges::sort(tests.terms);
  std::ranges::sort(tests.strata);
  return tests;
}

bool is_recognised(Table runs, const Model& planned) try {
  std::string response = "y";
  while (find_column(runs, response)) response += '_';
  runs.columns.push_back({response, std::vector<std::string>(row_count(runs))});
  const Model found = recognize(runs, {.response = response}).model;
  const auto lists = [](const Model& model) {
    return std::tie(model.covariates, model.mixture, model.noise, model.repeated);
  };
  // Whether sites stand for others is a choice that no plan makes.
  if (lists(found) != lists(planned) || (!planned.random.empty() && found.random != planned.random) ||
      roles_in_plan(found) != roles_in_plan(planned))
    return false;
  if (found.treatments == planned.treatments && found.blocks == planned.blocks) return true;
  const PlannedTests meant = tests_of(runs, planned);
  const PlannedTests made = tests_of(runs, found);
  // An unreplicated factorial tests nothing until its highest interactions are taken as error.
  return meant.strata == made.strata && (meant.terms == made.terms || (!meant.has_error && made.has_error));
} catch (const Error&) {
  return false;
}

/// Empty where the plan can be followed.
Message objection_to(const Table& table, const Column& column, const PlannedRoles& roles, const DesignHints& hints) {
  for (const auto& [name, role] : roles) {
    if (find_column(table, name)) continue;
    return say(
        "The plan in column \"{column}\" is not used, since no column is called \"{name}\". Give that column its name "
        "back.",
        column.name, name);
  }
  for (const Column& other : table.columns) {
    const auto answer = hints.answers.find("role:" + other.name);
    const std::optional<Role> given = other.name == hints.response    ? Role::response
                                      : answer == hints.answers.end() ? std::nullopt
                                                                      : role_called(answer->second);
    const auto planned = roles.find(other.name);
    if (!given || (planned == roles.end() ? !is_in_formulas(*given) : planned->second == *given)) continue;
    return say("The plan in column \"{column}\" is not used, since \"{name}\" has been given another role.",
               column.name, other.name);
  }
  return {};
}

/// The plan's own columns are held to their roles, so that none is taken for a result.
Recognition with_plan_followed(const PlannedModel& planned, const PlannedRoles& roles, DesignHints hints,
                               const std::function<Recognition(const DesignHints&)>& from_runs) {
  const Answers said = hints.answers;
  for (const auto& [name, role] : roles) hints.answers["role:" + name] = role_word(role);
  const Recognition found = from_runs(hints);
  Recognition followed{.roles = found.roles, .model = planned.model, .planned_kind = planned.kind};
  followed.model.response = found.model.response;
  followed.model.excluded = hints.excluded;
  for (ColumnRole& column : followed.roles) {
    column.given = column.given && said.contains("role:" + column.name);
    if (roles.contains(column.name)) {
      column.role = roles.at(column.name);
      followed.reasons.push_back({column.name, say("The plan gives it this role."), 9});
    } else if (column.role == Role::covariate) {
      followed.model.covariates.push_back(column.name);
    }
  }
  return followed;
}

}  // namespace

std::optional<Column> needed_plan_column(const Table& runs, const PlannedModel& planned) {
  // Its effects are weights, which no model says.
  if (planned.kind != "weighing" && is_recognised(runs, planned.model)) return {};
  return plan_column(planned, row_count(runs));
}

Recognition as_planned(const Table& table, const Column& column, DesignHints hints,
                       const std::function<Recognition(const DesignHints&)>& from_runs) {
  const bool is_labelled = !hints.answers.emplace("role:" + column.name, role_word(Role::label)).second;
  const auto unprompted = [&](Recognition found) {
    std::ranges::find(found.roles, column.name, &ColumnRole::name)->given = is_labelled;
    return found;
  };
  const std::optional<PlannedModel> planned = read_plan_column(column);
  const PlannedRoles roles = planned ? roles_in_plan(planned->model) : PlannedRoles{};
  const Message objection =
      planned ? objection_to(table, column, roles, hints)
              : say("The plan in column \"{column}\" is not used, since its text has been changed or differs between "
                    "rows. Copy it again from the run sheet.",
                    column.name);
  if (!objection.empty()) {
    Recognition found = unprompted(from_runs(hints));
    found.questions.insert(found.questions.begin(), {.message = objection});
    return found;
  }
  Recognition followed = unprompted(with_plan_followed(*planned, roles, hints, from_runs));
  // A column that was added since, such as the day on which each run was made, may belong in the model.
  bool has_more = false;
  for (ColumnRole& other : followed.roles) {
    if (roles.contains(other.name) || !is_in_formulas(other.role)) continue;
    other.role = Role::label;
    has_more = true;
  }
  Dialogue dialogue{hints.answers};
  const Guess guess{"plan",
                    say("Column \"{column}\" holds the model of the plan. Should it be followed?", column.name),
                    {{"yes", say("Yes, analyse the runs as they were planned")},
                     {"no", say("No, find the design from the other columns")}},
                    "yes"};
  const bool is_followed = dialogue.settle(has_more ? Doubt::question : Doubt::assumption, guess) == "yes";
  Recognition found = is_followed ? followed : unprompted(from_runs(hints));
  if (is_followed && has_more) {
    found.alternatives.push_back(
        {from_runs(hints).model, say("{question} {answer}.", guess.message, guess.choices[1].label), guess.key, "no"});
  }
  const auto& [assumptions, answered, questions, problems] = dialogue.remarks;
  found.questions.insert(found.questions.begin(), questions.begin(), questions.end());
  for (const auto* guesses : {&assumptions, &answered})
    found.assumptions.insert(found.assumptions.begin(), guesses->begin(), guesses->end());
  return found;
}

}  // namespace runsheet
