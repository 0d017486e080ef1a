// The analyses of variance of all the traits in one table, as theses and journals of agronomy print them.

import type { AnovaRow, Overview } from "../../../engine/engine.ts";
import { eitherOf, figure, listed, say, sentences, term, termLabel } from "../../../language/say.ts";
import type { Text } from "../../../language/text.ts";
import { distinctTexts } from "../../../language/text.ts";
import { fitHas, shownResults, testsOf } from "../../analysis.ts";
import { innermost, precisionFor } from "../../compose.ts";
import type { TableBlock } from "../../section.ts";
import { RESIDUAL, strataOf, stratumLabel, suitsTextbook, UNITS } from "../anova-table.ts";
import { type Entry, type GridLine, traitGrid } from "./grid.ts";
import type { Trait } from "./traits.ts";

const MOST_NAMED = 8;

export const stars = (p: number | null | undefined): Text =>
  p == null ? "" : p < 0.01 ? "**" : p < 0.05 ? "*" : say("ns");
export const STARS_IN_WORDS = say("** P < 0.01; * P < 0.05; ns, not significant.");

type Source = Pick<AnovaRow, "df" | "ms"> &
  Partial<Pick<AnovaRow, "f" | "p">> & { key: string; label: Text; isError?: boolean };

/** A term has one key in every trait, whatever its fit. */
function sourcesOf(overview: Overview): Source[] {
  const { anova } = overview;
  const tests = testsOf(overview);
  const sourceOf = (row: AnovaRow): Source => {
    const key = row.term.factors.toSorted().join(":") + row.term.powers.join();
    const stratum = strataOf(anova).find(({ id }) => id === row.stratum && id !== UNITS);
    if (row.term.id !== RESIDUAL) {
      const isUpper = stratum && tests.get(row.term.id) !== row;
      const label = isUpper
        ? say("{term}, between {stratum}", { term: termLabel(row.term), stratum: innermost(stratum) })
        : termLabel(row.term);
      return { ...row, key: isUpper ? `${row.stratum}/${key}` : key, label };
    }
    const label = stratum ? say("Residual ({stratum})", { stratum: innermost(stratum) }) : say("Residual");
    return { ...row, key: `${row.stratum}/`, label, isError: true };
  };
  const rows = anova.rows.filter(({ df }) => df > 0);
  if (!fitHas(overview, "sums_of_squares")) return rows.filter((row) => row.term.id !== RESIDUAL).map(sourceOf);
  return anova.strata.flatMap(({ name, df, ms }) => {
    const own = rows.filter(({ stratum }) => stratum === name.id);
    const isWhole = name.id !== UNITS && (suitsTextbook(overview) || own.every((row) => row.term.id === RESIDUAL));
    return isWhole ? [{ key: `/${name.id}`, label: stratumLabel(strataOf(anova), name), df, ms }] : own.map(sourceOf);
  });
}

/** In their order, each new one after the one that it follows in its own trait. */
function allSources(each: readonly (readonly Source[])[]): Source[] {
  const all: Source[] = [];
  for (const own of each.toSorted((a, b) => b.length - a.length)) {
    let next = 0;
    for (const source of own) {
      const known = all.findIndex(({ key }) => key === source.key);
      if (known < 0) all.splice(next, 0, source);
      next = (known < 0 ? next : known) + 1;
    }
  }
  return all;
}

function commonest(values: readonly number[]): number | undefined {
  const counts = new Map<number, number>();
  for (const value of values) counts.set(value, (counts.get(value) ?? 0) + 1);
  return [...counts].sort((a, b) => b[1] - a[1])[0]?.[0];
}

/** A line for each stratum in which some term is tested. */
export function variationLines(traits: readonly Trait[]): GridLine[] {
  const tested = traits.flatMap(({ spreads, overview }) =>
    spreads.filter(({ stratum, cv }) => cv !== null && overview.terms.some((each) => each.stratum === stratum.id)),
  );
  const strata = [...new Map(tested.map(({ stratum }) => [stratum.id, stratum])).values()];
  return strata.map((stratum) => ({
    label: term(stratum.id === UNITS ? say("CV") : say("CV ({stratum})", { stratum: innermost(stratum) }), "cv"),
    entries: traits.map(({ spreads }) => [
      figure(spreads.find((each) => each.stratum.id === stratum.id)?.cv, "even_percent", "cv"),
    ]),
  }));
}

export function meanSquaresTable(traits: readonly Trait[]): TableBlock {
  const each = traits.map(({ overview }) => sourcesOf(overview));
  const precisions = each.map((own) => precisionFor([own.findLast(({ isError }) => isError)?.ms ?? own[0]?.ms], 3));
  const otherDf: Text[] = [];
  const lines = allSources(each).map(({ key, label, isError }): GridLine => {
    const found = each.map((own) => own.find((source) => source.key === key));
    const df = commonest(found.flatMap((source) => source?.df ?? []));
    for (const [i, source] of found.entries()) {
      if (source && source.df !== df)
        otherDf.push(say("{df} for {source} of {y}", { df: source.df, source: label, y: traits[i]?.response ?? "" }));
    }
    const entries = found.map(
      (source, i): Entry => [
        source?.ms === null
          ? figure(source.f, { decimals: 2 }, "f")
          : figure(source?.ms, precisions[i] ?? "exact", "ms"),
        stars(source?.p),
      ],
    );
    return { label, df, role: isError ? "error" : undefined, entries };
  });
  const means = traits.map(
    ({ overview, spreads }): Entry => [figure(overview.mean, precisionFor([spreads.at(-1)?.sd]), "mean")],
  );
  const byF = traits.filter(({ overview }) => !fitHas(overview, "sums_of_squares"));
  const names = traits.map(({ overview }) =>
    fitHas(overview, "sums_of_squares") ? overview.response : say("{y} (F)", { y: shownResults(overview) }),
  );
  const notes = [
    sentences(STARS_IN_WORDS, say("Each term is tested against its own error, and blocks are not tested.")),
    otherDf.length ? say("Other df: {list}.", { list: listed(otherDf, MOST_NAMED) }) : "",
    byF.length
      ? say("A response marked (F) is fitted by {method}, which has no mean squares, so its F is given.", {
          method: eitherOf(distinctTexts(byF.map(({ overview }) => overview.fit.name))),
        })
      : "",
  ];
  return {
    ...traitGrid(say("Source"), names, [
      ...lines,
      { label: say("Mean"), role: "total", entries: means },
      ...variationLines(traits),
    ]),
    caption: byF.length === traits.length ? say("F ratios") : say("Mean squares"),
    notes: notes.filter(Boolean),
  };
}
