#include <algorithm>

#include "runsheet/core/text.hpp"
#include "runsheet/recognize/roles/evidence.hpp"

namespace runsheet {
namespace {

constexpr std::size_t most_compared_treatments = 16;

}  // namespace

Reading::Reading(const TableSurvey& table, const std::vector<ColumnCase>& own, const Roles& given)
    : survey(table), cases(own), roles(given) {
  for (const Trait& trait : survey.columns()) {
    const Role own_role = role(trait);
    if (own_role == Role::response || own_role == Role::covariate) measured.push_back(&trait);
    if (own_role == Role::slope || (own_role == Role::treatment && !trait.bit)) slopes.push_back(&trait);
    if (!trait.bit) continue;
    if (own_role == Role::treatment && !trait.is(Nuance::carry_over)) treatments.push_back(&trait);
    if (own_role == Role::block) blocks.push_back(&trait);
    if (own_role == Role::label) unused.push_back(&trait);
  }
  std::ranges::stable_sort(treatments, std::greater{}, [&](const Trait* trait) {
    return cases[trait->place][Role::treatment] + weight_of_evenness(*trait);
  });
  treatments.resize(std::min(treatments.size(), most_compared_treatments));
  treated = set_of(treatments);
  blocked = set_of(blocks);
}

const Trait* Reading::block_with(Sense sense) const {
  const auto found = std::ranges::find(blocks, sense, &Trait::sense);
  return found == blocks.end() ? nullptr : *found;
}

ColumnSet Reading::outside(const Trait& block) const {
  const int depth = depth_of(block, survey, blocks);
  ColumnSet outer = 0;
  for (const Trait* other : blocks) {
    if (depth_of(*other, survey, blocks) < depth) outer |= other->bit;
  }
  return outer;
}

ColumnSet Reading::classes_of(const Trait& block) const {
  const ColumnSet within = outside(block) | block.bit;
  return survey.count(within) < survey.runs() ? within : block.bit;
}

const Trait* Reading::applied_to(const Trait& block) const {
  const ColumnSet units = classes_of(block);
  if (!survey.repeats(units)) return nullptr;
  const auto found = std::ranges::find_if(treatments, [&](const Trait* factor) {
    return survey.holds(units, factor->bit) && !survey.holds(units & ~block.bit, factor->bit) &&
           survey.count(units) > factor->levels;
  });
  return found == treatments.end() ? nullptr : *found;
}

int depth_of(const Trait& trait, const TableSurvey& survey, const Traits& blocks) {
  switch (trait.sense()) {
    case Sense::site: {
      // A stage or a season that every subject goes through is a period.
      const auto goes_through = [&](const Trait* block) {
        return block->sense() == Sense::subject && survey.crosses(block->bit, trait.bit);
      };
      return is_occasion(trait.meaning) && std::ranges::any_of(blocks, goes_through) ? 3 : 0;
    }
    case Sense::replicate:
    case Sense::sequence:
      return 1;
    case Sense::block:
      return 2;
    case Sense::whole_plot:
      return plot_depth;
    case Sense::sub_plot:
      return plot_depth + 1;
    case Sense::plot:
      return plot_depth + 2;
    case Sense::sample:
      return plot_depth + 3;
    case Sense::unknown:
    case Sense::treatment: {
      // A column with no word for it, in whose every level the blocks are numbered again, is a replicate, a site or
      // a square.
      const auto starts_again = [&](const Trait* block) {
        const bool has_periods = std::ranges::count(blocks, Sense::period, &Trait::sense) > 0;
        return (block->sense() == Sense::block || (block->sense() == Sense::subject && has_periods)) &&
               survey.crosses(block->bit, trait.bit) && survey.repeats(block->bit | trait.bit);
      };
      return std::ranges::any_of(blocks, starts_again) ? 1 : 3;
    }
    default:
      return 3;
  }
}

bool is_coordinate(const Trait& trait) { return trait.sense() == Sense::row || trait.sense() == Sense::column; }

/// "n" is nitrogen too, so the vocabulary cannot have it.
bool is_named_total(const Trait& trait) { return trait.is(Nuance::total) || trait.name == "n" || trait.name == "N"; }

Message cells_name(const Traits& traits) {
  constexpr std::size_t most_named = 4;
  Traits in_order = traits;
  std::ranges::sort(in_order, {}, &Trait::place);
  std::vector<std::string> names;
  for (const Trait* trait : in_order) names.push_back(trait->name);
  return names.size() > most_named ? and_list(names, most_named) : verbatim(join(names, " × "));
}

}  // namespace runsheet
