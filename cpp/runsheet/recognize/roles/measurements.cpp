// Responses and covariates.
#include <algorithm>

#include "runsheet/recognize/roles/evidence.hpp"

namespace runsheet {
namespace {

/// Only the likeliest are set against each other, so that many traits cost no more each than a few.
constexpr std::size_t most_contenders = 6;

/// The unit that it only describes, since it never changes while that is measured again.
const Trait* unit_described_by(const Reading& reading, const Trait& trait) {
  const TableSurvey& survey = reading.survey;
  if (!trait.bit || !survey.repeats(trait.bit)) return nullptr;
  const auto unit = std::ranges::find_if(reading.blocks, [&](const Trait* block) {
    const ColumnSet units = reading.classes_of(*block);
    return survey.holds(units, trait.bit) && 3 * trait.levels > survey.count(units) && trait.levels > 3;
  });
  return unit == reading.blocks.end() ? nullptr : *unit;
}

bool is_set_by_treatments(const Reading& reading, const Trait& trait) {
  const TableSurvey& survey = reading.survey;
  const auto sets_it = [&](const Trait* factor) { return survey.holds(factor->bit, trait.bit); };
  return trait.bit && survey.repeats(trait.bit) &&
         ((survey.repeats(reading.treated) && survey.holds(reading.treated, trait.bit)) ||
          std::ranges::any_of(reading.treatments, sets_it));
}

bool is_balanced(const Reading& reading, const Trait& trait) {
  const auto is_crossed = [&](const Trait* factor) { return reading.survey.crosses(factor->bit, trait.bit, 0.95); };
  return trait.bit && trait.is_even() && !reading.treatments.empty() &&
         std::ranges::all_of(reading.treatments, is_crossed);
}

/// Whole numbers that are never exceeded by the other's, as the seeds sown are by those that germinate.
bool bounds(const Trait& total, const Trait& count) {
  if (!total.whole_numbers || !count.whole_numbers || total.values.empty() || count.values.empty()) return false;
  if (count.values[0] < 0) return false;
  for (std::size_t run = 0; run < total.runs.of.size(); ++run) {
    const int own = total.runs.of[run];
    const int other = count.runs.of[run];
    if (own < total.levels && other < count.levels && count.values[other] > total.values[own]) return false;
  }
  return true;
}

/// Whoever balanced the other columns exactly would have balanced this one too. A rating is only roughly so.
void weigh_stray(const Reading& reading, const Trait& trait, Tally& tally) {
  const bool is_signed = !trait.values.empty() && trait.values[0] < 0;
  if (!trait.numeric || trait.sense() != Sense::unknown || trait.least == trait.most || is_signed) return;
  const auto is_exact = [&](const Trait* other) {
    return other->least == other->most || (other->style == LevelStyle::coded && other->levels > 2);
  };
  const bool has_others = (reading.treated & ~trait.bit) != 0;
  // Unequal blocks, and factors with a favoured centre, are set out in order or about that centre.
  if (!has_others || trait.stretches == trait.levels || trait.is_planned_about_centre() ||
      (trait.style == LevelStyle::coded && trait.levels > 2 && !trait.counts_up))
    return;
  const Trait* surest = reading.treatments[reading.treatments[0] == &trait];
  // The factors of a screening plan or a surface all share one uneven pattern.
  if (trait.is_centred() && trait.least == surest->least && trait.most == surest->most) return;
  if (is_exact(surest) && !reading.survey.crosses(trait.bit, reading.treated & ~trait.bit, 0.9))
    tally.add(-3, trait, [&] { return say("{factor} is exactly balanced, and it is not.", surest->name); });
}

}  // namespace

const Trait* lead_response(const Reading& reading) {
  Traits responses = reading.measured;
  std::erase_if(responses, [&](const Trait* trait) { return reading.role(*trait) != Role::response; });
  const auto claim = [&](const Trait* trait) { return reading.cases[trait->place].as_response; };
  std::ranges::stable_sort(responses, std::greater{}, claim);
  responses.resize(std::min(responses.size(), most_contenders));
  const auto merit = [&](const Trait* trait) {
    const bool is_bound = std::ranges::any_of(
        responses, [&](const Trait* other) { return other != trait && other->levels > 1 && bounds(*trait, *other); });

    const bool is_fixed = unit_described_by(reading, *trait) || is_set_by_treatments(reading, *trait);
    return claim(trait) - (is_bound && is_named_total(*trait) ? 7 : 0) - (is_fixed ? 4 : 0);
  };
  const Trait* best = nullptr;
  double most = 0;
  for (const Trait* trait : responses) {
    const double own = merit(trait);
    if (best && own <= most) continue;
    best = trait;
    most = own;
  }
  return best;
}

void weigh_measurements(const Reading& reading, Tally& tally) {
  for (const Trait* factor : reading.treatments) weigh_stray(reading, *factor, tally);
  for (const Trait* block : reading.blocks) weigh_stray(reading, *block, tally);
  double surest = -HUGE_VAL;
  for (const Trait* trait : reading.measured) {
    const bool is_response = reading.role(*trait) == Role::response;
    if (is_response) surest = std::max(surest, reading.cases[trait->place].as_response);
    if (is_response && trait->sense() == Sense::covariate && trait->is(Nuance::count) && reading.measured.size() > 2)
      tally.add(2, *trait, [] { return say("It is one of several traits."); });
    if (const Trait* unit = unit_described_by(reading, *trait)) {
      // Its values come equally often only because each unit has as many rows.
      tally.add(weight_of_evenness(*trait) + (is_response || trait->is(Nuance::descriptor) ? 0 : 2), *trait,
                [&] { return say("It stays the same within each {unit}.", unit->name); });
    } else if (is_balanced(reading, *trait)) {
      tally.add(-3, *trait, [] { return say("It is balanced against every treatment."); });
    } else if (is_set_by_treatments(reading, *trait)) {
      tally.add(-3, *trait, [] { return say("It is the same in all runs of a treatment."); });
    }
  }
  // The better the best response, the better the reading; with none, there is nothing to analyse.
  tally.add(surest > -HUGE_VAL ? 0.3 * std::clamp(surest, -6.0, 2.0) : -14);
  for (const Trait* slope : reading.slopes) {
    if (reading.treatments.empty() && slope->sense() == Sense::treatment &&
        surest > reading.cases[slope->place].as_response)
      tally.add(1.5, *slope, [] { return say("Another column is more like the result."); });
  }
}

}  // namespace runsheet
