#include "runsheet/plan/surface/advisor.hpp"

#include <algorithm>
#include <set>

#include "runsheet/core/error.hpp"
#include "runsheet/core/text.hpp"
#include "runsheet/infer/precision/power.hpp"
#include "runsheet/plan/factorial/written_words.hpp"
#include "runsheet/plan/surface/exchange.hpp"
#include "runsheet/plan/surface/sheet.hpp"

namespace runsheet {
namespace {

constexpr double advised_power = 0.8;
constexpr int most_advised_runs = 400;
/// Past this, optimal plans are tried only at up to three runs for each coefficient.
constexpr int most_searched_runs = 100;

/// Plans of one kind, from small to large.
struct PlanLadder {
  std::vector<PlanRequest> rungs;
  Message trade_off;
};

/// The wishes, with the hard factors first and every factor named.
struct Brief {
  AdviceRequest wishes;
  std::vector<PlanFactor> factors;
  std::string model;  ///< The terms that a plan must estimate.
  int hard = 0;
  int coefficients = 0;
};

std::string model_for(Purpose purpose) {
  return purpose == Purpose::screen ? "linear" : purpose == Purpose::optimize ? "quadratic" : "interactions";
}

/// The formula of a suspected interaction or square, with its margins.
std::string suspected_terms(const std::string& typed, const std::vector<RegionAxis>& axes) {
  std::vector<std::string> known;
  for (const RegionAxis& axis : axes) known.push_back(axis.name);
  std::vector<std::string> parts;
  for (const Atom& atom : read_term_or_word(typed, known)) {
    const auto axis = std::ranges::find(axes, atom.column, &RegionAxis::name);
    if (axis == axes.end() || !atom.function.empty()) {
      throw Error(
          say("The interaction \"{typed}\" cannot be read. Join the names of factors with × or a colon. The factors "
              "are {factors}.",
              trim(typed), and_list(known)));
    }
    if (atom.power > 1 && !axis->numeric()) {
      throw Error(
          say("\"{factor}\" has words for levels, so it has no powers. Take them out of the suspected interactions.",
              atom.column));
    }
    std::vector<std::string> powers;
    for (int power = 1; power <= atom.power; ++power) powers.push_back(term_formula({Atom{atom.column, power}}));
    parts.push_back(sum_of(powers));
  }
  return crossing_of(parts);
}

Brief brief_of(const AdviceRequest& wishes) {
  const std::vector<PlanFactor> named = named_factors(wishes);
  Brief brief{wishes};
  for (int i = 0; i < named.size(); ++i) {
    PlanFactor factor = named[i];
    if (factor.levels.empty()) factor.levels = {"-1", "1"};
    brief.factors.insert(has(wishes.hard, i) ? brief.factors.begin() + brief.hard++ : brief.factors.end(), factor);
  }
  if (brief.hard == named.size()) brief.hard = 0;
  const std::vector<RegionAxis> axes = plan_axes(brief.factors);
  brief.model = surface_formula(axes, model_for(wishes.purpose));
  for (const std::string& typed : split(wishes.interactions, ','))
    brief.model = sum_of({brief.model, suspected_terms(typed, axes)});
  brief.coefficients = ModelColumns(axes, parse_formula(brief.model)).size();
  return brief;
}

/// What the budget allows when a third is kept for a later stage.
int first_stage_runs(const AdviceRequest& wishes) {
  return wishes.budget > 0 ? 2 * wishes.budget / 3 : most_advised_runs;
}

/// The largest blocks of at most `size` runs into which `runs` divide.
int dividing_block(int runs, int size) {
  while (runs % size != 0) --size;
  return size;
}

/// From a few runs more than the coefficients up to the budget, with few whole plots and with many.
PlanLadder optimal_ladder(const Brief& brief) {
  const AdviceRequest& wishes = brief.wishes;
  const int budget = wishes.budget > 0 ? wishes.budget : most_advised_runs;
  std::set<int> sizes;
  for (const double each : {1.3, 2.0, 3.0, 4.5, 6.5, 10.0}) {
    const int runs = std::max(static_cast<int>(each * brief.coefficients), brief.coefficients + 3);
    if (each <= 3 || runs <= most_searched_runs)
      sizes.insert(std::min(brief.hard > 0 ? (runs + 3) / 4 * 4 : runs, budget));
  }
  if (wishes.budget > 0 && budget <= most_searched_runs) sizes.insert({first_stage_runs(wishes), budget});
  PlanLadder ladder{{}, say("Made to measure for your terms and runs; its estimates may be slightly correlated.")};
  for (const int runs : sizes) {
    if (runs < std::min(budget, brief.coefficients + 3)) continue;
    const int groups = wishes.block_size > 0 ? (runs + wishes.block_size - 1) / wishes.block_size : 1;
    for (const int blocks :
         brief.hard > 0 ? std::set{std::max(groups, runs / 4), std::max(groups, runs / 2)} : std::set{groups}) {
      ladder.rungs.push_back({"optimal",
                              {{"model", brief.model},
                               {"runs", text(runs)},
                               {"blocks", text(blocks)},
                               {"hard", text(brief.hard)},
                               {"search-seed", "1"},
                               {"criterion", wishes.purpose == Purpose::optimize ? "I" : "D"}},
                              {{"levels", brief.factors}}});
    }
  }
  return ladder;
}

std::vector<PlanLadder> ladders_for(const Brief& brief) {
  const AdviceRequest& wishes = brief.wishes;
  const std::vector<PlanFactor>& all = brief.factors;
  const int size = wishes.block_size;
  const auto count = static_cast<int>(all.size());
  std::vector<PlanLadder> ladders;
  const auto add = [&](const PlanRequest& request, const std::string& option, const std::vector<int>& values,
                       const Message& trade_off) {
    ladders.push_back({{}, trade_off});
    for (const int value : values) ladders.back().rungs.emplace_back(request).options[option] = text(value);
  };
  const std::vector<int> reps{1, 2, 3, 4, 5, 6, 7, 8, 10, 12, 15, 20, 25, 30, 40, 60};
  double cells = 1;
  for (const PlanFactor& factor : all) cells *= factor.size();
  using Texts = std::map<std::string, std::string>;
  const Texts blocked = size > 0 ? Texts{{"block-size", text(size)}} : Texts{};

  if (count == 1 && wishes.purpose != Purpose::optimize) {
    const decltype(PlanRequest::factors) treatments{{"treatments", all}};
    if (size == 0)
      add({"randomized", {}, treatments}, "reps", reps, say("The simplest plan, for runs that are all alike."));
    if (size > 0 && size < cells) {
      add({"blocks", blocked, treatments}, "reps", reps, say("Fits your blocks, at some cost in precision."));
      return ladders;
    }
    add({"randomized-blocks", {}, treatments}, "reps", reps,
        say("Takes out differences between days, batches or places."));
    add({"latin", {}, treatments}, "squares", {1, 2, 3},
        say("Takes out two kinds of nuisance at once, but costs error df."));
    return ladders;
  }
  const std::vector<PlanFactor> whole(all.begin(), all.begin() + brief.hard);
  const std::vector<PlanFactor> sub(all.begin() + brief.hard, all.end());
  const bool two_levels = std::ranges::all_of(all, [](const PlanFactor& factor) { return factor.size() == 2; });
  const bool numbers = std::ranges::all_of(plan_axes(all), &RegionAxis::numeric);
  const std::vector<int> powers{8, 16, 32, 64, 128};
  if (wishes.purpose == Purpose::optimize) {
    const bool has_limits = !are_coded(plan_axes(all));
    if (brief.hard == 0 && size == 0) {
      add({"composite", {{"axial", has_limits ? "inscribed" : "rotatable"}}, {{"factors", all}}}, "centre", {5},
          has_limits ? say("Predicts evenly in all directions, but its corners fall short of your lows and highs.")
                     : say("Predicts evenly in all directions, but goes beyond your lows and highs."));
      add({"composite", {{"axial", "faces"}}, {{"factors", all}}}, "centre", {3},
          say("Stays within your ranges, and measures curvature less well."));
      add({"box-behnken", {}, {{"factors", all}}}, "centre", {3},
          say("Avoids the extreme corners, and predicts poorly there."));
    } else if (brief.hard == 0) {
      Texts axial{{"axial", "blocked"}};
      if (has_limits) axial["distance"] = "1";
      add({"composite", axial, {{"factors", all}}}, "centre", {2}, say("Can be run in two stages, the corners first."));
      add({"box-behnken", {{"blocked", "true"}}, {{"factors", all}}}, "centre", {count == 4 ? 1 : 3},
          say("Avoids the extreme corners, and its blocks cost nothing."));
    }
  } else if (brief.hard > 0) {
    if (cells <= 64)
      add({"split-plot", {}, {{"whole", whole}, {"sub", sub}}}, "reps", reps,
          say("Few resettings, but the hard factors are measured less well."));
    if (two_levels) {
      ladders.push_back({{}, say("Few resettings and few runs, at the cost of aliases.")});
      for (const int runs : powers) {
        for (const int plots : std::set{std::max(4, runs / 4), runs / 2})
          ladders.back().rungs.push_back({"split-plot-fraction",
                                          {{"runs", text(runs)}, {"whole-plots", text(plots)}},
                                          {{"whole", whole}, {"sub", sub}}});
      }
    }
  } else {
    Texts grouped;
    if (size > 0 && size < cells && cells <= 128)
      grouped["block-size"] = text(dividing_block(static_cast<int>(cells), size));
    if (size == 0) grouped["unblocked"] = "true";
    if (cells <= 128)
      add({"factorial", grouped, {{"levels", all}}}, "reps", reps,
          say("Every combination is run, so nothing is left to assume."));

    if (two_levels && count > 3) {
      std::vector<int> runs = powers;
      std::erase_if(runs, [&](int each) { return each >= cells; });
      add({"fraction", {}, {{"factors", all}}}, "runs", runs,
          say("Its aliases are plain to read, and a fold-over can part them later."));
      for (PlanRequest& rung : ladders.back().rungs) {
        const int corners = std::stoi(rung.options["runs"]);
        if (size > 0 && size < corners) rung.options["block-size"] = text(dividing_block(corners, size));
        // Eight runs have next to no error without centre runs, so theirs may come out of the later stage's share.
        const int allowed = corners == 8 ? std::max(wishes.budget, first_stage_runs(wishes)) : first_stage_runs(wishes);
        const int room = size > 0 ? std::min(allowed, size) : allowed;
        if (numbers && corners + 4 <= room) rung.options["centre"] = "4";
      }
    }
    const int fewest = count / 4 * 4 + 4;
    if (wishes.purpose == Purpose::screen && size == 0 && count > 3) {
      if (two_levels)
        add({"plackett-burman", {}, {{"factors", all}}}, "runs", {std::max(fewest, 12), 20, 24, 28, 36},
            say("Few runs, but any interaction biases many main effects a little."));
      if (two_levels)
        add({"definitive", {}, {{"factors", all}}}, "extra", {0, 4, 8},
            say("Three levels show which factor curves; the analysis takes more care."));
      if (!two_levels)
        add({"array", {}, {{"levels", all}}}, "reps", {1, 2}, say("Balanced for mixed levels, for main effects only."));
    }
  }

  // An optimal plan takes numbers as a slope, and would leave out the middle levels that are to be compared.
  const auto has_middle = [](const PlanFactor& factor) {
    return factor.size() > 2 && plan_axes({factor})[0].numeric();
  };
  if (wishes.purpose != Purpose::optimize && std::ranges::any_of(all, has_middle)) return ladders;
  ladders.push_back(optimal_ladder(brief));
  return ladders;
}

Message what_is_estimated(const Brief& brief, const Plan& plan, bool has_all_interactions) {
  const Purpose purpose = brief.wishes.purpose;
  const bool suspects = !brief.wishes.interactions.empty();
  if (brief.factors.size() == 1)
    return purpose == Purpose::optimize ? say("A slope and a curve") : say("Every difference");
  if (purpose == Purpose::optimize) return say("Slopes, two-factor interactions and curvature");
  if (plan.kind == "optimal" && purpose == Purpose::screen) {
    // Another seed gives other runs, so only the model's terms are promised.
    return suspects ? say("Main effects and your interactions; other interactions may bias them")
                    : say("Main effects; other interactions may bias them");
  }
  if (plan.kind == "plackett-burman" || plan.kind == "array")
    return suspects ? say("Main effects and your interactions") : say("Main effects");
  if (purpose != Purpose::screen || has_all_interactions) return say("Main effects and all two-factor interactions");
  const auto resolution = std::ranges::find(plan.facts, "resolution", &PlanFact::id);
  if (resolution == plan.facts.end()) {
    return suspects ? say("Main effects and your interactions; some interactions are aliased")
                    : say("Main effects; some interactions are aliased");
  }
  return suspects ? say("Main effects and your interactions; some interactions are aliased (resolution {resolution})",
                        resolution->text)
                  : say("Main effects; some interactions are aliased (resolution {resolution})", resolution->text);
}

struct JudgedPlan {
  AdvisedPlan advised;
  bool is_biased = false;  ///< Two-factor interactions that were not asked for may bias its main effects.
  int centre_runs = 0;

