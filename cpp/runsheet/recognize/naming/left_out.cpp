#include "runsheet/recognize/naming/left_out.hpp"

#include "runsheet/core/text.hpp"
#include "runsheet/model/formula.hpp"
#include "runsheet/recognize/roles/search.hpp"

namespace runsheet {

LeftOut left_out_of(const Table& table, const Model& model, const std::vector<std::string>& unused) {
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
  RoleSearch search(survey);
  const Roles roles = search.best(fixed);
  const Reading reading = search.reading(roles);
  LeftOut found;
  for (const Trait& trait : survey.columns()) {
    // A column that is named like a grouping becomes a treatment only for want of another.
    const bool is_set = (trait.is_even() || trait.is_centred()) && !is_grouping(trait.sense());
    if (!fixed[trait.place] && roles[trait.place] == Role::treatment && is_set && trait.filled == survey.runs())
      found.factors.push_back(trait.name);
    if (fixed[trait.place] || roles[trait.place] != Role::block || !is_grouping(trait.sense())) continue;
    // Plots that are numbered under each treatment group nothing.
    const bool is_plot =
        trait.sense() == Sense::plot || trait.sense() == Sense::sub_plot || trait.sense() == Sense::sample;
    if (!is_plot || survey.repeats(trait.bit | reading.treated)) found.blocks.push_back(trait.name);
  }
  return found;
}

}  // namespace runsheet
