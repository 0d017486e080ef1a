#include "runsheet/plan/family.hpp"

#include "runsheet/core/error.hpp"
#include "runsheet/core/limits.hpp"
#include "runsheet/core/text.hpp"
#include "runsheet/table/factor.hpp"

namespace runsheet {
namespace {

const Family& family_of(const std::string& kind) {
  std::vector<std::string> kinds;
  for (const Family& family : all_families()) {
    if (family.form.kind == kind) return family;
    kinds.push_back(family.form.kind);
  }
  throw Error(say("There is no plan called \"{kind}\". Choose from {kinds}.", kind, and_list(kinds, 100)));
}

/// Stream 0 randomizes, and the others are the search's rounds.
Random stream_of(int seed, int stream) {
  if (seed < 0) throw Error(say("The seed cannot be {seed}. Give a whole number from 0 to 2147483647.", seed));
  return Random(static_cast<std::uint64_t>(stream) << 32 | static_cast<std::uint64_t>(seed));
}

void run_round(const Family& family, const Options& options, int seed, PlanSearch& search) {
  if (family.runs)
    limits::require(limits::plan_runs, family.runs(options), say("Use fewer treatments, replicates or sites."));
  Random random = stream_of(seed, search.done + 1);
  family.search(options, search, random);
  ++search.done;
}

void require_distinct_columns(const Table& runs) {
  for (const Column& column : runs.columns) {
    if (find_column(runs, column.name) == &column) continue;
    throw Error(say("The run sheet would have two columns called \"{name}\". Rename yours.", column.name));
  }
}

/// Of the factors whose levels are words: as the user listed them, unless the words say which is low.
LevelOrders listed_orders(const Plan& plan) {
  LevelOrders orders;
  for (const PlanFactor& factor : plan.factors) {
    const Column* column = find_column(plan.runs, factor.name);
    if (!column) continue;
    Factor used = in_order(as_factor(*column), as_factor({factor.name, factor.levels}).levels);
    if (used.values.empty()) orders[factor.name] = std::move(used.levels);
  }
  return orders;
}

}  // namespace

PlanSearch search_plan(const PlanRequest& request) {
  const Family& family = family_of(request.kind);
  PlanSearch search = request.search.value_or(PlanSearch{});
  if (family.search) run_round(family, {family.form.options, request.options, request.factors}, request.seed, search);
  return search;
}

Plan make_plan(const PlanRequest& request) {
  const Family& family = family_of(request.kind);
  const Options options(family.form.options, request.options, request.factors);
  PlanSearch search = request.search.value_or(PlanSearch{});
  if (family.search && search.done == 0) {
    while (search.done == 0 || search.done < search.rounds) run_round(family, options, request.seed, search);
  }
  Random random = stream_of(request.seed, 0);
  Plan plan = family.search ? family.build_found(options, search, random) : family.build(options, random);
  plan.runs.columns.insert(plan.runs.columns.begin(), numbered("run", all_combinations({row_count(plan.runs)})[0]));
  require_distinct_columns(plan.runs);
  if (search.done < search.rounds) {
    plan.notes.push_back(say(
        "The search was stopped after {done} of its {rounds} rounds, so the seed alone may not give this plan again.",
        search.done, search.rounds));
  }
  plan.model.orders = listed_orders(plan);
  plan.kind = request.kind;
  plan.seed = request.seed;
  return plan;
}

}  // namespace runsheet
