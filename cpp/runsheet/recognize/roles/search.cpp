#include "runsheet/recognize/roles/search.hpp"

#include <algorithm>
#include <queue>
#include <set>

#include "runsheet/core/text.hpp"

namespace runsheet {
namespace {

constexpr std::size_t most_open_columns = 14;
constexpr int most_readings_varied = 12;
constexpr std::size_t most_lone_treatments = 4;
/// A reading this far behind the best is not varied.
constexpr double far_behind = 4;
/// In cells of the table. Past it only readings that lead are varied.
constexpr double most_search_work = 2e7;

void weigh_structure(const Reading& reading, Tally& tally) {
  for (const auto side : {weigh_treatments, weigh_groupings, weigh_counters, weigh_redundancy, weigh_measurements})
    side(reading, tally);
}

}  // namespace

RoleSearch::RoleSearch(const TableSurvey& survey) : survey_(survey), cases_(column_cases(survey)) {
  for (const Trait& trait : survey.columns()) {
    if (cases_[trait.place].possible.size() > 1) open_.push_back(trait.place);
  }
  // Groupings first, and then whatever looks least like a result.
  std::ranges::stable_sort(open_, std::greater{}, [&](int place) {
    const ColumnCase& own = cases_[place];
    const Trait& trait = survey.columns()[place];
    const double planned = std::max({own[Role::treatment], own[Role::block], own[Role::slope]});
    return std::pair(trait.bit && is_grouping(trait.sense()), planned - (trait.numeric ? own[Role::response] : -6));
  });
  open_.resize(std::min(open_.size(), most_open_columns));
  std::ranges::sort(open_);
}

double RoleSearch::weight(const Roles& roles) {
  const auto [known, is_new] = weights_.try_emplace(roles);
  if (!is_new) return known->second;
  Tally tally;
  for (std::size_t place = 0; place < roles.size(); ++place) tally.add(cases_[place][roles[place]]);
  weigh_structure(reading(roles), tally);
  return known->second = tally.total();
}

std::vector<Reason> RoleSearch::reasons(const Roles& roles) const {
  std::vector<Reason> found;
  for (const Trait& trait : survey_.columns()) {
    const ColumnCase& own = cases_[trait.place];
    const Role role = roles[trait.place];
    for (const Clue& clue : own.clues) {
      // A clue speaks for the roles that it favours most, and against those that it clearly passes over.
      double least = clue.leaning[role];
      double most = least;
      for (const Role other : own.possible) {
        least = std::min(least, clue.leaning[other]);
        most = std::max(most, clue.leaning[other]);
      }
      // That a column is no measurement is no reason to leave it out.
      if (role == Role::label && clue.leaning.label == 0 && clue.leaning.response < 0) continue;
      const double behind = clue.leaning[role] - most;
      if (most - least >= 0.5 && (behind >= -1 || behind < -1.5))
        found.push_back({trait.name, clue.why, behind >= -1 ? clue.leaning[role] - least : behind});
    }
  }
  std::erase_if(found, [](const Reason& reason) { return std::abs(reason.weight) < 0.5; });
  Tally tally(&found);
  weigh_structure(reading(roles), tally);
  return found;
}

std::vector<Roles> RoleSearch::starts(const FixedRoles& fixed) const {
  Roles alone;
  for (std::size_t place = 0; place < fixed.size(); ++place)
    alone.push_back(fixed[place].value_or(cases_[place].possible[0]));
  const auto may_be = [&](int place, Role role) { return !fixed[place] && has(cases_[place].possible, role); };
  std::vector<Roles> all{alone};

  // One treatment, with the other factors as blocks: the sides of a square change roles together or not at all.
  std::vector<int> factors = open_;
  std::erase_if(factors, [&](int place) { return alone[place] != Role::treatment; });
  for (std::size_t lone = 0; lone < factors.size() && factors.size() > 2 && factors.size() <= most_lone_treatments;
       ++lone) {
    Roles& start = all.emplace_back(alone);
    for (const int place : factors) {
      if (place != factors[lone] && may_be(place, Role::block)) start[place] = Role::block;
    }
  }
  // A regression.
  if (const Trait* lead = lead_response(reading(alone)); lead && factors.empty()) {
    Roles& start = all.emplace_back(alone);
    for (const Trait& trait : survey_.columns()) {
      const bool is_free = alone[trait.place] == Role::response && trait.sense() != Sense::response && &trait != lead;
      if (is_free && may_be(trait.place, Role::slope)) start[trait.place] = Role::slope;
    }
  }
  return all;
}

Roles RoleSearch::best(const FixedRoles& fixed) {
  std::set<Roles> seen;
  std::priority_queue<std::pair<double, Roles>> waiting;
  std::pair<double, Roles> leader{-HUGE_VAL, {}};
  const auto propose = [&](const Roles& roles) {
    if (!seen.insert(roles).second) return;
    const double own = weight(roles);
    if (own > leader.first + 1e-9) leader = {own, roles};
    waiting.emplace(own, roles);
  };
  const auto vary = [&](Roles roles) {
    for (const int place : open_) {
      if (fixed[place]) continue;
      const Role was = roles[place];
      for (const Role role : cases_[place].possible) {
        roles[place] = role;
        propose(roles);
      }
      roles[place] = was;
    }
  };
  // The first start can weigh little, with a column used twice, and yet be one step from the best.
  const std::vector<Roles> first = starts(fixed);
  for (const Roles& start : first) propose(start);
  vary(first[0]);
  for (int in_vain = 0; !waiting.empty() && in_vain < most_readings_varied;) {
    auto [own, roles] = waiting.top();
    waiting.pop();
    const double before = leader.first;
    if (own < before - (survey_.work() < most_search_work ? far_behind : 1e-9)) break;
    vary(std::move(roles));
    in_vain += leader.first == before;
  }
  return leader.second;
}

}  // namespace runsheet
