// The analysis of variance, and tests in general.

import { typeset } from "../../language/numbers.ts";
import { figuresIn, plainText } from "../../language/plain.ts";
import { factorLabels, listed, say, termLabel } from "../../language/say.ts";
import type { Text } from "../../language/text.ts";
import { mainEffectsOf } from "../analysis.ts";
import { testLevel } from "../compose.ts";
import { agrees, type Entries, type Facts, numberOf, percent, type Seen, subjectIn } from "./entry.ts";

function degrees(seen: Seen): Text | undefined {
  const { about, value, shown, overview, row } = seen;
  if (row?.role === "error") return say("The residual has the {df} that the terms above it leave over.", { df: shown });
  if (about.term?.id === "total")
    return say("The {runs, number} runs give {df} in all, since one goes to their mean.", {
      runs: value + 1,
      df: shown,
    });
  const mains = overview && about.term ? mainEffectsOf(overview, about.term) : [];
  const own = mains.map(
    (main) => overview?.anova.rows.findLast(({ term }) => term.id === main?.name.id)?.df ?? Number.NaN,
  );
  return own.length > 1 && own.reduce((product, df) => product * df) === value
    ? say(
        `{named, select, true {For {subject},} other {Here}} it is the product of those of its factors: {product} =
        {df}.`,
        { ...subjectIn(seen), product: own.join(" × "), df: shown },
      )
    : undefined;
}

function shareOfTotal(seen: Seen): Text | undefined {
  const last = seen.table?.rows.findLast(({ role }) => role === "total");
  // A foot with several sums of squares has one for each column, and no total of them.
  const [total, other] = figuresIn(last?.cells ?? []).filter(({ explain }) => explain === "ss");
  if (!total?.value || other) return undefined;
  if (last === seen.row)
    return say("The total, {total}, adds up the squared distance of every run from the mean.", { total: seen.shown });
  const share = percent(seen.value / total.value);
  return say("{named, select, true {For {subject},} other {Here}} {value} is {share} of the total, {total}.", {
    ...subjectIn(seen),
    value: seen.shown,
    share,
    total: typeset(total),
  });
}

function meanSquare(seen: Seen) {
  const [[ss], [df]] = [seen.beside("ss"), seen.beside("df")];
  if (!ss || !df || !agrees(numberOf(ss) / numberOf(df), seen.value)) return undefined;
  return say("{named, select, true {For {subject},} other {Here}} it is {ss} ÷ {df} = {ms}.", {
    ...subjectIn(seen),
    ss: typeset(ss),
    df: typeset(df),
    ms: seen.shown,
  });
}

function ratio(seen: Seen): Text | undefined {
  const [own] = seen.beside("ms");
  for (const { cells, role } of seen.table?.rows ?? []) {
    const error = figuresIn(cells).find(({ explain }) => explain === "ms");
    if (own && error && error !== own && agrees(numberOf(own) / numberOf(error), seen.value)) {
      const source = role === "error" ? say("the residual") : plainText(cells[0] ?? "");
      return say(
        `{named, select, true {For {subject},} other {Here}} it is {ms} ÷ {error} = {f}, where {error} is the mean
        square of {source}.`,
        { ...subjectIn(seen), ms: typeset(own), error: typeset(error), f: seen.shown, source },
      );
    }
  }
  return undefined;
}

function frequency(seen: Seen): Text {
  const p = seen.value;
  if (p < 0.0001)
    return say(
      `{named, select, true {For {subject},} other {Here}} that would happen in fewer than 1 in 10,000 experiments
      like this one.`,
      subjectIn(seen),
    );
  if (p >= 0.995)
    return say(
      "{named, select, true {For {subject},} other {Here}} that would happen in nearly all experiments like this one.",
      subjectIn(seen),
    );
  const among = p < 0.001 ? 10_000 : p < 0.1 ? 1000 : 100;
  return say(
    `{named, select, true {For {subject},} other {Here}} that would happen in about {count} in {among, number}
    experiments like this one.`,
    { ...subjectIn(seen), count: Math.round(p * among), among },
  );
}

