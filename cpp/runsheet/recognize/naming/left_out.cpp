#include "runsheet/recognize/naming/left_out.hpp"

#include "runsheet/core/text.hpp"
#include "runsheet/model/formula.hpp"
#include "runsheet/recognize/roles/search.hpp"

namespace runsheet {

std::vector<std::string> factors_left_out(const Table& table, const Model& model,
                                          const std::vector<std::string>& unused) {
  if (unused.empty()) return {};
  const std::vector<std::string> applied = formula_columns(parse_formula(model.treatments));
  const std::vector<std::string> grouped = formula_columns(parse_formula(model.blocks));
  const TableSurvey survey(table, {.response = model.response, .excluded = model.excluded});
  FixedRoles fixed;
  for (const Trait& trait : survey.columns()) {
    const bool is_grouped = has(grouped, trait.name);
    const bool is_applied =
        has(applied, trait.name) && !has(model.covariates, trait.name) && !(is_grouped && is_site(trait.meaning));
    const Role role = trait.name == model.response ? Role::response
                      : is_applied                 ? Role::treatment
                      : is_grouped                 ? Role::block
                                                   : Role::label;
    fixed.push_back(role == Role::label && has(unused, trait.name) ? std::nullopt : std::optional(role));
  }
  const Roles roles = RoleSearch(survey).best(fixed);
  std::vector<std::string> names;
  for (const Trait& trait : survey.columns()) {
    // A column that is named like a grouping becomes a treatment only for want of another.
    const bool is_set = (trait.is_even() || trait.is_centred()) && !is_grouping(trait.sense());
    if (!fixed[trait.place] && roles[trait.place] == Role::treatment && is_set && trait.filled == survey.runs())
      names.push_back(trait.name);
  }
  return names;
}

}  // namespace runsheet
