#include "runsheet/recognize/roles/counted.hpp"

#include <algorithm>

#include "runsheet/core/text.hpp"
#include "runsheet/read/events.hpp"
#include "runsheet/recognize/grades.hpp"
#include "runsheet/recognize/proportions.hpp"

namespace runsheet {
namespace {

std::string answer_under(const DesignHints& hints, const std::string& key) {
  const auto found = hints.answers.find(key);
  return found == hints.answers.end() ? "" : found->second;
}

bool may_be_result(const Trait& trait, const DesignHints& hints) {
  const std::string role = answer_under(hints, "role:" + trait.name);
  return trait.name == hints.response || role.empty() || role == "response";
}

bool is_two_valued(const Trait& trait) {
  return trait.levels == 2 && (!trait.numeric || trait.values == std::vector<double>{0, 1});
}

/// Each value comes equally often at every level of some other column, as a treatment's would.
bool is_laid_out(const TableSurvey& survey, const Trait& trait) {
  const auto crosses = [&](const Trait& other) {
    return other.bit && &other != &trait && survey.crosses(other.bit, trait.bit, 0.9);
  };
  return trait.bit && trait.is_even() && std::ranges::any_of(survey.columns(), crosses);
}

/// Its heading or its two words name something that is seen, and never applied: dead, germinated, outcome.
bool names_a_result(const Trait& trait) {
  const auto is_result = [](const std::string& label) { return event_of_label(label).is_result; };
  return event_of(trait.name).is_result || trait.is(Nuance::outcome) ||
         (!trait.numeric && std::ranges::all_of(split(trait.few_levels, '\n'), is_result));
}

/// Of successes and failures, the column that is analysed.
bool leads_its_pair(const Table& table, const DesignHints& hints, const std::string& name, const std::string& other) {
  const auto claim = [&](const std::string& own, const std::string& rest) {
    const Event event = event_of(own);
    return std::tuple(own == hints.response, !has(hints.totals, own), !negates(own, rest), event.is_chief,
                      event.family >= 0, find_column(table, own) < find_column(table, rest));
  };
  return claim(name, other) > claim(other, name);
}

std::string lone_groups(const TableSurvey& survey, const CountedRoles& roles) {
  Traits others;
  for (const Trait& trait : survey.columns()) {
    if (!has(roles.responses, trait.name) && !has(roles.totals, trait.name)) others.push_back(&trait);
  }
  if (others.size() != 1 || roles.responses.empty()) return "";
  const Trait& only = *others[0];
  const bool names_groups =
      only.sense() == Sense::treatment || (only.sense() == Sense::unknown && only.has_plain_words);
  return names_groups && !only.numeric && !only.runs.of.empty() && only.levels == survey.runs() ? only.name : "";
}

}  // namespace

CountedRoles counted_roles(const Table& table, const TableSurvey& survey, const DesignHints& hints) {
  CountedRoles roles{hints.proportions, hints.proportions, hints.totals};
  if (!hints.seeks_proportions) return roles;
  Model model{.excluded = hints.excluded};
  for (const Trait& trait : survey.columns()) {
    const std::string role = answer_under(hints, "role:" + trait.name);
    if (!role.empty() && role != "label" && role != "response") model.covariates.push_back(trait.name);
  }
  for (const Trait& trait : survey.columns()) {
    const std::string answer = answer_under(hints, proportion_key(trait.name));
    const bool is_known = trait.name == hints.response || has(hints.proportions, trait.name) || answer == "yes";
    const bool is_binary = is_two_valued(trait);
    if (!may_be_result(trait, hints) || !(is_binary || trait.whole_numbers)) continue;
    if (is_binary) roles.proportions.push_back(trait.name);
    if (!is_known && (is_binary ? !names_a_result(trait) || is_laid_out(survey, trait)
                                : event_of(trait.name).family < 0 && looks_set(table.columns[trait.place])))
      continue;
    model.response = trait.name;
    const std::optional<EvidentDistribution> found = evident_distribution(table, model);
    if (!found || (found->is_doubtful && !found->has_slips && answer != "yes")) continue;
    const std::string& failures = found->distribution.failures;
    roles.proportions.push_back(trait.name);
    if (!failures.empty() && !leads_its_pair(table, hints, trait.name, failures)) continue;
    const bool is_named = event_of(trait.name).family >= 0 && !is_laid_out(survey, trait);
    if (is_known || is_binary || is_named || !failures.empty()) roles.responses.push_back(trait.name);
    roles.reasons.push_back({trait.name, found->why, 9});
    const std::string& partner = failures.empty() ? found->distribution.out_of : failures;
    if (!find_column(table, partner)) continue;
    roles.totals.push_back(partner);
    roles.reasons.push_back({partner,
                             failures.empty() ? say("It is the total that {response} is counted out of.", trait.name)
                                              : say("It counts the trials that {response} does not.", trait.name),
                             9});
  }
  roles.treatment = lone_groups(survey, roles);
  return roles;
}

bool is_no_result(const Table& table, const DesignHints& hints, const Trait* lead) {
  if (!lead) return true;
  if (lead->name == hints.response) return false;
  if (lead->levels == 1) return true;
  // Days, leaves and temperatures can be results too, but then they are not spread evenly.
  const bool is_factor = lead->sense() != Sense::response && looks_set(table.columns[lead->place]);
  return !hints.answers.contains("role:" + lead->name) && (is_factor || lead->is(Nuance::descriptor));
}

Traits graded_columns(const Table& table, const TableSurvey& survey, const DesignHints& hints) {
  Traits graded;
  for (const Trait& trait : survey.columns()) {
    if (trait.numeric || !may_be_result(trait, hints)) continue;
    const bool is_named = trait.name == hints.response || trait.sense() == Sense::response;
    if (!is_named && (trait.sense() != Sense::unknown || trait.least == trait.most || is_laid_out(survey, trait)))
      continue;
    if (!grades_in(table.columns[trait.place]).empty()) graded.push_back(&trait);
  }
  return graded;
}

const Trait* yes_or_no_response(const Table& table, const TableSurvey& survey, const DesignHints& hints,
                                const Trait* lead) {
  if (!hints.seeks_proportions || !hints.response.empty()) return nullptr;
  if (lead && is_two_valued(*lead) && !is_laid_out(survey, *lead)) return nullptr;
  if (!is_no_result(table, hints, lead)) return nullptr;
  const Trait* best = nullptr;
  int most = 0;
  for (const Trait& trait : survey.columns()) {
    if (!is_two_valued(trait) || !may_be_result(trait, hints) || &trait == lead) continue;
    const std::vector<std::string> labels = split(trait.few_levels, '\n');
    const bool is_yes_or_no = trait.numeric || are_opposite_labels(labels[0], labels[1]);
    const bool is_free = trait.sense() == Sense::unknown || trait.sense() == Sense::response;
    const int claim = names_a_result(trait)                                     ? 3
                      : !is_yes_or_no || !is_free || is_laid_out(survey, trait) ? 0
                      : event_of(trait.name).family >= 0                        ? 2
                                                                                : 1;
    if (claim == 0 || claim < most) continue;
    best = &trait;
    most = claim;
  }
  return best;
}

}  // namespace runsheet
