// Whether the columns taken as treatments fit together as those of a plan do.
#include <algorithm>

#include "runsheet/recognize/roles/evidence.hpp"
#include "runsheet/recognize/roles/field.hpp"

namespace runsheet {
namespace {

bool is_setting(const Trait& trait) {
  return trait.numeric && (trait.style != LevelStyle::numbered || trait.is_centred());
}

void something_is_compared(const Reading& reading, Tally& tally) {
  const auto is_within_plots = [](const Trait* block) {
    return block->sense() == Sense::plot || block->sense() == Sense::sample;
  };
  if (!reading.treatments.empty()) return;
  if (std::ranges::count_if(reading.blocks, is_within_plots) > 1) {
    tally.add(1, *reading.blocks[0],
              [] { return say("It is sampled in stages, which shows where variation arises."); });
    return;
  }
  // With no factor, all that was measured beside the response may explain it, and a little better than not.
  tally.add(reading.slopes.empty() ? -7 : -3);
  if (!reading.blocks.empty() || std::ranges::count(reading.slopes, Sense::treatment, &Trait::sense) > 0) return;
  for (const Trait* slope : reading.slopes) {
    if (slope->sense() == Sense::unknown)
      tally.add(3.05, *slope, [] { return say("There is no factor, so the response is fitted to it."); });
  }
}

/// Control against treated: every other factor lies within one of its levels.
bool divides_the_rest(const Reading& reading, const Trait& factor) {
  // A flag on the centre runs lies within a level of every factor too.
  const auto is_off_centre = [&](const Trait* other) {
    return other != &factor && other->style != LevelStyle::coded && !other->is_centred();
  };
  return reading.treatments.size() > 2 && factor.levels == 2 &&
         std::ranges::any_of(reading.treatments, is_off_centre) &&
         std::ranges::all_of(reading.treatments,
                             [&](const Trait* other) { return reading.survey.holds(other->bit, factor.bit); });
}

/// In a crossover, a subject's group and the period say which treatment it had. That is so whatever roles they have.
bool is_sequence(const Reading& reading, const Trait& group) {
  const TableSurvey& survey = reading.survey;
  Traits others = reading.treatments;
  others.insert(others.end(), reading.unused.begin(), reading.unused.end());
  Traits periods = reading.blocks;
  std::ranges::copy_if(others, std::back_inserter(periods),
                       [](const Trait* trait) { return trait->sense() == Sense::period; });
  for (const Trait* subject : reading.blocks) {
    if (!survey.holds(subject->bit, group.bit)) continue;
    for (const Trait* period : periods) {
      const auto is_given = [&](const Trait* other) {
        return !survey.holds(subject->bit, other->bit) && !survey.holds(period->bit, other->bit) &&
               survey.holds(group.bit | period->bit, other->bit) && !survey.alike(group.bit | period->bit, other->bit);
      };
      if (period != subject && survey.repeats(group.bit | period->bit) && std::ranges::any_of(others, is_given))
        return true;
    }
  }
  return false;
}

/// How a factor meets the surer ones.
void weigh_meeting(const Reading& reading, const Trait& factor, const Traits& earlier, Tally& tally) {
  const TableSurvey& survey = reading.survey;
  const ColumnSet cells = set_of(earlier);
  const auto with_each = [&](const auto& test) { return std::ranges::all_of(earlier, test); };
  const auto is_nested_with = [&](const Trait* other) {
    return survey.holds(other->bit, factor.bit) || survey.holds(factor.bit, other->bit);
  };
  if (const auto nested = std::ranges::find_if(earlier, is_nested_with); nested != earlier.end()) {
    // Groups of varieties are part of the design where each was sown together.
    const Trait& family = (*nested)->levels < factor.levels ? **nested : factor;
    const ColumnSet plots = reading.blocked | (reading.treated & ~(factor.bit | (*nested)->bit)) | family.bit;
    const bool has_plots = std::max((*nested)->levels, factor.levels) >= 3 * family.levels && reading.blocked &&
                           survey.combinations(plots).least > 2 &&
                           survey.crosses(factor.bit | (*nested)->bit, reading.blocked) && lie_compactly(survey, plots);
    if (!has_plots) return tally.add(-5);
    return tally.add(1.5, family, [] { return say("In the field, each of its levels has plots that lie together."); });
  }
  if (survey.crosses(factor.bit, cells)) {
    return tally.add(1.5, factor, [&] { return say("It crosses {others} evenly.", cells_name(earlier)); });
  }
  if (with_each([&](const Trait* other) { return survey.crosses(factor.bit, other->bit, 0.85); })) {
    return tally.add(1.5, factor, [] { return say("It is balanced against each other factor, as in a fraction."); });
  }
  const auto shares_centre_runs = [&](const Trait* other) {
    return other->levels == 3 && other->is_centred() && other->has_even_sides &&
           survey.count(factor.bit | other->bit) == 5;
  };
  if (factor.levels == 3 && factor.is_centred() && factor.has_even_sides && with_each(shares_centre_runs)) {
    return tally.add(1.5, factor, [] { return say("With each other factor it makes four corners and a centre."); });
  }
  if (survey.filling(factor.bit, cells) >= 0.8) {
    return tally.add(0.5, factor, [&] { return say("It occurs with every level of {others}.", cells_name(earlier)); });
  }
  if (factor.style == LevelStyle::coded && with_each([](const Trait* other) { return is_setting(*other); })) {
    return tally.add(0.5, factor, [] { return say("With the other settings it spans a surface."); });
  }
  if (survey.holds(cells, factor.bit) && survey.repeats(cells)) return tally.add(-4);
  if (with_each([&](const Trait* other) { return survey.filling(factor.bit, other->bit) >= 0.8; })) return;
  const bool has_control = !survey.connects(factor.bit, earlier[0]->bit);
  tally.add(has_control ? -0.7 : -2.5, factor,
            [&] { return say("Many of its combinations with {others} are missing.", cells_name(earlier)); });
}

void factors_cross(const Reading& reading, Tally& tally) {
  Traits earlier;
  for (const Trait* factor : reading.treatments) {
    if (is_sequence(reading, *factor)) {
      tally.add(-7);
    } else if (divides_the_rest(reading, *factor)) {
      tally.add(0.5, *factor, [] { return say("It sets the control apart from the other treatments."); });
    } else {
      if (!earlier.empty()) weigh_meeting(reading, *factor, earlier, tally);
      earlier.push_back(factor);
    }
  }
}

/// Three columns of k levels that meet once in k² runs are a Latin square far more often than a fraction of a
/// factorial. With three levels that is so only when one of them is in letters and the others are not.
void squares_have_one_treatment(const Reading& reading, Tally& tally) {
  const TableSurvey& survey = reading.survey;
  Traits sides = reading.treatments;
  sides.insert(sides.end(), reading.blocks.begin(), reading.blocks.end());
  for (const Trait& trait : survey.columns()) {
    if (sides.size() == 2 && trait.bit && reading.role(trait) == Role::position) sides.push_back(&trait);
  }
  if (sides.size() < 3 || reading.treatments.size() < 2) return;
  const int side = sides[0]->levels;
  const auto is_side = [&](const Trait* trait) {
    return trait->levels == side && std::ranges::all_of(sides, [&](const Trait* other) {
             return other == trait || survey.crosses(other->bit, trait->bit);
           });
  };
  const auto is_worded = [](const Trait* trait) { return trait->style <= LevelStyle::letters; };
  const auto worded = std::ranges::count_if(sides, is_worded);
  if (side < 3 || (side == 3 && worded != 1) || survey.runs() > side * side || !std::ranges::all_of(sides, is_side))
    return;
  // Two numbered factors in blocks that are named as such may well be a confounded factorial.
  const auto is_named = [](const Trait* block) { return is_grouping(block->sense()) && !is_coordinate(*block); };
  if (std::ranges::any_of(reading.blocks, is_named) && std::ranges::none_of(reading.treatments, is_worded)) return;
  for (std::size_t at = 1; at < reading.treatments.size(); ++at) {
    if (reading.cases[reading.treatments[at]->place][Role::treatment] < 1) tally.add(-2.5);
  }
}

/// Whether a time was passed by every plot, or is only when some runs were made.
void weigh_occasion(const Reading& reading, const Trait& time, Tally& tally) {
  const TableSurvey& survey = reading.survey;
  const ColumnSet others = reading.treated & ~time.bit;
  const ColumnSet plots = reading.blocked | others;
  const bool has_plots = std::ranges::any_of(reading.blocks, [&](const Trait* block) {
    return block->sense() != Sense::site && (is_grouping(block->sense()) || reading.applied_to(*block));
  });
  const bool comes_again = others && has_plots && survey.filling(time.bit, plots) >= 0.6;
  if (!comes_again) {
    if (time.sense() == Sense::time && !time.is(Nuance::setting) && others && survey.filling(time.bit, others) < 0.7)
      tally.add(-4);
    // Where subjects change their treatment from one time to the next, the times are the periods of a crossover.
    Traits sides = reading.treatments;
    sides.insert(sides.end(), reading.blocks.begin(), reading.blocks.end());
    std::erase(sides, &time);
    const auto changes_over = [&](const Trait* subject) {
      return !survey.repeats(subject->bit | time.bit) && survey.crosses(subject->bit, time.bit) &&
             std::ranges::any_of(sides, [&](const Trait* given) {
               return given != subject && !survey.holds(subject->bit, given->bit) &&
                      !survey.holds(time.bit, given->bit);
             });
    };
    if (!time.is(Nuance::setting) && std::ranges::any_of(sides, changes_over)) tally.add(-4);
    return;
  }
  if (!time.is(Nuance::season)) {
    return tally.add(3, time, [] { return say("Every plot or subject comes again at each of its levels."); });
  }
  // Seasons are new trials, unless something shows that the plots are the same ones.
  if (reading.block_with(Sense::site) || survey.filling(time.bit, plots) < 0.9) return;
  const auto is_unit = [&](const Trait* block) { return reading.applied_to(*block) != nullptr; };
  if (std::ranges::any_of(reading.blocks, is_unit)) {
    tally.add(3, time, [] { return say("The same plots keep their treatments at each of its levels."); });
  } else if (!survey.stands_together(time.bit)) {
    tally.add(1, time,
              [] { return say("Its levels are written within each block, as harvests of the same plots are."); });
  }
}

/// Sub-plots and whole plots are often written as the levels that went to them.
void weigh_plots_as_factors(const Reading& reading, const Trait& factor, Tally& tally) {
  const auto is_plots = [](const Trait* trait) {
    return trait->sense() == Sense::whole_plot || trait->sense() == Sense::sub_plot || trait->sense() == Sense::plot;
  };
  if (!is_plots(&factor) || reading.blocks.empty() || !reading.survey.crosses(factor.bit, reading.blocked)) return;
  if (std::ranges::count_if(reading.treatments, is_plots) > 1 || factor.style == LevelStyle::words)
    tally.add(2, factor, [] { return say("The same few levels come in every block."); });
}

/// Operators and machines are blocks when they give the replication, and factors when something else does.
void weigh_nuisance_as_factor(const Reading& reading, const Trait& factor, Tally& tally) {
  const TableSurvey& survey = reading.survey;
  const ColumnSet others = reading.treated & ~factor.bit;
  if (factor.sense() != Sense::nuisance || factor.is(Nuance::day) || !others || !survey.crosses(factor.bit, others))
    return;
  const Trait* block = reading.block_with(Sense::block);
  if (block && survey.crosses(block->bit, reading.treated)) {
    tally.add(2, factor, [&] { return say("Each {block} has all of its levels.", block->name); });
  } else if (factor.levels <= 3 && !factor.is(Nuance::material) &&
             std::ranges::count(reading.treatments, Sense::nuisance, &Trait::sense) == 1 &&
             survey.repeats(reading.treated)) {
    tally.add(1.5, factor, [] { return say("It has few levels, and the treatments are replicated within each."); });
  }
}

}  // namespace

void weigh_treatments(const Reading& reading, Tally& tally) {
  something_is_compared(reading, tally);
  factors_cross(reading, tally);
  squares_have_one_treatment(reading, tally);
  for (const Trait* factor : reading.treatments) {
    if (is_occasion(factor->meaning)) weigh_occasion(reading, *factor, tally);
    weigh_plots_as_factors(reading, *factor, tally);
    weigh_nuisance_as_factor(reading, *factor, tally);
  }
}

}  // namespace runsheet
