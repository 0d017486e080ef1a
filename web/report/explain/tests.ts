// The analysis of variance, and tests in general.

import { typeset } from "../../language/numbers.ts";
import { figuresIn, plainText } from "../../language/plain.ts";
import { factorLabels, termLabel } from "../../language/say.ts";
import { mainEffectsOf } from "../analysis.ts";
import { counted } from "../compose.ts";
import { agrees, type Entries, type Facts, numberOf, opening, percent, type Seen, withArticle } from "./entry.ts";

function degrees(seen: Seen): string | undefined {
  const { about, value, shown, overview, row } = seen;
  if (row?.role === "error") return `The residual has the ${shown} that the terms above it leave over.`;
  if (about.term?.id === "total") return `The ${value + 1} runs give ${shown} in all, since one goes to their mean.`;
  const mains = overview && about.term ? mainEffectsOf(overview, about.term) : [];
  const own = mains.map(
    (main) => overview?.anova.rows.findLast(({ term }) => term.id === main?.name.id)?.df ?? Number.NaN,
  );
  return own.length > 1 && own.reduce((product, df) => product * df) === value
    ? `${opening(seen)}it is the product of those of its factors: ${own.join(" × ")} = ${shown}.`
    : undefined;
}

function shareOfTotal(seen: Seen): string | undefined {
  const last = seen.table?.rows.findLast(({ role }) => role === "total");
  // A foot with several sums of squares has one for each column, and no total of them.
  const [total, other] = figuresIn(last?.cells ?? []).filter(({ explain }) => explain === "ss");
  if (!total?.value || other) return undefined;
  if (last === seen.row) return `The total, ${seen.shown}, adds up the squared distance of every run from the mean.`;
  const share = percent(seen.value / total.value);
  return `${opening(seen)}${seen.shown} is ${share} of the total, ${typeset(total)}.`;
}

function meanSquare(seen: Seen) {
  const [[ss], [df]] = [seen.beside("ss"), seen.beside("df")];
  if (!ss || !df || !agrees(numberOf(ss) / numberOf(df), seen.value)) return undefined;
  const worked = `${opening(seen)}it is ${typeset(ss)} ÷ ${typeset(df)} = ${seen.shown}.`;
  return seen.row?.role === "error"
    ? ([worked, "This one measures the noise, and the terms above it are judged against it."] as const)
    : worked;
}

function ratio(seen: Seen): string | undefined {
  const [own] = seen.beside("ms");
  for (const { cells, role } of seen.table?.rows ?? []) {
    const error = figuresIn(cells).find(({ explain }) => explain === "ms");
    if (own && error && error !== own && agrees(numberOf(own) / numberOf(error), seen.value)) {
      const label = plainText(cells[0] ?? "");
      const source = role === "error" ? withArticle(label) : label;
      return `${opening(seen)}it is ${typeset(own)} ÷ ${typeset(error)} = ${seen.shown}, where ${typeset(error)} is the mean square of ${source}.`;
    }
  }
  return undefined;
}

function frequency(p: number): string {
  if (p < 0.0001) return "fewer than 1 in 10,000";
  if (p >= 0.995) return "nearly all";
  const among = p < 0.001 ? 10_000 : p < 0.1 ? 1000 : 100;
  return `about ${Math.round(p * among)} in ${among.toLocaleString("en")}`;
}

function evidence(seen: Seen) {
  const alpha = percent(1 - seen.confidence);
  return [
    `${opening(seen)}that would happen in ${frequency(seen.value)} experiments like this one.`,
    seen.value < 1 - seen.confidence
      ? `That is below ${alpha}, so chance is a poor explanation, though that says nothing of the size of the effect.`
      : `That is not below ${alpha}, so chance could explain it, though that does not show that nothing is there.`,
  ] as const;
}

function strata({ overview }: Facts): string | undefined {
  const names = overview?.anova.strata.map(({ name }) => (name.id === "units" ? "single runs" : termLabel(name))) ?? [];
  return names.length > 1 ? `This experiment has ${names.length}: ${names.slice(0, 6).join("; ")}.` : undefined;
}

