// The intra-block analysis (Yates, 1936), blocks adjusted for treatments, and the recovery of inter-block information.
#include <algorithm>

#include "runsheet/algebra/matrix.hpp"
#include "runsheet/core/text.hpp"
#include "runsheet/teach/working/closing.hpp"
#include "runsheet/teach/working/routes.hpp"

namespace runsheet::working {
namespace {

/// Treatments in one block term, with the letters of the formulas.
struct Balance {
  int stratum = 0;
  Math t, b, k, r, lambda;
};

std::optional<Balance> balance_in(const Partition& treatments, const Partition& blocks, int stratum) {
  const auto runs = static_cast<int>(blocks.of.size());
  const int t = treatments.classes;
  const int k = runs / blocks.classes;
  const int r = runs / t;
  if (k < 2 || k >= t || blocks.classes < t || r * (k - 1LL) % (t - 1) != 0) return {};
  if (cross(treatments, blocks).classes < runs) return {};
  const auto lambda = static_cast<int>(r * (k - 1LL) / (t - 1));
  std::vector<std::vector<int>> members(blocks.classes);
  std::vector<std::vector<int>> homes(t);
  for (int run = 0; run < runs; ++run) {
    members[blocks.of[run]].push_back(treatments.of[run]);
    homes[treatments.of[run]].push_back(blocks.of[run]);
  }
  for (int own = 0; own < t; ++own) {
    std::vector<int> meetings(t);
    for (const int block : homes[own]) {
      if (members[block].size() != k) return {};
      for (const int other : members[block]) ++meetings[other];
    }
    meetings[own] += lambda - r;
    if (std::ranges::count(meetings, lambda) < t) return {};
  }
  const auto letter = [](const char* name, int value) { return named(symbol(name), value); };
  return Balance{stratum,        letter("t", t), letter("b", blocks.classes),
                 letter("k", k), letter("r", r), letter("λ", lambda)};
}

/// Other block terms must be replicates that hold the blocks, or positions that cross both blocks and treatments.
std::optional<Balance> find_balance(const Frame& frame) {
  if (frame.variables.size() != 1 || frame.terms.size() != 1 || frame.variables[0].numeric) return {};
  if (!frame.weights.empty()) return {};
  const Partition& treatments = frame.variables[0].factor.runs;
  for (int stratum = 0; stratum < frame.blocks.size(); ++stratum) {
    const Partition& blocks = frame.blocks[stratum].runs;
    const auto is_harmless = [&](const Grouping& other) {
      return is_nested(blocks, other.runs) ||
             (is_orthogonal(treatments, other.runs) && link(treatments, other.runs).classes == 1);
    };
    if (!std::ranges::all_of(frame.blocks, is_harmless)) continue;
    if (std::optional<Balance> balance = balance_in(treatments, blocks, stratum)) return balance;
  }
  return {};
}

/// One classification's totals, each less the means of the other's classes that it meets.
struct Adjusted {
  const Totals& own;
  const Totals& other;
  std::vector<double> met;  ///< The sum of the totals of those classes.
  std::vector<double> q;

  Adjusted(const Totals& own_totals, const Totals& other_totals)
      : own(own_totals), other(other_totals), met(own.runs.classes) {
    for (std::size_t run = 0; run < own.runs.of.size(); ++run) met[own.runs.of[run]] += other.sums[other.runs.of[run]];
    for (int i = 0; i < own.runs.classes; ++i) q.push_back(own.sums[i] - met[i] / other.sizes[0]);
  }

  std::vector<int> classes_met(int which) const {
    std::vector<int> classes;
    for (std::size_t run = 0; run < own.runs.of.size(); ++run) {
      if (own.runs.of[run] == which) classes.push_back(other.runs.of[run]);
    }
    std::ranges::sort(classes);
    return classes;
  }

  Math met_total(const Worksheet& sheet, int which) const {
    const std::vector<int> classes = classes_met(which);
    return number(met[which], sheet.total, "",
                  sheet.sources([&](int run) { return has(classes, other.runs.of[run]); }));
  }

