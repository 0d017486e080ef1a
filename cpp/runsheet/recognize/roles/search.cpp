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
  for (const auto side : {weigh_treatments, weigh_groupings, weigh_redundancy, weigh_measurements})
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
      double others = 0;
      for (const Role other : own.possible) others += other == role ? 0 : clue.leaning[other];
      const auto count = std::max<double>(1, static_cast<double>(own.possible.size()) - has(own.possible, role));
      if (const double weight = clue.leaning[role] - others / count; std::abs(weight) >= 0.25)
        found.push_back({trait.name, clue.why, weight});
    }
  }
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
  for (const Roles& start : starts(fixed)) propose(start);
  for (int in_vain = 0; !waiting.empty() && in_vain < most_readings_varied;) {
    auto [own, roles] = waiting.top();
    waiting.pop();
    const double before = leader.first;
    if (own < before - (survey_.work() < most_search_work ? far_behind : 1e-9)) break;
    for (const int place : open_) {
      if (fixed[place]) continue;
      const Role was = roles[place];
      for (const Role role : cases_[place].possible) {
        roles[place] = role;
        propose(roles);
      }
      roles[place] = was;
    }
    in_vain += leader.first == before;
  }
  return leader.second;
}

}  // namespace runsheet
