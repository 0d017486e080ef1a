#include "runsheet/recognize/naming/left_out.hpp"

#include "runsheet/core/text.hpp"
#include "runsheet/model/formula.hpp"
#include "runsheet/recognize/survey.hpp"

namespace runsheet {

std::vector<std::string> factors_left_out(const Table& table, const Model& model,
                                          const std::vector<std::string>& unused) {
  if (unused.empty()) return {};
  const std::vector<std::string> applied = formula_columns(parse_formula(model.treatments));
  const std::vector<std::string> grouped = formula_columns(parse_formula(model.blocks));
  TableSurvey survey = survey_table(table, {.response = model.response, .excluded = model.excluded});
  for (Trait& trait : survey.columns) {
    const bool is_grouped = has(grouped, trait.name);
    const bool is_applied =
        has(applied, trait.name) && !has(model.covariates, trait.name) && !(is_grouped && is_site(trait.name));
    trait.given = is_applied || is_grouped || !has(unused, trait.name);
    // A long column of measurements has no classes, and so cannot be a factor.
    if (!trait.runs.of.empty()) trait.role = is_applied ? Role::treatment : is_grouped ? Role::block : Role::label;
  }
  Dialogue aside;
  assign_roles(survey, aside);
  std::vector<std::string> names;
  for (const Trait* trait : survey.with_role(Role::treatment)) {
    // A column that is named like a grouping becomes a treatment only for want of another.
    const bool is_set = (trait->is_even() || trait->is_centred()) && !is_grouping(sense_of(trait->name));
    if (!trait->given && is_set && trait->filled == survey.runs) names.push_back(trait->name);
  }
  return names;
}

}  // namespace runsheet
