#include "runsheet/recognize/roles/rivals.hpp"

#include <algorithm>
#include <array>

#include "runsheet/core/text.hpp"

namespace runsheet {
namespace {

/// In the order of Role.
constexpr auto role_words = std::to_array<std::string_view>(
    {"response", "treatment", "slope", "block", "covariate", "run_order", "position", "label"});

/// A rival that is further behind than this is not offered, though any role can still be set.
constexpr double offered_rival = 4;
constexpr int most_covariates_offered = 3;

bool is_used(Role role) { return role != Role::response && role < Role::run_order; }

/// Rows and columns that could be blocks, and do not just repeat one.
Traits field_lines(const TableSurvey& survey) {
  Traits lines;
  for (const Trait& trait : survey.columns()) {
    const bool is_twin = std::ranges::any_of(survey.columns(), [&](const Trait& other) {
      return other.bit && !is_coordinate(other) && is_grouping(other.sense()) && trait.bit && is_coordinate(trait) &&
             survey.alike(other.bit, trait.bit);
    });
    if (trait.bit && is_coordinate(trait) && !trait.is(Nuance::located) && !is_twin) lines.push_back(&trait);
  }
  return lines;
}

/// The question that tells two roles of a column apart, with the answer for each.
std::optional<Guess> question_between(const Trait& trait, Role one, Role other) {
  const std::string& name = trait.name;
  const auto are = [&](Role a, Role b) { return (one == a && other == b) || (one == b && other == a); };
  const auto ask = [&](Message question, Role first, Message yes, Role second, Message no) {
    return Guess{
        "role:" + name, std::move(question), {{role_word(first), std::move(yes)}, {role_word(second), std::move(no)}}};
  };
  const Role idle = is_used(one) ? other : one;
  if (is_used(one) != is_used(other) && are(Role::covariate, idle) &&
      (idle == Role::response || trait.sense() == Sense::covariate)) {
    return ask(
        say("Was {column} measured before the treatments could affect it?", name), Role::covariate,
        say("Yes, adjust for {column}", name), idle,
        idle == Role::response ? say("No, {column} is another response", name) : say("No, leave {column} out", name));
  }
  if (are(Role::block, Role::label)) {
    return trait.sense() == Sense::subject
               ? ask(say("Is each label of {column} the same one under every treatment?", name), Role::block,
                     say("Yes, each had several treatments"), Role::label,
                     say("No, {column} only numbers the repeats", name))
               : ask(say("Was each {column} run together, as a block?", name), Role::block,
                     say("Yes, in one place or at one time"), Role::label,
                     say("No, {column} only numbers the repeats", name));
  }
  if (are(Role::block, Role::treatment)) {
    return trait.is(Nuance::season)
               ? ask(say("Were the same plots measured in each {column}?", name), Role::treatment,
                     say("Yes, as with a perennial crop"), Role::block, say("No, each {column} had a new trial", name))
               : ask(say("Is {column} a treatment, or does it only group the runs?", name), Role::block,
                     say("{column} only groups the runs", name), Role::treatment,
                     say("{column} is a treatment, to be compared", name));
  }
  if (is_used(one) != is_used(other) && are(Role::treatment, idle)) {
    return ask(say("Was {column} set as part of the experiment?", name), idle,
               idle == Role::label && trait.style == LevelStyle::numbered
                   ? say("No, {column} only numbers samples or repeats", name)
                   : say("No, it was only recorded"),
               Role::treatment, say("Yes, it is a treatment"));
  }
  return {};
}

/// A two-way table with one run in each cell, or a square, has the same tests whichever side is called a block.
bool changes_tests(const Reading& reading, const Trait& trait, Role own, Role rival) {
  if (own == Role::covariate || rival == Role::covariate) {
    const auto is_other = [&](const Trait* each) { return each != &trait; };
    // Among many traits, no one is more likely than the rest to be a covariate.
    if (is_named_total(trait)) return false;
    return trait.sense() == Sense::covariate || std::ranges::count_if(reading.measured, is_other) == 1;
  }
  Traits sides = reading.treatments;
  sides.insert(sides.end(), reading.blocks.begin(), reading.blocks.end());
  const bool is_bare = std::ranges::all_of(
      sides, [&](const Trait* side) { return side == &trait || !reading.survey.repeats(side->bit | trait.bit); });
  return !(is_bare && is_used(own) && is_used(rival));
}

/// How close a rival must be to earn a question. Mistaking a factor for a block, or a record for a factor, is plain to
/// see in the roles, and seldom changes the other tests much.
double close_enough(const Trait& trait, Role own, Role rival) {
  if (own == Role::covariate || rival == Role::covariate) return close_rival + 0.5;
  return (own == Role::treatment || rival == Role::treatment) && !trait.is(Nuance::season) ? close_rival / 2
                                                                                           : close_rival;
}

std::optional<RoleDoubt> doubt_about(RoleSearch& search, const Layout& layout, const Roles& best, const Trait& trait) {
  const Role own = best[trait.place];
  const ColumnCase& alone = search.cases()[trait.place];
  const bool is_given = layout.fixed[trait.place].has_value();
  if (trait.name == layout.model.response || (layout.roles[trait.place] != own && own == Role::block)) return {};
  const double weight = search.weight(best);
  std::optional<RoleDoubt> nearest;
  std::vector<Role> close{own};
  for (const Role role : alone.possible) {
    std::optional<Guess> guess = question_between(trait, own, role);
    if (!guess) continue;
    Roles rival = best;
    rival[trait.place] = role;
    const double margin = std::abs(weight - search.weight(rival));
    if (margin > offered_rival) continue;
    const Reading reading = search.reading(rival);
    // Leaving out a column that repeats another changes nothing.
    const bool is_restated = trait.bit && (role == Role::label || !is_used(own)) &&
                             search.survey().holds(reading.treated & ~trait.bit, trait.bit) &&
                             search.survey().repeats(reading.treated);
    // Replicates that hold whole plots have their own question, since the plots must be kept.
    const bool numbers_plots = role == Role::label && own == Role::block && trait.sense() == Sense::replicate &&
                               std::ranges::any_of(layout.nodes, [&](const BlockNode& node) {
                                 return node.meaning.sense == Sense::whole_plot;
                               });
    if (is_restated || numbers_plots || (reading.treatments.empty() && reading.slopes.empty())) continue;
    guess->chosen = role_word(own);
    guess->answered = is_given;
    const bool is_close = margin <= close_enough(trait, own, role);
    RoleDoubt doubt{std::move(*guess), margin, is_close && changes_tests(reading, trait, own, role)};
    if (margin <= close_rival) close.push_back(role);
    if (!nearest || std::pair(!doubt.matters, margin) < std::pair(!nearest->matters, nearest->margin))
      nearest = std::move(doubt);
  }
  if (has(close, Role::block) && has(close, Role::treatment) && has(close, Role::label)) {
    nearest->guess.message = say("What is {column}?", trait.name);
    nearest->guess.choices = {{role_word(Role::treatment), say("A treatment, to be compared")},
                              {role_word(Role::block), say("A block, whose runs belong together")},
                              {role_word(Role::label), say("It only numbers the repeats")}};
  }
  return nearest;
}

std::optional<RoleDoubt> doubt_about_field(const Layout& layout, const Answers& answers) {
  Traits lines = field_lines(layout.survey);
  std::erase_if(lines, [&](const Trait* line) {
    const Role role = layout.roles[line->place];
    return answers.contains("role:" + line->name) || (role != Role::block && role != Role::position);
  });
  if (lines.empty() || layout.with_role(Role::treatment).empty()) return {};
  std::vector<std::string> names;
  for (const Trait* line : lines) names.push_back(line->name);
  const bool are_blocks =
      std::ranges::all_of(lines, [&](const Trait* line) { return layout.roles[line->place] == Role::block; });
  const bool are_none =
      std::ranges::none_of(lines, [&](const Trait* line) { return layout.roles[line->place] == Role::block; });
  const Message listed = and_list(names);
  Guess guess{
      "positions",
      say("Were the treatments balanced over {columns}, when the plan was made?", listed),
      {{"no", say("No, {columns} only {count, plural, one {locates} other {locate}} the plots", listed, lines.size())},
       {"yes", say("Yes, take {columns} as blocks", listed)}},
      are_blocks ? "yes" : "no"};
  if (!are_blocks && !are_none) {
    guess.choices.push_back({"one", say("Over only one of them")});
    guess.chosen = "one";
  }
  const auto answer = answers.find(guess.key);
  guess.answered = answer != answers.end() && answer->second == guess.chosen;
  return RoleDoubt{guess, close_rival, are_none || guess.answered};
}

}  // namespace

std::string role_word(Role role) { return std::string(role_words[static_cast<int>(role)]); }

std::optional<Role> role_called(std::string_view word) {
  const auto found = std::ranges::find(role_words, word);
  return found == role_words.end() ? std::nullopt : std::optional(static_cast<Role>(found - role_words.begin()));
}

FixedRoles fixed_roles(const TableSurvey& survey, FixedRoles fixed, const std::string& response,
                       const Answers& answers) {
  if (const auto field = answers.find("positions");
      field != answers.end() && (field->second == "yes" || field->second == "no")) {
    for (const Trait* line : field_lines(survey))
      fixed[line->place] = field->second == "yes" ? Role::block : Role::position;
  }
  for (const Trait& trait : survey.columns()) {
    const auto answer = answers.find("role:" + trait.name);
    const std::optional<Role> role = answer == answers.end() ? std::nullopt : role_called(answer->second);
    if (role) fixed[trait.place] = trait.filled == 0 && role != Role::response ? Role::label : *role;
    if (trait.name == response) fixed[trait.place] = Role::response;
  }
  return fixed;
}

std::vector<RoleDoubt> role_doubts(RoleSearch& search, const Layout& layout, const Roles& best,
                                   const Answers& answers) {
  std::vector<RoleDoubt> doubts;
  int covariates = 0;
  for (const int place : search.open()) {
    const Trait& trait = search.survey().columns()[place];
    // A role that the table itself fixes, as that of a mean's SD, is in no doubt.
    if (is_coordinate(trait) || (layout.fixed[place] && !answers.contains("role:" + trait.name))) continue;
    std::optional<RoleDoubt> doubt = doubt_about(search, layout, best, trait);
    if (!doubt) continue;
    const bool is_trait = !doubt->matters && doubt->guess.choices[0].answer == role_word(Role::covariate);
    if (!is_trait || ++covariates <= most_covariates_offered) doubts.push_back(std::move(*doubt));
  }
  if (std::optional<RoleDoubt> field = doubt_about_field(layout, answers)) doubts.push_back(std::move(*field));
  std::ranges::stable_sort(doubts, {}, &RoleDoubt::margin);
  return doubts;
}

Message change_between(const Layout& own, const Layout& rival) {
  Messages changes;
  std::array<std::vector<std::string>, 4> lists;
  auto& [compared, dropped, adjusted, unadjusted] = lists;
  for (const Trait& trait : own.survey.columns()) {
    const auto is_factor = [&](const Layout& layout) {
      return layout.roles[trait.place] == Role::treatment || layout.roles[trait.place] == Role::slope;
    };
    const bool is_covariate = own.roles[trait.place] == Role::covariate;
    if (is_factor(own) != is_factor(rival)) (is_factor(rival) ? compared : dropped).push_back(trait.name);
    if (is_covariate != (rival.roles[trait.place] == Role::covariate))
      (is_covariate ? unadjusted : adjusted).push_back(trait.name);
    if (!is_factor(own) || !is_factor(rival) || changes.size() > 1) continue;
    const int before = units_of(own, trait);
    if (const int after = units_of(rival, trait); after != before)
      changes.push_back(
          say("{factor} would be judged on {after, number} units, not {before, number}.", trait.name, after, before));
  }
  if (!compared.empty()) changes.push_back(say("{columns} would be tested too.", and_list(compared)));
  if (!dropped.empty()) changes.push_back(say("{columns} would not be tested.", and_list(dropped)));
  if (!adjusted.empty()) changes.push_back(say("The means would be adjusted for {columns}.", and_list(adjusted)));
  if (!unadjusted.empty())
    changes.push_back(say("The means would not be adjusted for {columns}.", and_list(unadjusted)));
  if (const int more = block_df(rival) - block_df(own); more != 0 && changes.empty()) {
    changes.push_back(
        say("Blocks would take {count, plural, one {# degree} other {# degrees}} of freedom {isMore, select, "
            "true {more} other {fewer}} from the error.",
            std::abs(more), more > 0));
  }
  return sentences(changes);
}

}  // namespace runsheet
