// Whether the treatments lie on the columns taken as blocks as a plan would lay them.
#include <algorithm>

#include "runsheet/recognize/roles/evidence.hpp"
#include "runsheet/recognize/roles/field.hpp"

namespace runsheet {
namespace {

bool is_replication(const Trait& trait) {
  return trait.sense() == Sense::block || trait.sense() == Sense::replicate || trait.sense() == Sense::site;
}

/// A plot, animal or batch that comes again with the same treatment is one unit. False where the block is none.
bool weigh_unit(const Reading& reading, const Trait& block, Tally& tally) {
  const TableSurvey& survey = reading.survey;
  const Trait* factor = reading.applied_to(block);
  if (!factor) return false;
  const ColumnSet units = reading.classes_of(block);
  // Varieties within families come in every block, as no plot does.
  const auto has_every_level = [&](const Trait* other) {
    return is_replication(*other) && survey.crosses(block.bit, other->bit);
  };
  const bool is_everywhere = !is_grouping(block.sense()) && survey.holds(block.bit, factor->bit) &&
                             std::ranges::any_of(reading.blocks, has_every_level);
  // Sequences and periods settle a treatment between them, and are no units for that.
  if (block.sense() == Sense::sequence || is_occasion(block.meaning)) return survey.holds(block.bit, factor->bit);
  if (is_everywhere || is_replication(*factor)) return true;
  if (is_coordinate(block)) {
    ColumnSet plots = units & ~block.bit;
    for (const Trait* each : reading.treatments) plots |= survey.holds(units, each->bit) ? each->bit : 0;
    const bool is_part = survey.count(plots) < survey.count(units) && lie_compactly(survey, plots);
    if (is_part) return true;
  }
  tally.add(survey.count(units) >= 2 * factor->levels ? 3.5 : 2, block,
            [&] { return say("Each {unit} has one {factor}, and comes in several rows.", block.name, factor->name); });
  return true;
}

enum class Spread { complete, confounded, incomplete, uneven };

Spread spread_over(const Reading& reading, ColumnSet classes) {
  const TableSurvey& survey = reading.survey;
  if (survey.crosses(classes, reading.treated)) return Spread::complete;
  const auto is_even = [&](const Trait* factor) {
    return survey.crosses(classes, factor->bit) || survey.holds(classes, factor->bit);
  };
  const auto even = std::ranges::count_if(reading.treatments, is_even);
  if (reading.treatments.size() > 1 && even == reading.treatments.size()) return Spread::confounded;
  const Combinations& met = survey.combinations(classes | reading.treated);
  const bool is_once = met.least == met.most || 10 * met.singles >= 9 * met.count;
  if (is_once && survey.repeats(classes) && survey.connects(classes, reading.treated)) return Spread::incomplete;
  return survey.filling(classes, reading.treated) >= 0.9 ? Spread::complete : Spread::uneven;
}

/// Beside other blocks, rows and columns are blocks only where the plan shows that it was built on them.
void weigh_coordinate(const Reading& reading, const Trait& line, Tally& tally) {
  const TableSurvey& survey = reading.survey;
  const ColumnSet outer = reading.outside(line);
  const auto starts_again = [&](const Trait* each) {
    return outer && is_coordinate(*each) && survey.crosses(each->bit, outer) && survey.repeats(each->bit | outer);
  };
  const auto is_square = [](const Trait* each) { return each->is(Nuance::square); };
  if (std::ranges::any_of(reading.blocks, is_square)) {
    tally.add(3, line, [] { return say("It is a side of the squares."); });
  } else if (!survey.holds(line.bit, outer) && survey.crosses(line.bit, reading.treated, 0.9)) {
    tally.add(2.5, line, [&] { return say("Each {block} has every treatment equally often.", line.name); });
  } else if (!reading.block_with(Sense::block) && std::ranges::count_if(reading.blocks, starts_again) == 2) {
    tally.add(2, line, [] { return say("Rows and columns are both numbered again in each replicate."); });
  }
}

void weigh_spread(const Reading& reading, const Trait& block, Tally& tally) {
  const bool is_beside_blocks = std::ranges::any_of(reading.survey.columns(), [](const Trait& each) {
    return each.bit && (each.sense() == Sense::block || each.sense() == Sense::replicate || each.is(Nuance::square));
  });
  if ((is_coordinate(block) || block.is(Nuance::place)) && is_beside_blocks)
    return weigh_coordinate(reading, block, tally);
  const Spread spread = std::min(spread_over(reading, reading.classes_of(block)), spread_over(reading, block.bit));
  const bool is_regular = !is_coordinate(block) || reading.survey.combinations(reading.treated).least > 1;
  if (spread == Spread::complete) {
    tally.add(1.5, block, [&] { return say("Each {block} has every treatment.", block.name); });
  } else if (spread == Spread::confounded) {
    tally.add(1.5, block, [&] { return say("Each {block} has the levels of each factor equally often.", block.name); });
  } else if (spread == Spread::incomplete && is_regular) {
    tally.add(1.5, block,
              [&] { return say("Each {block} has some of the treatments, as incomplete blocks do.", block.name); });
  } else {
    tally.add(-1, block, [] { return say("The treatments are spread unevenly over its levels."); });
  }
}

/// Where everything else is named or set, and nothing is replicated, a column that only counts is the replication.
void weigh_only_numbered(const Reading& reading, const Trait& block, Tally& tally) {
  const auto is_merely_numbered = [&](const Trait* trait) {
    return trait->style == LevelStyle::numbered && reading.cases[trait->place][Role::treatment] < 1;
  };
  const auto is_unnamed = [&](const Trait* trait) {
    return trait->sense() == Sense::unknown && is_merely_numbered(trait);
  };
  const auto is_named = [](const Trait* trait) { return is_grouping(trait->sense()); };
  if (reading.treatments.size() > 1 && std::ranges::any_of(reading.treatments, is_named)) return;
  // A second block would lose this weight, so it is not given beside what may be the other side of a square.
  const auto is_line = [](const Trait& trait) { return trait.bit && is_coordinate(trait); };
  if (std::ranges::count_if(reading.survey.columns(), is_line) == 1) return;
  if (reading.blocks.size() > 1 || block.sense() != Sense::unknown || !is_merely_numbered(&block) ||
      std::ranges::any_of(reading.treatments, is_merely_numbered) || std::ranges::any_of(reading.unused, is_unnamed))
    return;
  // Beside three factors or more, a column of plain numbers is as likely to be one more, unless they have two levels.
  if (reading.treatments.size() > 2 && block.numeric &&
      std::ranges::any_of(reading.treatments, [](const Trait* factor) { return factor->levels > 2; }))
    return;
  if (block.levels >= (reading.survey.repeats(block.bit | reading.treated) ? 6 : 3))
    tally.add(2, block, [] { return say("Its levels are only numbered, where the treatments' are named or set."); });
}

/// Blocks that are incomplete, and are numbered again in each stretch of the table.
void weigh_outer(const Reading& reading, const Trait& outer, Tally& tally) {
  const Trait* subject = reading.block_with(Sense::subject);
  if (subject && reading.block_with(Sense::period) && !is_grouping(outer.sense()) &&
      (reading.outside(*subject) & outer.bit))
    return tally.add(4, outer, [] { return say("In a crossover, subjects are numbered again in each square."); });
  const Trait* block = reading.block_with(Sense::block);
  if (!block || is_grouping(outer.sense()) || !(reading.outside(*block) & outer.bit)) return;
  const TableSurvey& survey = reading.survey;
  if (survey.stands_together(outer.bit | block->bit) && !survey.crosses(outer.bit | block->bit, reading.treated))
    tally.add(3.5, outer, [&] { return say("The labels of {block} start again in each of its levels.", block->name); });
}

/// A replicate is a block, and no mere count, where it is a piece of ground or is itself divided into blocks.
void weigh_replicate(const Reading& reading, const Trait& replicate, Tally& tally) {
  const TableSurvey& survey = reading.survey;
  const Trait* block = reading.block_with(Sense::block);
  if (replicate.sense() != Sense::replicate) return;
  if (block && !survey.crosses(reading.classes_of(*block), reading.treated)) {
    tally.add(1.5, replicate, [&] { return say("It is divided into the incomplete blocks of {block}.", block->name); });
  } else if (lie_compactly(survey, reading.classes_of(replicate))) {
    tally.add(2, replicate, [] { return say("In the field, each of its levels has plots that lie together."); });
  }
}

}  // namespace

void weigh_groupings(const Reading& reading, Tally& tally) {
  if (reading.treatments.empty()) return;
  for (const Trait* block : reading.blocks) {
    if (weigh_unit(reading, *block, tally)) continue;
    if (depth_of(*block, reading.survey, reading.blocks) < plot_depth) {
      weigh_spread(reading, *block, tally);
      weigh_only_numbered(reading, *block, tally);
      weigh_outer(reading, *block, tally);
      weigh_replicate(reading, *block, tally);
    } else if (block->sense() == Sense::whole_plot && reading.outside(*block)) {
      tally.add(-2, *block, [] { return say("No treatment stays the same within it."); });
    }
  }
}

}  // namespace runsheet
