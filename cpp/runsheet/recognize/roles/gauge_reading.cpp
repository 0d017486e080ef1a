#include "runsheet/recognize/roles/gauge_reading.hpp"

#include <algorithm>

#include "runsheet/core/text.hpp"
#include "runsheet/recognize/gauge.hpp"

namespace runsheet {
namespace {

/// The evidence at which a gauge study is the likelier reading, and that at which it is in no doubt.
constexpr double likely_gauge = 4;
constexpr double certain_gauge = 5;
constexpr int many_parts = 5;

struct GaugeCase {
  const Trait* parts = nullptr;
  const Trait* operators = nullptr;
  const Trait* counter = nullptr;
  std::vector<Reason> reasons;
  double weight = 0;
};

/// It numbers each operator's readings of a part, and is not named as a block or as something that was applied.
bool counts_readings(const TableSurvey& survey, const Trait& trait, ColumnSet cells) {
  constexpr std::array senses{Sense::run_order, Sense::replicate, Sense::sample, Sense::response};
  // Rounds of readings are often called trials, and stand together in the table as the sites of a series do.
  const bool is_trial = meaning_of(trait.name).nuance == Nuance::trial && trait.style == LevelStyle::numbered;
  return trait.bit && (has(senses, trait.sense()) || is_trial) && trait.levels <= survey.combinations(cells).most + 1 &&
         survey.count(cells | trait.bit) == survey.runs() &&
         (trait.style == LevelStyle::numbered || trait.sense() != Sense::response);
}

std::optional<GaugeCase> case_for_gauge(const TableSurvey& survey, const Roles& best, const FixedRoles& fixed,
                                        const Trait& parts, const Trait* operators) {
  GaugeCase found{&parts, operators, nullptr, gauge_names(parts.name, operators ? operators->name : "")};
  const ColumnSet cells = parts.bit | (operators ? operators->bit : 0);
  if (found.reasons.empty() || !survey.repeats(cells)) return {};
  if (operators && !survey.holds(parts.bit, operators->bit) && survey.filling(parts.bit, operators->bit) < 0.8)
    return {};
  bool has_response = false;
  for (const Trait& trait : survey.columns()) {
    const std::optional<Role>& given = fixed[trait.place];
    const Role role = best[trait.place];
    if (&trait == &parts || &trait == operators) {
      if (given.value_or(Role::treatment) != Role::treatment) return {};
    } else if (!found.counter && given.value_or(Role::label) == Role::label && counts_readings(survey, trait, cells)) {
      found.counter = &trait;
    } else if (role == Role::treatment || role == Role::slope || role == Role::block || role == Role::covariate) {
      return {};
    } else if (role == Role::response) {
      if (trait.is_proportion) return {};
      has_response = true;
    }
  }
  if (!has_response) return {};
  if (parts.levels >= many_parts && (!operators || parts.levels > operators->levels))
    found.reasons.push_back({parts.name, say("It has many levels, and each was measured several times."), 1});
  if (parts.has_plain_words || parts.style == LevelStyle::coded)
    found.reasons.push_back({parts.name, say("Its levels look like kinds or settings, and not like a sample."), -2});
  if (found.counter && found.counter->sense() != Sense::replicate)
    found.reasons.push_back({found.counter->name, say("It only numbers the readings of one part."), 1});
  for (const Reason& reason : found.reasons) found.weight += reason.weight;
  return found;
}

}  // namespace

std::optional<Layout> lay_out_gauge(const TableSurvey& survey, const Roles& best, const FixedRoles& fixed,
                                    Dialogue& dialogue) {
  Traits groupings{nullptr};
  for (const Trait& trait : survey.columns()) {
    if (trait.bit && (best[trait.place] != Role::response || trait.is_even())) groupings.push_back(&trait);
  }
  std::optional<GaugeCase> taken;
  for (const Trait* parts : groupings) {
    for (const Trait* operators : groupings) {
      if (!parts || parts == operators || groupings.size() > 8) continue;
      std::optional<GaugeCase> found = case_for_gauge(survey, best, fixed, *parts, operators);
      if (found && (!taken || found->weight > taken->weight)) taken = std::move(found);
    }
  }
  if (!taken) return {};
  const Trait* operators = taken->operators;
  const bool must_nest = operators && survey.holds(taken->parts->bit, operators->bit);
  Guess guess{
      "gauge",
      say("Is this a gauge study, in which each {part} was measured again to judge the measuring?", taken->parts->name),
      {{"yes", say("Yes, split the variation between the parts and the gauge")},
       {"no", say("No, compare the levels as treatments")}},
      taken->weight >= likely_gauge ? "yes" : "no"};
  if (operators && !must_nest)
    guess.choices.push_back(
        {"nested", say("Yes, but each {person} had different parts with the same labels", operators->name)});
  const bool is_close = taken->weight > likely_gauge - 2 && taken->weight < certain_gauge;
  const std::string answer = dialogue.settle(is_close ? Doubt::question : Doubt::assumption, std::move(guess));
  if (answer == "no") return {};

  Layout layout{.survey = survey, .roles = best, .fixed = fixed, .dialogue = dialogue, .reasons = taken->reasons};
  layout.plots = survey.runs();
  layout.model = gauge_model({taken->parts->name, operators ? operators->name : "", must_nest || answer == "nested"});
  for (const Trait* trait : {taken->parts, operators, taken->counter}) {
    if (trait)
      layout.fixed[trait->place] = layout.roles[trait->place] = trait == taken->counter ? Role::label : Role::treatment;
  }
  return layout;
}

}  // namespace runsheet
