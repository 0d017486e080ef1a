// What each column shows by itself.
#include <algorithm>
#include <cmath>

#include "runsheet/core/text.hpp"
#include "runsheet/recognize/roles/evidence.hpp"

namespace runsheet {
namespace {

/// A column is seldom in a table for nothing, and most are results or treatments.
constexpr Leaning how_common{
    .slope = -3, .block = -1.5, .covariate = -2.5, .run_order = -1, .position = -3, .label = -2.5};

/// A role that is this far behind a column's best is never made up for by the structure.
constexpr double hopeless = 9;

/// The same weight against everything that is measured.
Leaning unmeasured(double weight) { return {.response = -weight, .slope = -weight, .covariate = -weight}; }

bool is_balanced_but_for_losses(const Trait& trait) {
  constexpr double most_share_lost = 0.04;
  return trait.least > 1 && 1.0 * trait.most * trait.levels - trait.filled <= 2 + most_share_lost * trait.filled;
}

std::optional<Clue> clue_of_nuance(const Trait& trait) {
  switch (trait.meaning.nuance) {
    case Nuance::descriptor:
      return {{{.treatment = 1.5, .covariate = 3.5, .label = 4.5}, say("Its name is that of a trait of the subject.")}};
    case Nuance::total:
      return {{{.response = 4, .treatment = -2}, say("Its name is that of a total.")}};
    case Nuance::group:
      return {{{.treatment = 2, .block = 1}, say("Its name is that of a group.")}};
    case Nuance::season:
      return {{{.response = -3, .treatment = 1.5, .block = 3.5}, say("Its name is that of a year or a season.")}};
    case Nuance::square:
      return {{{.response = -3, .block = 5}, say("Its name is that of a block.")}};
    case Nuance::stage:
      return {{{.treatment = 1.5, .block = 3.5}, say("Its name is that of a stage.")}};
    case Nuance::located:
      return {{{.position = 7.5}, say("Its name is that of a place in the field.")}};
    case Nuance::place:
      return {{{.treatment = 1, .block = 3, .position = 5.5}, say("Its name is that of a position.")}};
    case Nuance::day:
      return {{{.treatment = 1.5, .block = 3.5}, say("Its name is that of a day.")}};
    case Nuance::setting:
      return {{{.treatment = 2.5, .slope = 1}, say("Its name is that of a time.")}};
    default:
      return {};
  }
}

std::optional<Clue> clue_of_sense(const Trait& trait) {
  switch (trait.sense()) {
    case Sense::note:
      return {{{.response = -3, .label = 9}, say("Its name is that of a remark.")}};
    case Sense::covariate:
      return {{{.response = 1, .covariate = 4.5}, say("Its name is that of a measurement made beforehand.")}};
    case Sense::response:
      return {{{.response = 3.5, .covariate = trait.is(Nuance::outcome) ? 1.0 : 3.1},
               say("Its name is that of a result.")}};
    case Sense::treatment:
      return {{{.treatment = 4, .slope = 2, .block = -2, .label = -2}, say("Its name is that of a treatment.")}};
    case Sense::whole_plot:
      return {{{.response = -3, .treatment = 1, .block = 4.5, .label = 3}, say("Its name is that of a whole plot.")}};
    case Sense::sub_plot:
    case Sense::plot:
      return {{{.response = -3, .treatment = -0.5, .block = 4, .label = 4}, say("Its name is that of a plot.")}};
    case Sense::run_order:
      return {{{.response = -3, .treatment = -2, .block = 2.5, .run_order = 6, .label = 2.5},
               say("Its name is that of the order of the runs.")}};
    case Sense::replicate:
      return {{{.response = -3, .treatment = -3, .block = 4.5, .label = 5.5}, say("Its name is that of a replicate.")}};
    case Sense::block:
      return {{{.response = -3, .treatment = -2, .block = 7}, say("Its name is that of a block.")}};
    case Sense::site:
      return {{{.treatment = 1, .block = 4.5}, say("Its name is that of a site.")}};
    case Sense::sequence:
      return {{{.response = -3, .block = 4.5, .run_order = 3}, say("Its name is that of a sequence of treatments.")}};
    case Sense::period:
      return {{{.treatment = 1, .block = 4.5}, say("Its name is that of a period.")}};
    case Sense::row:
    case Sense::column:
      return {{{.response = -2, .treatment = -1, .block = 3, .position = 5.5},
               say("Its name is that of a row or a column.")}};
    case Sense::sample:
      return {{{.treatment = -2.5, .block = 3.5, .label = 3.5}, say("Its name is that of a sample.")}};
    case Sense::subject:
      return {{{.response = -3, .treatment = -1.5, .block = 5, .label = 3.5}, say("Its name is that of a subject.")}};
    case Sense::time:
      return {{{.treatment = 3, .block = 1.5}, say("Its name is that of a time.")}};
    case Sense::nuisance:
      return {{{.treatment = 1, .block = 3.5}, say("Its name is that of something that groups runs.")}};
    case Sense::unknown:
      break;
  }
  // A, B, C or x1, x2, x3.
  const IndexedName parts = split_index(trait.name);
  const char letter = parts.stem.size() == 1 ? parts.stem[0] : ' ';
  const bool is_letter = (letter >= 'A' && letter <= 'Z') || (letter >= 'a' && letter <= 'h') || letter == 'x';
  if (!is_letter || (!trait.numeric && trait.style == LevelStyle::numbered)) return {};
  return {{{.treatment = 1.5, .slope = 0.5}, say("It is named by a letter, as factors are.")}};
}

/// Runs, rows, periods, plots and samples are numbered. Under other values such a word has another of its meanings.
bool belies_its_name(const Trait& trait) {
  constexpr int most_worded_levels = 8;
  const Sense sense = trait.sense();
  const bool is_in_turn = sense == Sense::run_order || sense == Sense::period || is_coordinate(trait);
  if ((!is_in_turn && sense != Sense::plot && sense != Sense::sample) || trait.is(Nuance::located)) return false;
  if (!trait.numeric) return trait.has_plain_words && trait.levels <= most_worded_levels && sense != Sense::period;
  if (!trait.whole_numbers) return true;
  if (trait.counts_up || trait.values.empty() || trait.most == 1) return false;
  const bool is_spread_out = trait.values.back() - trait.values[0] + 1 > 2 * trait.levels;
  return (is_in_turn && is_spread_out) || (trait.values[0] > 1 && trait.least == 1 && trait.chance_of_evenness > 0.4);
}

void add_name(const Trait& trait, std::vector<Clue>& clues) {
  std::optional<Clue> clue = clue_of_nuance(trait);
  if (!clue) clue = clue_of_sense(trait);
  if (!clue) return;
  const double strength =
      trait.sense() == Sense::unknown ? 1 : trait.meaning.strength * (belies_its_name(trait) ? 0.2 : 1);
  Leaning& own = clue->leaning;
  for (double* weight : {&own.response, &own.treatment, &own.slope, &own.block, &own.covariate, &own.run_order,
                         &own.position, &own.label})
    *weight *= strength;
  clues.push_back(std::move(*clue));
}

void add_identifiers(const Trait& trait, std::vector<Clue>& clues) {
  constexpr int fewest_in_rising_labels = 10;
  constexpr int fewest_entries = 15;
  if (trait.counts_up && trait.levels >= fewest_entries && trait.levels < trait.filled &&
      3 * trait.levels > trait.filled)
    clues.push_back({unmeasured(4), say("It has every whole number in its range, as a list of entries does.")});
  if (trait.levels < trait.filled || trait.sense() == Sense::treatment) return;
  if (trait.counts_up && trait.filled > 3) {
    const double weight = trait.sense() == Sense::response ? 1 : 5;
    clues.push_back({{.response = -weight, .slope = -weight, .covariate = -weight, .run_order = 1, .label = 1},
                     say("It numbers the rows.")});
  } else if (trait.rises && trait.whole_numbers && trait.filled >= fewest_in_rising_labels) {
    clues.push_back({{.response = -3, .covariate = -3, .label = 1}, say("Its whole numbers rise from row to row.")});
  }
}

void add_replication(const Trait& trait, std::vector<Clue>& clues) {
  const bool is_varied = trait.levels > 5 && 2 * trait.levels > trait.filled + 1;
  const bool has_checks = !trait.numeric && trait.most > 2 && trait.commonest > 1;
  if (is_varied && has_checks) {
    clues.push_back(
        {{.treatment = 1, .block = -3}, say("A few of its levels are repeated, as checks among new entries are.")});
  } else if (is_varied && !trait.counts_up) {
    const double weight = trait.numeric ? 6 : 3.5;
    clues.push_back(
        {{.treatment = -weight, .block = -weight, .position = -weight},
         say("It has {count, number} different values in {runs, number} rows.", trait.levels, trait.filled)});
  }
  if (!trait.numeric) return;
  if (const double weight = weight_of_evenness(trait); weight > 0) {
    clues.push_back({unmeasured(weight),
                     trait.least == trait.most
                         ? say("Each of its {count, number} levels has {runs, number} runs.", trait.levels, trait.least)
                         : say("Its {count, number} levels have nearly equal numbers of runs.", trait.levels)});
  } else if (!is_varied && trait.levels > 1 && trait.least < trait.most && !trait.is_planned_about_centre()) {
    const double against = trait.levels > 5 ? 2 : 1;
    // Samples and repeats are counted from 1, so other numbers under such a name are how many there were.
    const double as_labels = !trait.values.empty() && trait.values[0] != 1 && trait.sense() == Sense::sample ? 2 : 0;
    clues.push_back({{.treatment = -against, .block = -against - as_labels, .label = -as_labels},
                     say("Some of its values come more often than others, as results do.")});
  }
}

void add_levels(const Trait& trait, std::vector<Clue>& clues) {
  constexpr int most_settings = 12;
  if (trait.has_control) clues.push_back({{.treatment = 2}, say("One of its levels is named as a control.")});
  const bool is_plainly_counted = trait.style == LevelStyle::numbered || (trait.numeric && !trait.is_even());
  if (trait.siblings > 1 && !is_plainly_counted && trait.sense() != Sense::block && trait.sense() != Sense::replicate)
    clues.push_back(
        {{.treatment = 3}, say("It has the same levels as {count, number} other columns.", trait.siblings)});
  if (trait.style == LevelStyle::coded) {
    const bool is_signed = trait.values.empty() || trait.values[0] < 0;
    clues.push_back({{.treatment = is_signed ? 3.0 : 1.0, .block = is_signed ? -1.0 : -0.5},
                     say("Its levels are evenly spaced settings.")});
  } else if (trait.style == LevelStyle::amounts && trait.levels <= most_settings && trait.least > 1) {
    // Years, subjects and batches often have numbers of their own.
    const bool may_be_labels =
        trait.whole_numbers && is_grouping(trait.sense()) && !trait.is(Nuance::day) && !belies_its_name(trait);
    if (!may_be_labels) clues.push_back({{.treatment = 1, .block = -1}, say("Its levels are a few amounts.")});
  } else if (trait.style == LevelStyle::words || trait.style == LevelStyle::letters) {
    clues.push_back({{.treatment = trait.style == LevelStyle::letters ? 0.9 : 0.7}, say("Its levels are names.")});
  }
}

void add_order(const Trait& trait, std::vector<Clue>& clues) {
  if (!trait.bit || trait.filled - trait.levels < 4) return;
  // In a random order, a new stretch would start at about this many of the rows.
  const double expected = trait.filled * (1 - std::max(1.0 / trait.levels, 1.0 * trait.most / trait.filled));
  if (trait.stretches == trait.levels) {
    clues.push_back(
        {{.response = -1.5, .block = 0.3, .covariate = -1.5}, say("The rows of each level stand together.")});
  } else if (trait.numeric && trait.stretches < expected / 2) {
    clues.push_back({{.response = -1, .covariate = -1}, say("It stays the same for several rows at a time.")});
  }
}

std::vector<Role> possible_roles(const Trait& trait, int runs) {
  if (trait.filled == 0) return {Role::response, Role::label};
  std::vector<Role> roles;
  if (trait.numeric) roles.push_back(Role::response);
  if (trait.levels > 1 && 2 * trait.filled >= runs) {
    if (trait.numeric) roles.insert(roles.end(), {Role::covariate, Role::slope});
    if (trait.levels < trait.filled && !trait.runs.of.empty()) roles.push_back(Role::treatment);
    if (trait.bit) roles.push_back(Role::block);
    if (is_coordinate(trait) || trait.is(Nuance::place)) roles.push_back(Role::position);
    const bool may_be_order = trait.sense() == Sense::run_order || (trait.counts_up && !is_grouping(trait.sense()));
    if (trait.numeric && trait.levels == trait.filled && may_be_order) roles.push_back(Role::run_order);
  }
  roles.push_back(Role::label);
  return roles;
}

ColumnCase case_of(const Trait& trait, int runs, bool among_many) {
  ColumnCase own{.possible = possible_roles(trait, runs)};
  add_name(trait, own.clues);
  if (trait.filled == 0) {
    own.clues.push_back({{.response = 3}, say("It is empty, and waits for results.")});
  } else if (trait.levels == 1) {
    own.clues.push_back({{.response = -7}, say("It has the same value in every row.")});
  } else {
    add_identifiers(trait, own.clues);
    add_replication(trait, own.clues);
    add_levels(trait, own.clues);
    add_order(trait, own.clues);
    if (10 * trait.filled < 9 * runs && !trait.is(Nuance::carry_over))
      own.clues.push_back({{.treatment = -3, .slope = -3, .block = -3}, say("Many of its cells are empty.")});
  }
  for (int role = 0; role < role_count; ++role) {
    own.weights[role] = how_common[static_cast<Role>(role)];
    for (const Clue& clue : own.clues) own.weights[role] += clue.leaning[static_cast<Role>(role)];
  }
  // Between equals, blocks are written before treatments, and the later of two results is the one that was wanted.
  // Of named results, or of many, it is the first.
  const double lateness = 1e-3 * trait.place / (1.0 + trait.place);
  own.weights[static_cast<int>(Role::treatment)] += lateness;
  const bool is_named = trait.sense() == Sense::response || among_many;
  const double variety = std::min(1.0, 2.0 * trait.levels / std::max(trait.filled, 1));
  own.as_response = own[Role::response] + (trait.is(Nuance::outcome) ? 1 : 0) - (trait.are_ranks ? 3 : 0) +
                    (is_named ? 2 * variety - lateness : 2 * variety + lateness) +
                    (trait.filled == 0 ? -4 - 2 * lateness : 2.0 * trait.filled / std::max(runs, 1) - 2) -
                    (trait.sense() == Sense::covariate   ? 3
                     : trait.sense() == Sense::treatment ? 1
                                                         : 0);
  std::ranges::stable_sort(own.possible, std::greater{}, [&](Role role) { return own[role]; });
  const double best = own[own.possible[0]];
  std::erase_if(own.possible, [&](Role role) {
    return role != Role::label && role != Role::response && own[role] < best - hopeless;
  });
  return own;
}

}  // namespace

double weight_of_evenness(const Trait& trait) {
  // Few plans are only roughly balanced, so that must be much more surprising to count.
  const double surprise = -std::log(trait.chance_of_evenness) - (is_balanced_but_for_losses(trait) ? 0 : 4.5);
  return surprise < 0.9 ? 0 : std::min(6.0, surprise);
}

std::vector<ColumnCase> column_cases(const TableSurvey& survey) {
  std::vector<ColumnCase> cases;
  const auto is_varied = [](const Trait& trait) {
    return trait.numeric && !trait.counts_up && 2 * trait.levels > trait.filled;
  };
  const bool has_many = std::ranges::count_if(survey.columns(), is_varied) > 2;
  for (const Trait& trait : survey.columns()) cases.push_back(case_of(trait, survey.runs(), has_many));
  return cases;
}

}  // namespace runsheet