  Sources sources(const Worksheet& sheet, int which) const {
    const std::vector<int> classes = classes_met(which);
    return sheet.sources([&](int run) { return own.runs.of[run] == which ? 1 : -has(classes, other.runs.of[run]); });
  }
};

/// The letters of the adjustment: Q = T − ΣB/k for treatments, and Q′ = B − ΣT/r for blocks.
struct AdjustedLetters {
  std::string q, own, other;
  Math size;
};

/// Works the first Q out in full and tabulates all, with their effects. Gives the formula of the sum of squares.
Math work_adjustment(Steps& steps, const Worksheet& sheet, const Adjusted& adjusted, const Factor& factor,
                     const AdjustedLetters& letters, const Math& replication, std::optional<double> grand_mean) {
  const Math first = user_name(factor.levels[0]);
  const std::vector<int> met = adjusted.classes_met(0);
  const Math sum = series(static_cast<int>(met.size()), [&](int i) { return sheet.total_of(adjusted.other, met[i]); });
  const Math own = named(symbol(letters.own, first), sheet.total_of(adjusted.own, 0));
  const Math others = sum_of(symbol(letters.other));
  steps.let(symbol(letters.q, first), own - named(others, sum) / letters.size, sheet.mean, "adjusted_total",
            adjusted.sources(sheet, 0));

  const auto q_of = [&](int i) { return number(adjusted.q[i], sheet.mean, "", adjusted.sources(sheet, i)); };
  Cells headings{user_name(factor.name), symbol(letters.own), others, symbol(letters.q),
                 say("Effect {formula}", symbol(letters.q) / row({symbol("E"), symbol("r")}))};
  if (grand_mean) headings.emplace_back(say("Adjusted mean"));
  const auto line_at = [&](int i) {
    const double effect = adjusted.q[i] / replication.value();
    return Cells{user_name(factor.levels[i]),  sheet.total_of(adjusted.own, i),
                 adjusted.met_total(sheet, i), q_of(i),
                 number(effect, sheet.mean),   number(grand_mean.value_or(0) + effect, sheet.mean, "mean")};
  };
  steps.show(table_of({}, headings, factor.runs.classes, line_at));
  const Math squares = series(factor.runs.classes, [&](int i) { return squared(q_of(i)); }, sum_of_squares(adjusted.q));
  return named(sum_of(squared(symbol(letters.q))), squares) / replication;
}

void work_recovery(Steps& steps, const Worksheet& sheet, const Balance& balance, const Adjusted& adjusted,
                   const Math& blocks_adjusted, const Math& error, const Math& grand_mean) {
  const auto& [stratum, t, b, k, r, lambda] = balance;
  steps.step(say("Recovering the information between blocks"));
  steps.tell(say("If the blocks are a random sample, their totals say something of the treatments too."));
  const Math formula = (blocks_adjusted / (b - 1) - error) * (b - 1) / (t * (r - 1));
  Math variance = steps.let(symbol("V", say("blocks")), formula, sheet.square, "variance_component");
  if (variance.value() < 0) {
    steps.tell(say("A variance cannot be negative, so it is taken as 0."));
    variance = named(symbol("V", say("blocks")), 0);
  }
  const Math within = lambda * t / error;
  const Math weight = steps.let(symbol("W"), within / (within + (r - lambda) / (error + k * variance)), {4});
  const Math between =
      (sum_of(symbol("B")) - symbol("k") * symbol("r") * symbol("G") / symbol("N")) / (symbol("r") - symbol("λ"));
  steps.tell(say("The effect within blocks gets the weight {W}. The rest goes to the effect between blocks, {formula}.",
                 symbol("W"), between));
  const Factor& factor = sheet.frame.variables[0].factor;
  const auto line_at = [&](int i) {
    const double intra = adjusted.q[i] * (k / (lambda * t)).value();
    const double inter = (adjusted.met[i] - (k * r * grand_mean).value()) / (r - lambda).value();
    return Cells{user_name(factor.levels[i]), number(intra, sheet.mean), number(inter, sheet.mean),
                 number(weight.value() * intra + (1 - weight.value()) * inter, sheet.mean)};
  };
  steps.show(table_of(say("Effects"),
                      {user_name(factor.name), say("Within blocks"), say("Between blocks"), say("Combined")},
                      factor.runs.classes, line_at));
}

}  // namespace

std::optional<WorkedRoute> by_balanced_blocks(const Worksheet& sheet) {
  const std::optional<Balance> balance = find_balance(sheet.frame);
  std::optional<std::vector<Classification>> groupings = balance ? classify(sheet, false) : std::nullopt;
  if (!groupings) return {};
  const auto& [stratum, t, b, k, r, lambda] = *balance;
  const Factor& factor = sheet.frame.variables[0].factor;
  const Message block_label = sheet.stratum_label(stratum);
  const Math treatment = user_name(factor.name);

  Steps steps("balanced", say("Balanced incomplete blocks"));
  steps.step(say("The plan's numbers"));
  steps.tell(
      say("There are {t} = {treatments} levels of {factor}, each run {r} = {replicates} times, in {b} = {blocks} "
          "blocks of {k} = {size}. Each pair meets in {lambda} blocks, and {E} is the efficiency factor.",
          symbol("t"), t, treatment, symbol("r"), r, symbol("b"), b, symbol("k"), k, symbol("λ"), symbol("E")));
  steps.let(symbol("λ"), r * (k - 1) / (t - 1), {}, "concurrence");
  steps.let(symbol("E"), lambda * t / (r * k), {4}, "efficiency");
  const Math replication = steps.let(row({symbol("E"), symbol("r")}), lambda * t / k, {4});
  const Opening opening = work_opening(steps, sheet);
  work_classifications(steps, sheet, opening, *groupings);
  std::vector<Source> sources = gather_sources(steps, sheet, *groupings, Source::whole_stratum);

  const std::vector<const Factor*> block_factors = sheet.factors_of(sheet.frame.blocks[stratum]);
  const Totals treatments = sheet.totals_by(factor.runs);
  const Totals blocks =
      sheet.totals_by(block_factors.size() == 1 ? block_factors[0]->runs : sheet.frame.blocks[stratum].runs);
  const Adjusted adjusted(treatments, blocks);
  steps.step(say("Adjusting {adjusted} for {other}", factor.name, block_label));
  steps.tell(
      say("From each total {T} take the means of the blocks that hold it. These {Q} add up to 0. The adjusted mean is "
          "the grand mean plus the effect.",
          symbol("T"), symbol("Q")));
  const Math grand_mean = steps.let(say("mean"), opening.grand_total / opening.plots, sheet.mean, "mean");
  const Math formula =
      work_adjustment(steps, sheet, adjusted, factor, {"Q", "T", "B", k}, replication, grand_mean.value());
  const Math ss = steps.let(ss_of(treatment), formula, sheet.square, "ss");
  sources.push_back(
      {verbatim(factor.name), sheet.units(), 0, static_cast<int>(steps.let_df(treatment, t - 1).value()), ss});
  work_error(steps, sheet, opening, sources);
  const std::optional<Yardstick> error = work_tests(steps, sheet, sources, opening.total_ss).back();

  std::vector<double> means;
  for (const double q : adjusted.q) means.push_back(grand_mean.value() + q / replication.value());
  for (const double mean : means) steps.route.estimates.push_back(sheet.constant + mean);
  if (error) {
    steps.let(say("SED"), root(Math(2) * error->variance / replication), sheet.mean, "sed");
    work_allowance(steps, sheet, verbatim(factor.name), means, replication, *error);
    for (const Classification& own : *groupings) {
      if (is_orthogonal(factor.runs, own.totals.runs)) work_allowance(steps, sheet, own, *error);
    }
  }

  steps.route.complete = true;
  const auto own_grouping = std::ranges::find(*groupings, stratum, &Classification::stratum);
  if (own_grouping == groupings->end() || !own_grouping->coarser.empty()) return steps.route;
  steps.step(say("Adjusting {adjusted} for {other}", block_label, factor.name));
  steps.tell(
      say("Fitted in the other order, the two add up to the same amount. The two adjusted sums of squares do not."));
  const Math ignoring = sheet.squares_over_sizes(treatments, "T", "r") - opening.correction;
  const Math unadjusted = steps.let(ss_of(say("{source}, unadjusted", factor.name)), ignoring, sheet.square, "ss");
  const Math name = ss_of(say("{source}, adjusted", block_label));
  const Math blocks_adjusted = steps.let(name, own_grouping->ss + ss - unadjusted, sheet.square, "ss");
  if (b.value() == t.value() && block_factors.size() == 1) {
    steps.tell(say("With as many blocks as treatments, the blocks have a {Q} of their own, and the same allowance.",
                   symbol("Q′")));
    const Math again =
        work_adjustment(steps, sheet, {blocks, treatments}, *block_factors[0], {"Q′", "B", "T", r}, replication, {});
    steps.let(name, again, sheet.square, "ss");
  }
  if (error && !sheet.frame.model.error) {
    work_recovery(steps, sheet, *balance, adjusted, blocks_adjusted, error->variance, grand_mean);
  }
  return steps.route;
}

}  // namespace runsheet::working
