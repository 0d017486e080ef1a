#include "runsheet/plan/surface/advisor.hpp"

#include <algorithm>
#include <span>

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
    if (brief.hard == 0 && size == 0) {
      add({"composite", {}, {{"factors", all}}}, "centre", {5},
          say("Predicts evenly in all directions, but goes beyond your lows and highs."));
      add({"composite", {{"axial", "faces"}}, {{"factors", all}}}, "centre", {3},
          say("Stays within your ranges, and measures curvature less well."));
      add({"box-behnken", {}, {{"factors", all}}}, "centre", {3},
          say("Avoids the extreme corners, and predicts poorly there."));
    } else if (brief.hard == 0) {
      add({"composite", {{"axial", "blocked"}}, {{"factors", all}}}, "centre", {2},
          say("Can be run in two stages, the corners first."));
      add({"box-behnken", {{"blocked", "true"}}, {{"factors", all}}}, "centre", {count == 4 ? 1 : 3},
          say("Avoids the extreme corners, and its blocks cost nothing."));
    }
  } else if (brief.hard > 0) {
    if (cells <= 64)
      add({"split-plot", {}, {{"whole", whole}, {"sub", sub}}}, "reps", reps,
          say("Few resettings, but the hard factors are measured less well."));
    if (two_levels) {
      add({"split-plot-fraction", {}, {{"whole", whole}, {"sub", sub}}}, "runs", powers,
          say("Few resettings and few runs, at the cost of aliases."));
      for (PlanRequest& rung : ladders.back().rungs)
        rung.options["whole-plots"] = text(std::max(4, std::stoi(rung.options["runs"]) / 4));
    }
  } else {
    Texts grouped = size > 0 && size < cells ? blocked : Texts{};
    if (size == 0) grouped["unblocked"] = "true";
    if (cells <= 128)
      add({"factorial", grouped, {{"levels", all}}}, "reps", reps,
          say("Every combination is run, so nothing is left to assume."));
    Texts fraction = blocked;
    if (numbers && size == 0) fraction["centre"] = "4";
    if (two_levels && count > 3) {
      std::vector<int> runs = powers;
      std::erase_if(runs, [&](int each) { return each >= cells; });
      add({"fraction", fraction, {{"factors", all}}}, "runs", runs,
          say("Its aliases are plain to read, and a fold-over can part them later."));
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
  ladders.push_back({{}, say("Made to measure for your terms and runs; its estimates may be slightly correlated.")});
  for (const double each : {1.3, 2.0, 3.0}) {
    int runs = std::max(static_cast<int>(each * brief.coefficients), brief.coefficients + 3);
    const bool is_capped = wishes.budget > 0 && runs >= wishes.budget;
    if (is_capped) runs = wishes.budget;
    const int whole_plots = std::min(runs / 2, static_cast<int>(each * (brief.hard + 1) * (brief.hard + 2) / 2) + 1);
    const int blocks = std::max(size > 0 ? (runs + size - 1) / size : 1, brief.hard > 0 ? whole_plots : 1);
    ladders.back().rungs.push_back({"optimal",
                                    {{"model", brief.model},
                                     {"runs", text(runs)},
                                     {"blocks", text(blocks)},
                                     {"hard", text(brief.hard)},
                                     {"criterion", wishes.purpose == Purpose::optimize ? "I" : "D"}},
                                    {{"levels", all}}});
    if (is_capped) break;
  }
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

/// Empty for a plan that is too large for the blocks, or cannot estimate what is wanted.
std::optional<AdvisedPlan> judge_plan(const Brief& brief, PlanRequest request) {
  // One round of a search is enough to judge by.
  request.search = search_plan(request);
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
  // Power is for the terms that are wanted; all else is taken as error.
  advised.power = 1;
  const auto judge_terms = [&](const std::string& treatments, std::span<const RegionAxis> factors) {
    Model model = plan.model;
    model.treatments = treatments;
    const PowerOptions options{.difference = brief.wishes.difference, .sd = brief.wishes.sd};
    for (const TermPower& term : study_power(Strata(make_frame(plan.runs, model)), options).terms) {
      if (std::ranges::find(factors, term.term, &RegionAxis::name) == factors.end()) continue;
      advised.error_df = std::min(advised.error_df, static_cast<int>(term.error_df));
      advised.power = std::min(advised.power, term.power);
    }
  };
  judge_terms(brief.model, std::span(wanted).subspan(brief.hard));
  if (brief.hard > 0) {
    // The other terms are estimated within whole plots, and so cost these no error df.
    const std::vector<RegionAxis> hard(wanted.begin(), wanted.begin() + brief.hard);
    judge_terms(surface_formula(hard, model_for(brief.wishes.purpose)), hard);
  }
  return advised;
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
  Advice advice;
  for (const PlanLadder& ladder : ladders_for(brief)) {
    std::optional<AdvisedPlan> best;
    for (const PlanRequest& rung : ladder.rungs) {
      std::optional<AdvisedPlan> judged;
      try {
        judged = judge_plan(brief, rung);
      } catch (const Error&) {
        continue;  // The family has no such plan.
      }
      if (!judged) continue;
      if (judged->runs > budget) break;
      best = judged;
      if (best->power >= advised_power) break;
    }
    if (!best) continue;
    best->trade_off = ladder.trade_off;
    advice.plans.push_back(*best);
  }
  std::ranges::stable_sort(advice.plans, {}, [](const AdvisedPlan& plan) {
    return plan.power >= advised_power ? plan.runs : 1e6 * (2 - plan.power.value_or(0));
  });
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
  advice.notes.push_back(sentences({say("Keep a third to a half of the budget for what the first results suggest."),
                                    request.budget > 0 ? say("The advised plan leaves {spare} of your {budget} runs.",
                                                             request.budget - first.runs, request.budget)
                                                       : Message()}));
  return advice;
}

}  // namespace runsheet
