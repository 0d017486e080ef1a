#include <algorithm>
#include <array>

#include "runsheet/core/text.hpp"
#include "runsheet/recognize/survey.hpp"

namespace runsheet {
namespace {

/// In the order of Role.
constexpr auto role_words = std::to_array<std::string_view>(
    {"response", "treatment", "slope", "block", "covariate", "run_order", "position", "label"});

using Traits = std::vector<Trait*>;

/// The columns in this role that the user has not fixed.
Traits guessed(TableSurvey& survey, Role role) {
  Traits traits = survey.with_role(role);
  std::erase_if(traits, [](const Trait* trait) { return trait->given; });
  return traits;
}

Traits without(Traits traits, const Trait* one) {
  std::erase(traits, one);
  return traits;
}

/// Records that a column's role is in doubt. An answer has already been taken as the given role.
void doubt_role(const Trait& trait, Doubt doubt, Message question,
                const std::vector<std::pair<Role, Message>>& readings, Dialogue& dialogue) {
  const auto word = [](Role role) { return std::string(role_words[static_cast<int>(role)]); };
  Guess guess{.key = "role:" + trait.name, .message = std::move(question), .chosen = word(trait.role)};
  for (const auto& [role, label] : readings) guess.choices.push_back({word(role), label});
  if (std::ranges::find(guess.choices, guess.chosen, &GuessChoice::answer) == guess.choices.end()) return;
  dialogue.settle(doubt, std::move(guess));
}

/// From the column alone. Results usually stand to the right of the settings, so `among_results` raises the bar.
Role first_role(const Trait& trait, int runs, bool among_results) {
  const Sense sense = trait.sense;
  if (trait.filled == 0) return sense == Sense::note ? Role::label : Role::response;
  if (trait.levels < 2 || sense == Sense::note) return Role::label;
  if (2 * trait.filled < runs) return trait.numeric ? Role::response : Role::label;
  if (trait.levels == trait.filled && trait.numeric &&
      (sense == Sense::run_order || (is_index(trait, runs) && sense == Sense::unknown))) {
    return Role::run_order;
  }
  const bool are_labels = !trait.numeric || trait.counts_up || 2 * trait.levels <= runs + 1;
  if (is_grouping(sense) || sense == Sense::run_order) {
    const bool is_measured = !are_labels && (sense == Sense::sample || sense == Sense::nuisance);
    return is_measured ? Role::response : trait.levels == trait.filled ? Role::label : Role::block;
  }
  if (!trait.numeric) return trait.levels < trait.filled ? Role::treatment : Role::label;
  const bool is_set = has_settings(trait, runs) && (!among_results || trait.is_even());
  if (sense == Sense::covariate)
    return is_set && trait.is_even() && trait.least > 2 ? Role::treatment : Role::covariate;
  if (sense == Sense::response) return is_set && !among_results ? Role::treatment : Role::response;
  if (is_set) return Role::treatment;
  if (among_results) return Role::response;
  if (trait.levels < runs &&
      (trait.counts_up || (trait.levels <= 7 && 3 * trait.levels <= 2 * runs) || trait.is_centred())) {
    return Role::treatment;
  }
  if (sense == Sense::treatment)
    return are_labels && trait.levels < runs ? Role::treatment : is_index(trait, runs) ? Role::label : Role::slope;
  return Role::response;
}

void give_first_roles(TableSurvey& survey) {
  // A field book of our own has these three, which say where a plot lies and nothing of the design.
  const std::vector<std::string> places{"plot", "field_row", "field_column"};
  const auto is_place = [&](const Trait& trait) { return has(places, trait.name); };
  const bool is_field_book = std::ranges::count_if(survey.columns, is_place) == 3;
  bool after_settings = false;
  bool among_results = false;
  for (Trait& trait : survey.columns) {
    if (trait.name == survey.response) {
      trait.role = Role::response;
    } else if (!trait.given && is_field_book && is_place(trait)) {
      trait.role = trait.name == "plot" ? Role::label : Role::position;
    } else if (!trait.given) {
      trait.role = first_role(trait, survey.runs, among_results);
    }
    after_settings = after_settings || trait.role == Role::treatment;
    among_results = among_results || (after_settings && trait.role == Role::response &&
                                      (trait.sense == Sense::response || trait.name == survey.response));
  }
}

bool is_coordinate(const Trait& trait) { return trait.sense == Sense::row || trait.sense == Sense::column; }

/// Of two columns that group the runs alike, such as a variety's number and its name, one is enough.
void drop_twins(TableSurvey& survey) {
  const auto worth = [](const Trait& trait) {
    const int rank = trait.role == Role::treatment                             ? 3
                     : is_coordinate(trait) || trait.sense == Sense::run_order ? 0
                                                                               : 1;
    return 100 * trait.given + 4 * rank + 2 * !trait.numeric + (trait.sense != Sense::unknown);
  };
  Traits factors = survey.with_role(Role::treatment);
  for (Trait* trait : survey.with_role(Role::block)) factors.push_back(trait);
  std::ranges::stable_sort(factors, std::greater{}, [&](const Trait* trait) { return worth(*trait); });
  for (auto later = factors.begin(); later != factors.end(); ++later) {
    const auto is_twin = [&](const Trait* earlier) { return groups_alike(earlier->runs, (*later)->runs); };
    const auto twin = std::find_if(factors.begin(), later, is_twin);
    // A block that coincides with a treatment stays, so that the analysis shows them to be confounded.
    const bool confounds = twin != later && (*twin)->role == Role::treatment && (*later)->role == Role::block &&
                           ((*later)->sense == Sense::block || (*later)->sense == Sense::whole_plot);
    if (twin != later && !(*later)->given && !confounds)
      (*later)->role = is_coordinate(**later) ? Role::position : Role::label;
  }
}

/// A column that only names the combinations of other factors adds nothing, nor does one derived from a single factor.
void drop_derived(TableSurvey& survey) {
  Traits candidates = guessed(survey, Role::treatment);
  for (Trait* trait : guessed(survey, Role::block)) {
    if (trait->sense == Sense::run_order) candidates.push_back(trait);
  }
  for (Trait* trait : candidates) {
    Traits coarser = without(survey.with_role(Role::treatment), trait);
    std::erase_if(coarser, [&](const Trait* other) { return !is_nested(trait->runs, other->runs); });
    if (coarser.size() > 1 && survey.cells(coarser).classes == trait->runs.classes) trait->role = Role::label;
  }
  for (Trait* trait : guessed(survey, Role::treatment)) {
    Traits finer = without(survey.with_role(Role::treatment), trait);
    const Traits others = finer;
    std::erase_if(finer, [&](const Trait* other) { return !is_nested(other->runs, trait->runs); });
    if (finer.size() != 1) {
      // A flag on the centre runs lies within a level of every factor.
      const auto marks_centre = [&](const Trait* other) { return other->levels == 3 && other->is_centred(); };
      if (trait->levels == 2 && finer.size() > 1 && std::ranges::all_of(finer, marks_centre)) trait->role = Role::label;
      continue;
    }
    const bool is_unit = finer[0]->sense == Sense::unknown && !finer[0]->given && trait->is_even() &&
                         finer[0]->levels >= 2 * trait->levels;
    (is_unit ? finer[0]->role : trait->role) = is_unit ? Role::block : Role::label;
  }
}

/// Beside an evenly replicated treatment, an uneven column with no telling name was observed, not applied.
void drop_observed(TableSurvey& survey, Dialogue& dialogue) {
  Traits planned = survey.with_role(Role::treatment);
  std::erase_if(planned, [](const Trait* trait) { return trait->sense != Sense::treatment || !trait->is_even(); });
  if (planned.empty()) return;
  const Partition cells = survey.cells(planned);
  for (Trait& trait : survey.columns) {
    const bool is_factor =
        trait.role == Role::treatment || (trait.given && trait.role == Role::label && trait.levels < survey.runs);
    if (!is_factor || trait.sense != Sense::unknown || trait.levels < 2 || 2 * trait.most < 3 * trait.least + 2)
      continue;
    if (link(trait.runs, cells).classes > 1 || is_orthogonal(trait.runs, cells)) continue;
    if (!trait.given) trait.role = trait.numeric ? Role::response : Role::label;
    doubt_role(trait, Doubt::question, say("Was {column} set as part of the experiment?", trait.name),
               {{trait.numeric ? Role::response : Role::label, say("No, it was only recorded")},
                {Role::treatment, say("Yes, it is a treatment")}},
               dialogue);
  }
}

/// A week or month that the treatments do not cross is when some of them were run, and so a block.
void find_times_of_running(TableSurvey& survey) {
  for (Trait* trait : guessed(survey, Role::treatment)) {
    // Not prose: words that are recognised in the data.
    if (!has_word(trait->name, " week month semana woche semaine ")) continue;
    const Traits others = without(survey.with_role(Role::treatment), trait);
    if (!others.empty() && !crosses_evenly(survey.cells(others), trait->runs)) trait->role = Role::block;
  }
}

/// Of columns that could each be the treatment: a named one, then one of letters or words, then the last.
Trait* likeliest_treatment(const Traits& traits) {
  const auto merit = [](const Trait* trait) {
    return 8 * (trait->given && trait->role == Role::treatment) + 4 * (trait->sense == Sense::treatment) +
           2 * trait->letters + !trait->numeric;
  };
  return *std::max_element(traits.rbegin(), traits.rend(),
                           [&](const Trait* a, const Trait* b) { return merit(a) < merit(b); });
}

/// Unnamed columns that can only be blocks: the sides of a square, and incomplete blocks with whatever spans them.
void find_unnamed_blocks(TableSurvey& survey) {
  const Traits factors = survey.with_role(Role::treatment);
  if (factors.size() < 2 || factors.size() > 5) return;
  const auto is_open = [](const Trait* trait) { return trait->sense == Sense::unknown && !trait->given; };
  Trait* treatment = likeliest_treatment(factors);
  const int side = treatment->levels;
  bool is_square = factors.size() >= 3 && side >= 3 && survey.runs <= side * side && (side > 3 || !treatment->numeric);
  for (const Trait* a : factors) {
    is_square = is_square && a->levels == side && (a == treatment || is_open(a));
    for (const Trait* b : factors) is_square = is_square && (a == b || crosses_evenly(a->runs, b->runs));
  }
  const auto is_incomplete = [&](const Trait* a, const Trait* b) {
    const double share = static_cast<double>(survey.runs) / a->levels / b->levels;
    return a != b && std::min(a->levels, b->levels) >= 3 && is_binary(a->runs, b->runs) &&
           link(a->runs, b->runs).classes == 1 &&
           (share < 0.7 || (share < 1 && a->least == a->most && b->least == b->most));
  };
  Trait* block = nullptr;
  for (Trait* a : factors) {
    for (Trait* b : factors) {
      if (!block && a < b && is_incomplete(a, b)) {
        treatment = likeliest_treatment({a, b});
        block = treatment == a ? b : a;
      }
    }
  }
  if (!is_square && !(block && is_open(block))) return;
  for (Trait* trait : without(factors, treatment)) {
    if (is_open(trait)) trait->role = Role::block;
  }
}

/// Where two numbered columns cross once and a day or an operator is written in letters across them, the letters are
/// those of a Latin square. Numbered, the same column would be the blocks of a confounded factorial.
void find_lettered_square(TableSurvey& survey) {
  const Traits sides = survey.with_role(Role::treatment);
  const Traits blocks = survey.with_role(Role::block);
  if (sides.size() != 2 || blocks.size() != 1) return;
  Trait* letters = blocks[0];
  const auto is_side = [&](const Trait* side) {
    return side->sense == Sense::unknown && !side->given && (side->counts_up || !side->numeric) && !side->letters &&
           side->levels == letters->levels && crosses_evenly(side->runs, letters->runs);
  };
  if (letters->given || letters->sense != Sense::nuisance || !letters->letters || !std::ranges::all_of(sides, is_side))
    return;
  if (letters->levels < 3 || survey.runs > letters->levels * letters->levels ||
      !crosses_evenly(sides[0]->runs, sides[1]->runs))
    return;
  for (Trait* side : sides) side->role = Role::block;
  letters->role = Role::treatment;
}

bool is_constant_on(const Partition& units, const Traits& treatments) {
  return std::ranges::any_of(treatments, [&](const Trait* trait) { return is_nested(units, trait->runs); });
}

/// Columns named like groupings that must be treatments: "Main plot" holding the levels of a factor, the day on which
/// each subject was measured again, or the batch when nothing else could be compared.
void promote_groupings(TableSurvey& survey) {
  const Traits blocks = guessed(survey, Role::block);
  const auto named = [&](Sense sense) {
    const auto found = std::ranges::find(blocks, sense, &Trait::sense);
    return found == blocks.end() ? nullptr : *found;
  };
  Trait* whole_plot = named(Sense::whole_plot);
  const bool has_none = survey.with_role(Role::treatment).empty() && survey.with_role(Role::slope).empty();
  if (whole_plot && (has_none || survey.with_role(Role::treatment).size() == 1)) {
    Traits above = survey.with_role(Role::block);
    std::erase_if(
        above, [](const Trait* trait) { return trait->sense == Sense::whole_plot || trait->sense == Sense::sub_plot; });
    const Partition plots = cross(survey.cells(above), whole_plot->runs);
    if (!above.empty() && plots.classes > whole_plot->levels &&
        !is_constant_on(plots, survey.with_role(Role::treatment))) {
      whole_plot->role = Role::treatment;
      if (has_none && named(Sense::sub_plot)) named(Sense::sub_plot)->role = Role::treatment;
      return;
    }
  }
  if (has_none) {
    const auto is_sample = [](const Trait* trait) {
      return trait->sense == Sense::sample || trait->sense == Sense::plot;
    };
    // Samples within samples compare nothing: they show where the variation arises.
    if (blocks.empty() || std::ranges::count_if(blocks, is_sample) > 1) return;
    // The top of a hierarchy, or else the last of the columns that are least surely blocks.
    const auto merit = [&](const Trait* trait) {
      const auto lies_within = [&](const Trait* other) {
        return other != trait && is_nested(trait->runs, other->runs);
      };
      const Sense sense = trait->sense;
      const int by_name = sense == Sense::nuisance    ? 4
                          : sense == Sense::sample    ? 0
                          : sense == Sense::replicate ? 1
                          : sense == Sense::block     ? 2
                                                      : 3;
      return 10 * std::ranges::none_of(blocks, lies_within) + 2 * by_name + trait->letters;
    };
    (*std::max_element(blocks.rbegin(), blocks.rend(), [&](const Trait* a, const Trait* b) {
      return merit(a) < merit(b);
    }))->role = Role::treatment;
    return;
  }
  const Partition treatments = survey.cells(survey.with_role(Role::treatment));
  for (Trait* occasion : blocks) {
    // Not prose: words that are recognised in the data.
    if (!has_word(occasion->name, " period periodo periode day dia tag jour date fecha data datum session ")) continue;
    const Traits others = without(survey.with_role(Role::block), occasion);
    const Partition plots = cross(survey.cells(others), treatments);
    if (others.empty() || !crosses_evenly(plots, occasion->runs)) continue;
    occasion->role = Role::treatment;
    occasion->sense = Sense::time;
  }
}

/// Rows, columns and positions are blocks when the plan was built on them. Beside other blocks they are only offered.
void settle_positions(TableSurvey& survey, Dialogue& dialogue) {
  Traits anchors = survey.with_role(Role::block);
  Traits places = guessed(survey, Role::block);
  const auto is_place = [](const Trait* trait) {
    // Not prose: words that are recognised in the data.
    return is_coordinate(*trait) || trait->sense == Sense::run_order ||
           has_word(trait->name, " position posicion posicao ");
  };
  std::erase_if(places, [&](const Trait* trait) { return !is_place(trait); });
  std::erase_if(anchors, [&](const Trait* trait) {
    return is_place(trait) || trait->sense == Sense::sample || trait->sense == Sense::plot;
  });
  if (places.empty() || anchors.empty()) return;
  const Traits treatments = survey.with_role(Role::treatment);
  const Partition cells = survey.cells(treatments);
  const Partition groups = survey.cells(anchors);
  const auto any_anchor = [&](Sense sense) {
    return std::ranges::find(anchors, sense, &Trait::sense) != anchors.end();
  };
  const auto all_places = [&](const auto& test) { return std::ranges::all_of(places, test); };
  if (std::ranges::any_of(anchors, names_squares, &Trait::name)) return;
  const bool fill_replicates = places.size() == 2 && !any_anchor(Sense::block) && !any_anchor(Sense::whole_plot) &&
                               (all_places([&](const Trait* place) { return crosses_evenly(place->runs, groups); }) ||
                                all_places([&](const Trait* place) { return is_nested(place->runs, groups); }));
  std::vector<std::string> offered;
  Traits spare;
  for (Trait* place : places) {
    if (place->sense == Sense::run_order && crosses_evenly(cross(groups, cells), place->runs)) {
      place->sense = Sense::sample;
      continue;
    }
    const Partition strips = cross(place->runs, groups);
    const bool is_strip =
        !any_anchor(Sense::whole_plot) && 3 * strips.classes < 2 * survey.runs && is_constant_on(strips, treatments);
    const bool is_balanced =
        strips.classes == survey.runs && crosses_evenly(place->runs, cells) && crosses_evenly(place->runs, groups);
    if (is_strip || is_balanced || fill_replicates) continue;
    spare.push_back(place);
    offered.push_back(place->name);
  }
  if (spare.empty()) return;
  const Message names = and_list(offered);
  const Guess guess{
      "positions",
      say("Were the treatments balanced over {columns} as well, when the plan was made?", names),
      {{"no", say("No, {columns} only {count, plural, one {locates} other {locate}} the plots", names, spare.size())},
       {"yes", say("Yes, take {columns} as extra blocks", names)}},
      "no"};
  if (dialogue.settle(Doubt::question, guess) == "yes") return;
  for (Trait* place : spare) place->role = Role::position;
}

/// With nothing else to explain the response, measured columns are its slopes; failing those, a column of names.
void find_last_resort(TableSurvey& survey) {
  if (!survey.with_role(Role::treatment).empty() && survey.with_role(Role::slope).empty()) return;
  for (Trait* trait : guessed(survey, Role::response)) {
    const bool is_free =
        trait->name != survey.response && trait->sense != Sense::response && trait->filled == survey.runs;
    if (is_free && trait->numeric && survey.with_role(Role::treatment).empty()) trait->role = Role::slope;
  }
}

void ask_about_roles(TableSurvey& survey, Dialogue& dialogue) {
  const Traits treatments = survey.with_role(Role::treatment);
  Traits factors = treatments;
  for (Trait* trait : survey.with_role(Role::block)) factors.push_back(trait);
  const bool is_bare_table = factors.size() == 2 && is_binary(factors[0]->runs, factors[1]->runs) && survey.runs > 4;
  for (const Trait& trait : survey.columns) {
    const std::string& name = trait.name;
    const bool is_measured = trait.numeric && trait.name != survey.response && !has_settings(trait, survey.runs);
    if (is_measured && (trait.sense == Sense::covariate || (trait.sense == Sense::unknown && !treatments.empty()))) {
      doubt_role(trait, trait.sense == Sense::covariate ? Doubt::question : Doubt::assumption,
                 say("Was {column} measured before the treatments could affect it?", name),
                 {{Role::covariate, say("Yes, adjust for {column}", name)},
                  {Role::response, say("No, {column} is another response", name)}},
                 dialogue);
    } else if (trait.sense == Sense::replicate && !treatments.empty() && trait.levels > 1 &&
               without(survey.with_role(Role::block), &trait).empty()) {
      doubt_role(trait, Doubt::question, say("Was each {column} run together, as a block?", name),
                 {{Role::block, say("Yes, in one place or at one time")},
                  {Role::label, say("No, {column} only numbers the repeats", name)}},
                 dialogue);
    } else if (has(factors, &trait) && !without(treatments, &trait).empty() &&
               ((trait.sense == Sense::site && factors.size() == 2) ||
                (trait.sense == Sense::nuisance && factors.size() == 2 && !is_bare_table) ||
                (trait.sense == Sense::unknown && (is_bare_table || trait.role == Role::block)))) {
      doubt_role(trait, Doubt::assumption, say("Is {column} a treatment, or does it only group the runs?", name),
                 {{Role::block, say("{column} only groups the runs", name)},
                  {Role::treatment, say("{column} is a treatment, to be compared", name)}},
                 dialogue);
    }
  }
}

}  // namespace

void choose_response(TableSurvey& survey, const Answers& answers) {
  for (Trait& trait : survey.columns) {
    const auto answer = answers.find("role:" + trait.name);
    if (answer == answers.end() || !has(role_words, answer->second)) continue;
    trait.role = static_cast<Role>(std::ranges::find(role_words, answer->second) - role_words.begin());
    trait.given = true;
    if (trait.filled == 0 && trait.role != Role::response) trait.role = Role::label;
  }
  if (!survey.response.empty()) return;
  int best = 0;
  for (const Trait& trait : survey.columns) {
    const Sense sense = trait.sense;
    const bool could_be = sense == Sense::unknown || sense == Sense::time || sense == Sense::sample ||
                          (sense <= Sense::treatment && sense != Sense::note && !trait.counts_up);
    const bool is_set = has_settings(trait, survey.runs);
    const bool is_last = &trait == &survey.columns.back();
    int merit = 0;
    if (trait.given) {
      merit = trait.role == Role::response ? 8 : 0;
    } else if (trait.filled == 0) {
      merit = sense == Sense::note ? 0 : 3;
    } else if (trait.numeric && sense == Sense::response) {
      merit = is_set && !is_last ? 2 : 7;
    } else if (trait.numeric && could_be && !is_index(trait, survey.runs) && trait.levels > 1) {
      const bool is_varied = trait.levels > 7 || 3 * trait.levels > trait.filled;
      const bool is_coded = trait.levels <= 3 && !trait.values.empty() && trait.values[0] == -trait.values.back();
      merit = is_coded || (is_set && trait.least == trait.most) ? 0
              : is_set                                          ? 1
              : !is_varied                                      ? 4
              : sense <= Sense::treatment                       ? 5
                                                                : 6;
    } else if (trait.numeric && is_last && trait.levels > 1 && !has_settings(trait, survey.runs)) {
      merit = 1;
    }
    if (merit > best || (merit == best && merit > 0 && merit < 7 && trait.filled > 0)) {
      best = merit;
      survey.response = trait.name;
    }
  }
}

void assign_roles(TableSurvey& survey, Dialogue& dialogue) {
  give_first_roles(survey);
  drop_twins(survey);
  drop_derived(survey);
  drop_observed(survey, dialogue);
  find_times_of_running(survey);
  find_unnamed_blocks(survey);
  find_lettered_square(survey);
  promote_groupings(survey);
  settle_positions(survey, dialogue);
  find_last_resort(survey);
  ask_about_roles(survey, dialogue);
}

}  // namespace runsheet
