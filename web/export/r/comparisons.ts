// Not prose: its strings are R. Its comments are messages.
// Which means are compared, within what, and by which procedure.

import type { MeansTable, TermName } from "../../engine/engine.ts";
import { say } from "../../language/say.ts";
import type { AnalysisContext } from "../../report/analysis.ts";
import { chosenTerm, chosenWithin, isSameTerm, lettersWithin } from "../../report/blocks/chosen-term.ts";
import { meansOf } from "../../report/blocks/means-blocks.ts";
import { type Helper, type Line, quoted, strings, vector, when } from "./code.ts";
import type { Design } from "./design.ts";
import { FAMILIES } from "./families.ts";
import type { FitLines } from "./fits/fit.ts";
import { conversionOf, gridOf, termsWithMeans } from "./means.ts";
import { ownErrorLines } from "./own-errors.ts";
import { procedureLines } from "./procedures.ts";

export interface Compared {
  table: MeansTable;
  within: string[];
  /** The key of its pairs in the script's `comparisons`. */
  key: string;
}

/** The comparisons behind the report's letters, small and capital, and those that the user asked for. */
export async function comparedIn(context: AnalysisContext, design: Design): Promise<Compared[]> {
  const compared = new Map<string, Compared>();
  const add = async (term: TermName, within?: TermName) => {
    const table = await meansOf(context, term, within);
    const by = within?.factors ?? [];
    const free = table.factors.filter((name) => !by.includes(name));
    const key = [free, by].flatMap((names) => names.map(design.column).join(":") || []).join(" | ");
    if (table.comparisons.pair_count > 0) compared.set(key, { table, within: by, key });
    const across = context.overview.terms.find(({ name }) => isSameTerm(name, { ...name, factors: free }))?.name;
    return table.means.some(({ capitals }) => capitals) ? across : undefined;
  };
  for (const term of await termsWithMeans(context, design)) {
    const across = await add(term, lettersWithin(context, term));
    if (across) await add(term, across);
    if (isSameTerm(term, chosenTerm(context))) await add(term, chosenWithin(context));
  }
  return [...compared.values()];
}

const COMPARE: Helper = {
  about: say("Compares the means of each family by a procedure, and names the pairs."),
  code: `
compare <- function(families, factors, procedure) {
  families <- Filter(function(family) nrow(family@grid) > 1, families)
  do.call(rbind, unname(Map(function(family, within) {
    found <- procedure(family)
    levels <- labels_of(family@grid, factors)
    named <- data.frame(within, first = levels[found$first], second = levels[found$second])
    cbind(named, found[c("difference", "SE", "df", "p")])[!is.na(found$df), ]
  }, families, names(families))))
}`,
};

function comparisonOf(
  context: AnalysisContext,
  design: Design,
  fit: FitLines,
  { table, within, key }: Compared,
): Line[] {
  const { procedure, control, sets } = table.comparisons;
  const free = table.factors.filter((name) => !within.includes(name));
  const levelsOf = (levels: readonly string[]) => free.map((name) => levels[table.factors.indexOf(name)] ?? "");
  const codeOf = (levels: readonly string[]) => levels.map((level, i) => design.level(free[i] ?? "", level));
  const controls = codeOf(
    table.means.map(({ levels }) => levelsOf(levels)).find((own) => own.join(":") === control) ?? [],
  );
  const factors = strings(free.map(design.column));
  const label = controls.length > 1 ? `paste(${controls.join(", ")}, sep = ":")` : controls[0];
  const hasFewDf = table.comparisons.pairs.some(({ df }) => df < 10);
  const [helpers, call] =
    procedure === "games_howell" || procedure === "dunn"
      ? ownErrorLines(procedure, design, conversionOf(context))
      : procedureLines(
          procedure,
          context.alternative,
          `match(${label}, labels_of(family@grid, ${factors}))`,
          hasFewDf,
          fit.contrasts ?? [],
        );
  const [conversion, grid] = gridOf(context, table.factors.map(design.column));
  const levels = vector(table.means.flatMap((mean) => codeOf(levelsOf(mean.levels))));
  const families = sets.length
    ? `families_of(grid, key = ${vector(sets.map(String))}[match(labels_of(grid@grid, ${factors}), ${levels})])`
    : `families_of(${grid}${within.length ? `, within = ${strings(within.map(design.column))}` : ""})`;
  return [
    ...conversion,
    ...helpers,
    ...when(sets.length, `grid <- ${grid}`),
    `comparisons[[${quoted(key)}]] <- compare(${families}, ${factors},\n  function(family) ${call})`,
  ];
}

export function comparisonLines(
  context: AnalysisContext,
  design: Design,
  fit: FitLines,
  compared: readonly Compared[],
): Line[] {
  const lines = compared.flatMap((each) => comparisonOf(context, design, fit, each));
  const helpers = lines.filter((line) => typeof line !== "string");
  const calls = lines.filter((line) => typeof line === "string");
  return when(lines.length, FAMILIES, COMPARE, ...helpers, "comparisons <- list()", ...calls, "print(comparisons)");
}
