// Columns that only count the rows of a plot, a treatment or a block.
#include <algorithm>

#include "runsheet/recognize/roles/evidence.hpp"

namespace runsheet {
namespace {

/// Each plot has the labels 1 to its own number of rows, and two or more fall short. Lost runs would leave gaps.
bool counts_from_one(const TableSurvey& survey, const Trait& counter, ColumnSet plots) {
  std::vector<int> reaching(counter.runs.classes);
  int short_ones = 0;
  for (const int size : class_sizes(*survey.partition(plots))) {
    for (int label = 0; label < size; ++label) ++reaching[label];
    short_ones += size < counter.levels;
  }
  return short_ones > 1 && reaching == class_sizes(counter.runs);
}

/// No unit is at several sites, so a "site" that every unit has is a place on it.
bool lies_within_units(const Reading& reading, const Trait& site) {
  const auto has_all = [&](const Trait* block) {
    return block != &site && reading.survey.crosses(block->bit, site.bit) &&
           std::ranges::any_of(reading.treatments,
                               [&](const Trait* factor) { return reading.survey.holds(block->bit, factor->bit); }) &&
           depth_of(*block, reading.survey, reading.blocks) < plot_depth;
  };
  return site.sense() == Sense::site && site.is(Nuance::none) && std::ranges::any_of(reading.blocks, has_all);
}

/// A replicate or a trial inside blocks that are complete already, or inside units.
bool repeats_within_plots(const Reading& reading, const Trait& counter) {
  const auto holds_plots = [&](const Trait* block) {
    const bool is_named = is_grouping(block->sense()) && block->sense() != Sense::site;
    return reading.applied_to(*block) ||
           (is_named && reading.survey.crosses(reading.classes_of(*block) | counter.bit, reading.treated));
  };
  return (counter.sense() == Sense::replicate || counter.sense() == Sense::run_order) &&
         std::ranges::any_of(reading.blocks, holds_plots);
}

/// A column with no telling name that is numbered 1, 2, 3 in every plot may be samples or a factor. Samples are
/// likelier where each plot's rows stand together under treatments that have names, or where one column is called the
/// treatment.
double weight_as_samples(const Reading& reading, const Trait& counter, ColumnSet plots) {
  const TableSurvey& survey = reading.survey;
  if (counter.sense() != Sense::unknown || !survey.crosses(counter.bit, plots)) return 0;
  const auto is_ground = [](const Trait* block) {
    return block->sense() == Sense::block || block->sense() == Sense::replicate || block->sense() == Sense::plot;
  };
  // Enough for a question, and never for leaving it out unasked.
  const bool counts_runs = reading.blocks.empty() && survey.count(plots | counter.bit) == survey.runs();
  if (std::ranges::none_of(reading.blocks, is_ground)) return counts_runs ? 2.1 : 0;
  const auto is_named = [](const Trait* factor) { return factor->style != LevelStyle::numbered; };
  const bool is_innermost = survey.stands_together(plots) && std::ranges::all_of(reading.treatments, is_named);
  const bool is_sole = reading.treatments.size() == 1;
  return is_sole && (is_innermost || reading.treatments[0]->is(Nuance::generic)) ? 4.5
         : survey.stands_together(plots) && counter.levels > 2                   ? 3
                                                                                 : 0;
}

/// A plot's number in its block, or its rank there.
bool numbers_the_blocks(const Reading& reading, const Trait& counter) {
  const TableSurvey& survey = reading.survey;
  return reading.blocked && counter.sense() == Sense::unknown &&
         survey.count(reading.blocked | counter.bit) == survey.runs() &&
         survey.combinations(reading.blocked).most == counter.levels && !survey.crosses(counter.bit, reading.treated) &&
         survey.crosses(reading.blocked, reading.treated);
}

void weigh_counter(const Reading& reading, const Trait& counter, Tally& tally) {
  const TableSurvey& survey = reading.survey;
  const ColumnSet plots = reading.blocked | reading.treated;
  const bool is_numbered = counter.style == LevelStyle::numbered;
  if (!is_numbered && !is_grouping(counter.sense())) return;
  const bool counts_plots = survey.repeats(plots) && survey.count(plots | counter.bit) == survey.runs() &&
                            survey.combinations(plots).most == counter.levels;
  const auto within_plots = [] { return say("It only numbers the rows that have one treatment in one place."); };
  if (counts_plots && repeats_within_plots(reading, counter)) {
    tally.add(3.5, counter, within_plots);
  } else if (counts_plots && is_numbered && lies_within_units(reading, counter)) {
    tally.add(6, counter, within_plots);
  } else if (counts_plots && counts_from_one(survey, counter, plots)) {
    tally.add(5, counter, [] { return say("It counts each treatment's runs, and they differ in number."); });
  } else if (numbers_the_blocks(reading, counter)) {
    tally.add(3, counter, [] { return say("It only numbers the runs within each block."); });
  } else {
    tally.add(weight_as_samples(reading, counter, plots), counter, within_plots);
  }
}

}  // namespace

void weigh_counters(const Reading& reading, Tally& tally) {
  if (reading.treatments.empty()) return;
  for (const Trait* block : reading.blocks) tally.add(lies_within_units(reading, *block) ? -3 : 0);
  for (const Trait* counter : reading.unused) weigh_counter(reading, *counter, tally);
}

}  // namespace runsheet