export const tests: Entries = {
  source: {
    title: "A term of the model",
    is: "Each line of the table is one way in which {y} could vary from run to run.",
    read: "Its F and P say whether that variation is more than noise.",
    overall({ overview }, { row }) {
      const name = figuresIn(row?.cells ?? [])[0]?.about?.term;
      const term = overview?.terms.find((each) => each.name.id === name?.id);
      if (!overview || !term) return undefined;
      const [first, ...others] = factorLabels(term.name);
      if (term.derived) return "This one sets the control against the other treatments.";
      if (others.length === 0)
        return term.numeric
          ? `This one is the slope on ${first}.`
          : `This one holds the differences between the levels of ${first}, on average over all else.`;
      return mainEffectsOf(overview, term.name).every(Boolean)
        ? `This one is an interaction: how far the effect of ${first} depends on ${others.join(" and ")}.`
        : `This one holds the differences between combinations of ${[first, ...others].join(" and ")} that the terms above it leave.`;
    },
  },
  error: {
    title: "Residual",
    is: "This line holds the variation in {y} that no term accounts for, which is taken to be noise.",
    read: "Its mean square is the yardstick for the terms above it.",
    overall(_, { row }) {
      const df = figuresIn(row?.cells ?? []).find(({ explain }) => explain === "df");
      return df && `Here it has ${typeset(df)} ${df.value === 1 ? "degree" : "degrees"} of freedom.`;
    },
  },
  df: {
    title: "Degrees of freedom",
    is: "This counts independent comparisons: among five levels, for instance, there are four.",
    read: "The more of them an error has, the better the noise is known.",
    here: degrees,
  },
  error_df: {
    title: "Error degrees of freedom",
    is: "This says how much information there is about the noise that the test uses.",
    read: "With fewer than about six, only large effects show; a fraction means that several errors were combined.",
  },
  ss: {
    title: "Sum of squares",
    is: "This measures how much of the variation in {y} goes with one source, in squared units.",
    read: "It grows with the degrees of freedom, so compare sources by their mean squares.",
    here: shareOfTotal,
  },
  ms: {
    title: "Mean square",
    is: "This is a sum of squares divided by its degrees of freedom.",
    read: "A term with no effect on {y} would have a mean square close to that of its error.",
    here: meanSquare,
  },
  f: {
    title: "F ratio",
    is: "This sets the variation that goes with a term against what noise alone would give.",
    read: "With no real effect F is usually near 1, and the larger it is, the stronger the evidence.",
    here: ratio,
  },
  p: {
    title: "P value",
    is: "This is the chance that noise alone would give a result at least as extreme as this one.",
    read: "Below {alpha} it counts as evidence here; it is not the chance that the effect is real.",
    here: evidence,
  },
  t: {
    title: "t ratio",
    is: "This is an estimate measured in its own standard errors.",
    read: "Noise alone seldom takes it beyond about ±2, or further when the error has few degrees of freedom.",
    here(seen) {
      const [se] = [...seen.beside("se"), ...seen.beside("sed")];
      const [estimate] = ["effect", "difference", "contrast"].flatMap(seen.beside);
      return se && estimate && agrees(numberOf(estimate) / numberOf(se), seen.value)
        ? `${opening(seen)}it is ${typeset(estimate)} ÷ ${typeset(se)} = ${seen.shown}, from the unrounded figures.`
        : undefined;
    },
  },
  stratum: {
    title: "Stratum",
    is: "A stratum holds the comparisons between units of one size, such as blocks, plots or single runs.",
    read: "Each has its own noise, so a term is tested in the stratum where it was applied.",
    overall: strata,
  },
  level: {
    title: "Level of the test",
    is: "This is the risk that is accepted of finding a difference where there is none.",
    read: "It is 100% less the confidence, which you can change under Formulas and options.",
  },
  critical_f: {
    title: "Critical F",
    is: "Noise alone gives an F above this in {alpha} of experiments.",
    read: "It is the figure in a printed table of F for these degrees of freedom.",
    here(seen) {
      const [f] = seen.beside("f");
      return (
        f &&
        `${opening(seen)}F is ${typeset(f)}, which ${numberOf(f) > seen.value ? "passes" : "does not pass"} ${seen.shown}.`
      );
    },
  },
  lower_p: {
    title: "Chance of so small an F",
    is: "This is the chance that noise alone would give an F as small as this one.",
    read: "Several very small chances suggest that the error holds something besides noise.",
  },
  randomization_p: {
    title: "P by randomization",
    is: "This is the share of the ways of allotting the treatments that give an F at least as large as yours.",
    read: "It needs no normal errors, so if it is close to the P from the F table, that P can be trusted.",
  },
  statistic: {
    title: "Test statistic",
    is: "This measures, on the test's own scale, how far the data are from what the test supposes.",
    read: "Judge it by the P value that goes with it.",
  },
  runs: {
    title: "Runs",
    is: "A run is one unit that is treated and measured: a plot, a batch, a specimen.",
    read: "Four times the runs halve a standard error.",
    here: (seen) => `${opening(seen)}the count is ${counted(seen.value, "run")}.`,
  },
  row: {
    title: "Row",
    is: "This is a run's place in the data, counted from 1 below the headings.",
    read: "You will find it under that number in the Data step.",
    here: ({ shown }) => `This is row ${shown}.`,
  },
  total: {
    title: "Total",
    is: "This is a sum of values of {y}, each with the sign or weight that its line gives it.",
    read: "Hand calculation works from totals, so that nothing is rounded until the end.",
  },
  given: {
    title: "A value that you gave",
    is: "This comes from your settings, and not from the results.",
    read: "What is worked out from it is only as good as it is.",
  },
  critical: {
    title: "Critical value",
    is: "This marks off the values that chance alone gives only rarely.",
    read: "A result beyond it is significant at that level.",
  },
  tail_area: {
    title: "Tail area",
    is: "This is the chance of a value beyond the one given: the shaded part of the curve.",
    read: "For the statistic of a test, it is the P value.",
  },
};