  /// Lower is better. Centre runs are not held against a plan, since they buy a test of curvature.
  double cost() const {
    if (advised.power >= advised_power) return (advised.runs - centre_runs) * (is_biased ? 1.5 : 1);
    return 1e6 * (2 - (advised.power ? *advised.power - (is_biased ? 0.05 : 0) : -1));
  }
};

bool may_be_biased(const Plan& plan) {
  if (plan.kind == "optimal" || plan.kind == "plackett-burman" || plan.kind == "array") return true;
  const auto resolution = std::ranges::find(plan.facts, "resolution", &PlanFact::id);
  return resolution != plan.facts.end() && resolution->value < 4;
}

/// Empty for a plan that its family refuses, is too large for the blocks, or cannot estimate what is wanted. With
/// `quickly`, a search stops after its first round.
std::optional<JudgedPlan> judge_plan(const Brief& brief, PlanRequest request, bool quickly) try {
  if (quickly) request.search = search_plan(request);
  const Plan plan = make_plan(request);
  request.search.reset();
  const Strata fit(make_frame(plan.runs, plan.model));
  const Frame& frame = fit.frame();
  if (brief.wishes.block_size > 0) {
    const Partition groups = frame.blocks.empty() ? whole(frame.runs()) : frame.blocks.back().runs;
    if (std::ranges::max(class_sizes(groups)) > brief.wishes.block_size) return {};
  }
  const std::vector<RegionAxis> axes = region_axes(frame);
  const std::vector<Setting> runs = run_settings(frame, axes);
  const auto estimates = [&](const std::string& formula) {
    return ModelColumns(axes, parse_formula(formula)).estimable(runs);
  };
  if (!estimates(brief.model)) return {};

  AdvisedPlan advised{request, plan.name, frame.runs(), frame.runs()};
  const std::vector<RegionAxis> wanted = plan_axes(brief.factors);
  const bool has_all_interactions = brief.wishes.purpose == Purpose::screen && wanted.size() < 12 &&
                                    estimates(surface_formula(wanted, "interactions"));
  advised.estimates = what_is_estimated(brief, plan, has_all_interactions);
  Model model = plan.model;
  model.treatments = advised.terms = brief.model;
  advised.power = 1;
  const PowerOptions options{.difference = brief.wishes.difference, .sd = brief.wishes.sd};
  for (const TermPower& term : study_power(Strata(make_frame(plan.runs, model)), options).terms) {
    if (std::ranges::find(wanted, term.term, &RegionAxis::name) == wanted.end()) continue;
    advised.error_df = std::min(advised.error_df, static_cast<int>(term.error_df));
    advised.power = std::min(advised.power, term.power);
  }
  return JudgedPlan{
      advised, brief.wishes.purpose == Purpose::screen && may_be_biased(plan),
      plan.kind == "fraction" && request.options.contains("centre") ? std::stoi(request.options["centre"]) : 0};
} catch (const Error&) {
  return {};
}

/// The lowest rung with the power advised, or else the most powerful within the budget.
std::optional<JudgedPlan> best_rung(const Brief& brief, const PlanLadder& ladder, int budget) {
  std::optional<JudgedPlan> best;
  for (const PlanRequest& rung : ladder.rungs) {
    std::optional<JudgedPlan> judged = judge_plan(brief, rung, true);
    if (!judged) continue;
    if (judged->advised.runs > budget) break;
    if (best && judged->advised.power < best->advised.power) continue;
    // The figures shown must be those of the plan that the user will get, after its whole search.
    if (rung.kind == "optimal" && judged->advised.power >= advised_power) judged = judge_plan(brief, rung, false);
    if (judged) best = judged;
    if (best && best->advised.power >= advised_power) return best;
  }
  return best && best->advised.request.kind == "optimal" ? judge_plan(brief, best->advised.request, false) : best;
}

Message follow_up_note(const AdviceRequest& wishes, int runs) {
  if (runs > first_stage_runs(wishes)) {
    return say(
        "The advised plan takes {runs} of your {budget} runs, which leaves little for what its results suggest. If a "
        "second stage is likely, give two thirds of your runs as the budget, and see what that costs.",
        runs, wishes.budget);
  }
  return sentences({say("Keep a third to a half of the budget for what the first results suggest."),
                    wishes.budget > 0 ? say("The advised plan leaves {spare} of your {budget} runs.",
                                            wishes.budget - runs, wishes.budget)
                                      : Message()});
}

}  // namespace

std::vector<PlanFactor> named_factors(const AdviceRequest& request) {
  const Options given({{"factors", OptionKind::factor_list, say("Factors"), {}, "", 1, 30}}, {},
                      {{"factors", request.factors}});
  return given.factors("factors");
}

Advice advise(const AdviceRequest& request) {
  if (!(request.sd > 0 && request.difference > 0)) throw Error(say("The noise and the difference must be above zero."));
  const Brief brief = brief_of(request);
  const int budget = request.budget > 0 ? request.budget : most_advised_runs;
  std::vector<JudgedPlan> judged;
  for (const PlanLadder& ladder : ladders_for(brief)) {
    std::optional<JudgedPlan> best = best_rung(brief, ladder, budget);
    if (!best) continue;
    best->advised.trade_off = ladder.trade_off;
    judged.push_back(*best);
  }
  std::ranges::stable_sort(judged, {}, &JudgedPlan::cost);
  Advice advice;
  for (const JudgedPlan& plan : judged) advice.plans.push_back(plan.advised);
  // A plan that can test nothing is offered only for want of a better.
  while (advice.plans.size() > 1 && !advice.plans.back().power) advice.plans.pop_back();
  advice.plans.resize(std::min<std::size_t>(advice.plans.size(), 4));

  if (advice.plans.empty()) {
    advice.notes.push_back(
        say("No plan of up to {budget} runs was found for these {count} coefficients. Raise the budget or the size of "
            "a group, or screen the factors first.",
            budget, brief.coefficients));
    return advice;
  }
  const AdvisedPlan& first = advice.plans[0];
  if (first.power < advised_power) {
    advice.notes.push_back(
        say("None of these has a power of 80%. Widen the ranges, lessen the noise, or allow more runs."));
  }
  if (request.purpose == Purpose::compare) return advice;
  advice.notes.push_back(
      sentences({say("Your terms have {count} coefficients, counting the mean. Daniel advises 1.3 to 2 runs for each, "
                     "here {fewest} to {most}, and more than 8 error df to show up a bad value.",
                     brief.coefficients, (13 * brief.coefficients + 9) / 10, 2 * brief.coefficients),
                 first.error_df <= 8 ? say("The advised plan has only {df}.", first.error_df) : Message()}));
  advice.notes.push_back(follow_up_note(request, first.runs));
  return advice;
}

}  // namespace runsheet
