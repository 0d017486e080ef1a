// The means of all the traits in one table: with letters, or with SEm and CD as Indian journals ask.

import type { Mean, TermName } from "../../../engine/engine.ts";
import { commaList, figure, listed, pValue, say, sentences, term, termLabel } from "../../../language/say.ts";
import type { Text } from "../../../language/text.ts";
import { distinctTexts } from "../../../language/text.ts";
import type { ChoiceOption } from "../../../project/options.ts";
import type { AnalysisContext } from "../../analysis.ts";
import { testLevel } from "../../compose.ts";
import type { TableBlock } from "../../section.ts";
import { PERCENT_OF } from "../comparison-options.ts";
import { lettersInWords, standInNote } from "../letters.ts";
import { factorHeading, meansPrecision, originalPrecision, PERCENTAGES } from "../means-blocks.ts";
import { type Entry, type GridLine, traitGrid } from "./grid.ts";
import { variationLines } from "./mean-squares.ts";
import type { Trait, TraitMeans } from "./traits.ts";

export const MEANS_STYLE: ChoiceOption<"letters" | "cd"> = {
  kind: "choice",
  key: "means-style",
  label: say("Means with"),
  help: say("In the table of all responses: letters, or the standard error of a mean and the critical difference."),
  choices: [
    { value: "letters", label: say("Letters") },
    { value: "cd", label: say("SEm and CD") },
  ],
  default: "letters",
};

const MOST_NAMED = 6;

const isCarried = ({ table }: TraitMeans) => table.means.some(({ original }) => original !== null);
const isRelative = ({ table }: TraitMeans) => table.means.some(({ share }) => share);

type Column = TraitMeans | undefined;

function levelLines(term: TermName, columns: readonly Column[], withLetters: boolean): GridLine[] {
  // Formulas may name the factors of an interaction in different orders.
  const levelsOf = ({ table }: TraitMeans, { levels }: Mean) =>
    term.factors.map((factor) => levels[table.factors.indexOf(factor)] ?? "");
  const entryOf = (own: TraitMeans, mean: Mean, i: number): Entry => {
    const letters = withLetters ? own.lettering.letters?.[i] : "";
    if (isRelative(own)) return [figure(mean.share?.percent, PERCENTAGES, "of_control"), letters];
    const onScale = figure(mean.mean, meansPrecision(own.table), "mean");
    if (!isCarried(own)) return [onScale, letters];
    const back = figure(mean.original, originalPrecision(own.table), "original_mean");
    // A critical difference holds only on the scale of the analysis.
    return withLetters ? [back, letters] : [onScale, ["(", back, ")"]];
  };
  const entries = columns.map(
    (own) => new Map(own?.table.means.map((mean, i) => [JSON.stringify(levelsOf(own, mean)), entryOf(own, mean, i)])),
  );
  const all = new Map(
    columns.flatMap(
      (own) =>
        own?.table.means.map((mean) => [JSON.stringify(levelsOf(own, mean)), levelsOf(own, mean)] as const) ?? [],
    ),
  );
  return [...all].map(([key, levels]) => ({
    label: commaList(levels),
    entries: entries.map((own) => own.get(key) ?? [""]),
  }));
}

function errorLines({ confidence }: AnalysisContext, columns: readonly Column[], withLetters: boolean): GridLine[] {
  const line = (label: Text, entry: (own: TraitMeans) => Text): GridLine => ({
    label,
    entries: columns.map((own) => [own ? entry(own) : ""]),
  });
  const sedsOf = (own: TraitMeans) => {
    const { seds } = own.table;
    return isRelative(own) || (withLetters && isCarried(own))
      ? []
      : seds.some(({ is_average }) => is_average)
        ? seds.filter(({ is_average }) => is_average)
        : seds;
  };
  const kinds = [
    ...new Map(
      columns.flatMap((own) => (own ? sedsOf(own) : []).map(({ pairs }) => [JSON.stringify(pairs), pairs] as const)),
    ),
  ];
  const level = testLevel(confidence);
  const lines = kinds.flatMap(([key, pairs]) => {
    const sedOf = (own: TraitMeans) => sedsOf(own).find((each) => JSON.stringify(each.pairs) === key);
    const named = (label: Text) => (kinds.length > 1 ? say("{label}, {pairs}", { label, pairs }) : label);
    const shown = (own: TraitMeans, value: number | undefined, explain: string) =>
      figure(value, meansPrecision(own.table), explain);
    if (withLetters)
      return [line(named(term(say("SE of a difference"), "sed")), (own) => shown(own, sedOf(own)?.sed, "sed"))];
    return [
      line(named(term(say("SEm ±"), "sem_of_analysis")), (own) => shown(own, sedOf(own)?.sem, "sem_of_analysis")),
      line(named(term(say("CD ({level})", { level }), "lsd")), (own) =>
        sedOf(own) && (own.p ?? 0) >= 1 - confidence ? say("NS") : shown(own, sedOf(own)?.lsd, "lsd"),
      ),
    ];
  });
  return withLetters || lines.length === 0
    ? [...lines, line(term(say("F test"), "p"), ({ p }) => (p === null ? "" : pValue(p)))]
    : lines;
}

