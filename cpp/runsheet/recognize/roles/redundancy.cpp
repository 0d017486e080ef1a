// Columns that repeat what others say: a code beside a name, or a label for the combinations of some factors.
#include <algorithm>

#include "runsheet/recognize/roles/evidence.hpp"

namespace runsheet {
namespace {

/// A column that says nothing new costs little to leave out. It keeps a tenth of its claim, so that of two twins the
/// more telling one is used.
constexpr double share_excused = 0.9;

void nothing_is_used_twice(const Reading& reading, Tally& tally) {
  const TableSurvey& survey = reading.survey;
  for (const Trait* block : reading.blocks) {
    const bool repeats_blocks =
        survey.alike(block->bit, reading.blocked & ~block->bit) || survey.alike(block->bit, reading.outside(*block)) ||
        std::ranges::any_of(reading.blocks,
                            [&](const Trait* other) { return other != block && survey.alike(other->bit, block->bit); });
    const bool repeats_treatment =
        survey.alike(block->bit, reading.treated) || std::ranges::any_of(reading.treatments, [&](const Trait* factor) {
          return survey.alike(factor->bit, block->bit);
        });
    if (repeats_blocks) tally.add(-6);
    // A block that coincides with a treatment stays, so that the analysis shows them to be confounded.
    const bool is_named = block->sense() == Sense::block || block->sense() == Sense::whole_plot;
    if (repeats_treatment && !is_named) tally.add(-8);
  }
}

/// The column in use that this one follows from, if there is one.
const Trait* source_of(const Reading& reading, const Trait& idle) {
  const TableSurvey& survey = reading.survey;
  for (const Trait* factor : reading.treatments) {
    if (survey.holds(factor->bit, idle.bit)) return factor;
  }
  const auto twin = std::ranges::find_if(reading.blocks, [&](const Trait* block) {
    return survey.alike(block->bit, idle.bit) &&
           !(idle.sense() == Sense::covariate && idle.numeric && !idle.is(Nuance::descriptor));
  });
  return twin == reading.blocks.end() ? nullptr : *twin;
}

/// Wafers 1 to 3 under each treatment, beside a column that gives every wafer its own label.
const Trait* unit_numbered_by(const Reading& reading, const Trait& idle) {
  if (idle.sense() == Sense::block || idle.sense() == Sense::replicate || idle.sense() == Sense::site) return nullptr;
  const auto unit = std::ranges::find_if(reading.blocks, [&](const Trait* block) {
    const Trait* factor = reading.applied_to(*block);
    // An animal may have had several treatments, in sessions that are its units.
    const bool is_same_kind =
        idle.sense() == Sense::subject ? block->sense() == Sense::subject : is_grouping(idle.sense());
    return factor && is_same_kind && reading.survey.alike(block->bit, idle.bit | factor->bit);
  });
  return unit == reading.blocks.end() ? nullptr : *unit;
}

/// The treatments of a crossover follow from sequence and period too, so a column that is named like a treatment must
/// name the very combinations.
bool follows_from_cells(const Reading& reading, const Trait& idle) {
  const TableSurvey& survey = reading.survey;
  if (reading.treatments.size() < 2 || !survey.repeats(reading.treated) || is_grouping(idle.sense())) return false;
  const auto names_pair = [&](const Trait* a) {
    return std::ranges::any_of(reading.treatments,
                               [&](const Trait* b) { return survey.alike(a->bit | b->bit, idle.bit); });
  };
  if (!survey.holds(reading.treated, idle.bit)) return false;
  Traits untimed = reading.treatments;
  std::erase_if(untimed, [](const Trait* factor) { return is_occasion(factor->meaning); });
  return idle.sense() != Sense::treatment || survey.holds(set_of(untimed), idle.bit) ||
         survey.alike(reading.treated, idle.bit) || std::ranges::any_of(reading.treatments, names_pair);
}

void excuse(const Reading& reading, const Trait& idle, Tally& tally) {
  const TableSurvey& survey = reading.survey;
  const ColumnCase& own = reading.cases[idle.place];
  const double weight = share_excused * (own[own.possible[0]] - own[Role::label]) + 0.01;
  if (const Trait* source = source_of(reading, idle)) {
    tally.add(weight, idle, [&] { return say("It follows from {column}.", source->name); });
  } else if (const Trait* unit = unit_numbered_by(reading, idle)) {
    tally.add(weight + 2, idle, [&] { return say("With the treatment, it says the same as {unit}.", unit->name); });
  } else if (follows_from_cells(reading, idle)) {
    tally.add(weight, idle, [&] { return say("It follows from {column}.", cells_name(reading.treatments)); });
  } else if (reading.blocks.size() > 1 && survey.alike(reading.blocked, idle.bit)) {
    tally.add(weight, idle, [&] { return say("It follows from {column}.", cells_name(reading.blocks)); });
  }
}

}  // namespace

void weigh_redundancy(const Reading& reading, Tally& tally) {
  nothing_is_used_twice(reading, tally);
  for (const Trait* idle : reading.unused) excuse(reading, *idle, tally);
}

}  // namespace runsheet