function evidence({ value, confidence }: Seen): Text {
  const alpha = typeset(testLevel(confidence));
  return value < 1 - confidence
    ? say(
        "That is below {alpha}, so chance is a poor explanation, though that says nothing of the size of the effect.",
        { alpha },
      )
    : say("That is not below {alpha}, so chance could explain it, though that does not show that nothing is there.", {
        alpha,
      });
}

function strata({ overview }: Facts): Text | undefined {
  const names =
    overview?.anova.strata.map(({ name }) => (name.id === "units" ? say("single runs") : termLabel(name))) ?? [];
  return names.length > 1
    ? say("This experiment has {count}: {strata}.", { count: names.length, strata: listed(names, 6) })
    : undefined;
}

export const tests: Entries = {
  source: {
    title: say("A term of the model"),
    is: ({ y }) => say("Each line of the table is one way in which {y} could vary from run to run.", { y }),
    read: say("Its F and P say whether that variation is more than noise."),
    overall({ overview }, { row }) {
      const name = figuresIn(row?.cells ?? [])[0]?.about?.term;
      const term = overview?.terms.find((each) => each.name.id === name?.id);
      if (!overview || !term) return undefined;
      const [factor = "", ...others] = factorLabels(term.name);
      if (term.derived) return say("This one sets the control against the other treatments.");
      if (others.length === 0)
        return term.numeric
          ? say("This one is the slope on {factor}.", { factor })
          : say("This one holds the differences between the levels of {factor}, on average over all else.", { factor });
      return mainEffectsOf(overview, term.name).every(Boolean)
        ? say("This one is an interaction: how far the effect of {factor} depends on {others}.", {
            factor,
            others: listed(others),
          })
        : say("This one holds the differences between combinations of {factors} that the terms above it leave.", {
            factors: listed([factor, ...others]),
          });
    },
  },
  error: {
    title: say("Residual"),
    is: ({ y }) =>
      say("This line holds the variation in {y} that no term accounts for, which is taken to be noise.", { y }),
    read: say("Its mean square is the yardstick for the terms above it."),
    overall(_, { row }) {
      const df = figuresIn(row?.cells ?? []).find(({ explain }) => explain === "df");
      return (
        df &&
        say("Here it has {df} {count, plural, one {degree} other {degrees}} of freedom.", {
          df: typeset(df),
          count: numberOf(df),
        })
      );
    },
  },
  df: {
    title: say("Degrees of freedom"),
    is: say("This counts independent comparisons: among five levels, for instance, there are four."),
    read: say("The more of them an error has, the better the noise is known."),
    here: degrees,
  },
  error_df: {
    title: say("Error degrees of freedom"),
    is: say("This says how much information there is about the noise that the test uses."),
    read: say(`With fewer than about six, only large effects show; a fraction means that several errors were
      combined.`),
  },
  ss: {
    title: say("Sum of squares"),
    is: ({ y }) => say("This measures how much of the variation in {y} goes with one source, in squared units.", { y }),
    read: say("It grows with the degrees of freedom, so compare sources by their mean squares."),
    here: shareOfTotal,
  },
  ms: {
    title: say("Mean square"),
    is: say("This is a sum of squares divided by its degrees of freedom."),
    read: ({ y }) => say("A term with no effect on {y} would have a mean square close to that of its error.", { y }),
    here: meanSquare,
    readHere: ({ row }) =>
      row?.role === "error"
        ? say("This one measures the noise, and the terms above it are judged against it.")
        : undefined,
  },
  f: {
    title: say("F ratio"),
    is: say("This sets the variation that goes with a term against what noise alone would give."),
    read: say("With no real effect F is usually near 1, and the larger it is, the stronger the evidence."),
    here: ratio,
  },
  p: {
    title: say("P value"),
    is: say("This is the chance that noise alone would give a result at least as extreme as this one."),
    read: ({ alpha }) =>
      say("Below {alpha} it counts as evidence here; it is not the chance that the effect is real.", { alpha }),
    here: frequency,
    readHere: evidence,
  },
  t: {
    title: say("t ratio"),
    is: say("This is an estimate measured in its own standard errors."),
    read: say("Noise alone seldom takes it beyond about ±2, or further when the error has few degrees of freedom."),
    here(seen) {
      const [se] = [...seen.beside("se"), ...seen.beside("sed")];
      const [estimate] = ["effect", "difference", "contrast"].flatMap(seen.beside);
      return se && estimate && agrees(numberOf(estimate) / numberOf(se), seen.value)
        ? say(
            `{named, select, true {For {subject},} other {Here}} it is {estimate} ÷ {se} = {t}, from the unrounded
            figures.`,
            { ...subjectIn(seen), estimate: typeset(estimate), se: typeset(se), t: seen.shown },
          )
        : undefined;
    },
  },
  stratum: {
    title: say("Stratum"),
    is: say("A stratum holds the comparisons between units of one size, such as blocks, plots or single runs."),
    read: say("Each has its own noise, so a term is tested in the stratum where it was applied."),
    overall: strata,
  },
  level: {
    title: say("Level of the test"),
    is: say("This is the risk that is accepted of finding a difference where there is none."),
    read: say("It is 100% less the confidence, which you can change under Formulas and options."),
  },
  critical_f: {
    title: say("Critical F"),
    is: ({ alpha }) => say("Noise alone gives an F above this in {alpha} of experiments.", { alpha }),
    read: say("It is the figure in a printed table of F for these degrees of freedom."),
    here(seen) {
      const [f] = seen.beside("f");
      return (
        f &&
        say(
          `{named, select, true {For {subject},} other {Here}} F is {f}, which {passes, select, true {passes} other
          {does not pass}} {critical}.`,
          { ...subjectIn(seen), f: typeset(f), passes: numberOf(f) > seen.value, critical: seen.shown },
        )
      );
    },
  },
  lower_p: {
    title: say("Chance of so small an F"),
    is: say("This is the chance that noise alone would give an F as small as this one."),
    read: say("Several very small chances suggest that the error holds something besides noise."),
  },
  randomization_p: {
    title: say("P by randomization"),
    is: say("This is the share of the ways of allotting the treatments that give an F at least as large as yours."),
    read: say("It needs no normal errors, so if it is close to the P from the F table, that P can be trusted."),
  },
  statistic: {
    title: say("Test statistic"),
    is: say("This measures, on the test's own scale, how far the data are from what the test supposes."),
    read: say("Judge it by the P value that goes with it."),
  },
  runs: {
    title: say("Runs"),
    is: say("A run is one unit that is treated and measured: a plot, a batch, a specimen."),
    read: say("Four times the runs halve a standard error."),
    here: (seen) =>
      say(
        "{named, select, true {For {subject},} other {Here}} the count is {count, plural, one {# run} other {# runs}}.",
        { ...subjectIn(seen), count: seen.value },
      ),
  },
  row: {
    title: say("Row"),
    is: say("This is a run's place in the data, counted from 1 below the headings."),
    read: say("You will find it under that number in the Data step."),
    here: ({ shown }) => say("This is row {row}.", { row: shown }),
  },
  total: {
    title: say("Total"),
    is: ({ y }) => say("This is a sum of values of {y}, each with the sign or weight that its line gives it.", { y }),
    read: say("Hand calculation works from totals, so that nothing is rounded until the end."),
  },
  given: {
    title: say("A value that you gave"),
    is: say("This comes from your settings, and not from the results."),
    read: say("What is worked out from it is only as good as it is."),
  },
  critical: {
    title: say("Critical value"),
    is: say("This marks off the values that chance alone gives only rarely."),
    read: say("A result beyond it is significant at that level."),
  },
  tail_area: {
    title: say("Tail area"),
    is: say("This is the chance of a value beyond the one given: the shaded part of the curve."),
    read: say("For the statistic of a test, it is the P value."),
  },
};