function notesOn(
  context: AnalysisContext,
  traits: readonly Trait[],
  terms: readonly TermName[],
  withLetters: boolean,
): Text[] {
  const having = (test: (own: TraitMeans) => boolean) =>
    traits.filter(({ means }) => terms.some(({ id }) => [means.get(id)].some((own) => own && test(own))));
  const all = traits.flatMap(({ means }) => terms.flatMap(({ id }) => means.get(id) ?? []));

  // Two means are compared by t, which is also what the procedure comes to.
  const lettered = all.filter(({ table }) => table.means.length > 2 || all.every((own) => own.table.means.length <= 2));
  const scales = listed(
    having(isCarried).map(({ overview }) => overview.response),
    MOST_NAMED,
  );
  const converted = traits
    .filter(({ unitFactor }) => unitFactor !== 1)
    .map(({ response: y, unitFactor: factor }) => say("{y} by {factor}", { y, factor }));
  return [
    withLetters
      ? sentences(
          ...distinctTexts(lettered.map(({ table, lettering }) => lettersInWords(table, lettering))),
          ...distinctTexts(all.map(({ table }) => standInNote(context, table))),
          say("Letters hold only within one response and one term. Near the level, they and the F test can disagree."),
        )
      : say(`SEm is the SE of a difference over √2, and CD the critical or least significant difference. NS stands
          where the F test is not significant.`),
    all.some(({ table }) => table.comparisons.sets.length)
      ? say("The levels fall into sets that no chain of blocks joins, and are compared only within a set.")
      : "",
    scales &&
      (withLetters
        ? say("Analysed as {scales}, with the means carried back.", { scales })
        : say(
            "Analysed as {scales}. Those means and their errors are on that scale, with the means carried back in brackets.",
            { scales },
          )),
    all.some(isRelative)
      ? say("Where a term has the level {control}, its means are percentages of that level's.", {
          control: context.get(PERCENT_OF),
        })
      : "",
    converted.length ? say("Means are multiplied: {list}.", { list: listed(converted, MOST_NAMED) }) : "",
  ].filter(Boolean);
}

/** The means of each of `terms`, one under another, and then just the tests or the errors of `interactions`. */
export function traitMeansTable(
  context: AnalysisContext,
  traits: readonly Trait[],
  terms: readonly TermName[],
  interactions: readonly TermName[] = [],
): TableBlock {
  const withLetters = context.get(MEANS_STYLE) === "letters";
  const headingOf = ({ factors }: TermName) => commaList(factors.map((factor) => factorHeading(context, factor)));
  const isStacked = terms.length + interactions.length > 1;
  const columnsOf = ({ id }: TermName) => traits.map(({ means }) => means.get(id));
  const under = (group: Text, lines: GridLine[]) => lines.map((line) => (isStacked ? { ...line, group } : line));
  const ruled = (lines: GridLine[]) =>
    lines.map((line, i): GridLine => (i || isStacked ? line : { ...line, role: "total" }));
  const lines = [
    ...terms.flatMap((each) =>
      under(headingOf(each), [
        ...levelLines(each, columnsOf(each), withLetters),
        ...ruled(errorLines(context, columnsOf(each), withLetters)),
      ]),
    ),
    ...interactions.flatMap((each) =>
      under(termLabel(each), errorLines(context, columnsOf(each), withLetters).slice(withLetters ? -1 : 0)),
    ),
    ...(withLetters
      ? []
      : variationLines(traits).map((line, i): GridLine => (i || !isStacked ? line : { ...line, role: "total" }))),
  ];
  return {
    ...traitGrid(
      isStacked || !terms[0] ? say("Treatment") : headingOf(terms[0]),
      traits.map(({ response }) => response),
      lines,
    ),
    caption: say("Means by {terms}", { terms: listed(terms.map(termLabel)) }),
    notes: notesOn(context, traits, terms, withLetters),
  };
}
