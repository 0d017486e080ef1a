// The analysis of variance as a table: by strata, as a textbook sets it out, or as tests alone.

import type { Anova, AnovaPart, AnovaRow, Overview, StratumTotal, TermName } from "../../engine/engine.ts";
import { figure, say, series, term, termLabel } from "../../language/say.ts";
import type { Precision, Text } from "../../language/text.ts";
import { fitHas } from "../analysis.ts";
import { innermost, precisionFor } from "../compose.ts";
import type { TableBlock, TableRow } from "../section.ts";

export const UNITS = "units";
export const RESIDUAL = "residual";

export interface AnovaLayout {
  /** Shows each term's polynomial parts. */
  parts?: boolean;
  /** Shows each term's partial η². */
  sizes?: boolean;
  /** Terms with a smaller P value stand out. */
  alpha?: number;
}

/** A × B = C × D = −E × F. */
function aliasLabel({ term: name, aliases }: AnovaRow): Text {
  const others = aliases.map((alias) => ` = ${alias.negative ? "−" : ""}${termLabel(alias)}`);
  return [term(termLabel(name), "source"), series(others, 2)];
}

/** "plot in block" where plots occur only within blocks, and "row × column" where each has a stratum of its own. */
export function stratumLabel(strata: readonly TermName[], name: TermName): Text {
  if (name.id === UNITS) return say("single runs");
  const [parts, inner] = [name.factors, innermost(name)];
  const isNested = strata.every(
    ({ factors }) => !factors.includes(inner) || parts.every((part) => factors.includes(part)),
  );
  return isNested && parts.length > 1
    ? say("{inner} in {outer}", { inner, outer: parts.slice(0, -1).join(" × ") })
    : termLabel(name);
}

export const strataOf = ({ strata }: Anova) => strata.map(({ name }) => name);

type Line = Partial<Omit<AnovaRow, "parts">> & { label: Text; role?: TableRow["role"] };

function termLines(row: AnovaRow, { parts, sizes, alpha = 0 }: AnovaLayout): Line[] {
  if (row.term.id === RESIDUAL) return [{ ...row, label: term(say("Residual"), "error"), role: "error" }];
  const partLine = (part: AnovaPart): Line => ({
    ...part,
    stratum: row.stratum,
    label: termLabel(part.term),
    role: "part",
  });
  const role = row.p !== null && row.p < alpha ? "marked" : undefined;
  return [
    { ...row, partial_eta2: sizes ? row.partial_eta2 : null, label: aliasLabel(row), role },
    ...(parts ? row.parts.map(partLine) : []),
  ];
}

const stratumLine = ({ name, df, ss, ms }: StratumTotal, label: Text): Line => ({
  label,
  term: name,
  stratum: name.id,
  df,
  ss,
  ms,
});

/** Enough decimals for four digits of the smallest error mean square, or failing that of the typical mean square. */
function squaresPrecision({ rows, total_ss, total_df }: Anova): Precision {
  const errors = rows.filter((row) => row.term.id === RESIDUAL && row.stratum === UNITS).map(({ ms }) => ms);
  const typical = (total_ss ?? 0) / Math.max(1, total_df);
  return precisionFor([typical, ...errors.filter((ms) => ms !== null && ms > 1e-12 * typical)], 4);
}

function tableOf(anova: Anova, lines: readonly Line[], notes: readonly Text[]): TableBlock {
  const squares = squaresPrecision(anova);
  const mixed = lines.every(({ ss, deviance }) => (ss ?? deviance) == null) && lines.some(({ f }) => f != null);
  // With a dispersion of 1, the deviance is itself the test's statistic.
  const isChiSquare = lines.some(({ deviance, error_df }) => deviance != null && error_df === Infinity);
  const partial = lines.some(({ efficiency }) => efficiency != null && efficiency < 0.9995);
  const columns = (
    [
      ["df", say("df"), "df", true],
      ["error_df", say("Error df"), "df", mixed],
      ["ss", say("Sum of squares"), squares, true],
      ["ms", say("Mean square"), squares, true],
      ["deviance", say("Deviance"), { decimals: 2 }, true],
      ["f", say("F"), { decimals: 2 }, !isChiSquare || lines.some(({ role }) => role === "part")],
      ["uncorrected_p", say("Uncorrected P"), "p", true],
      ["epsilon", say("ε"), { decimals: 2 }, true],
      ["p", say("P"), "p", true],
      ["partial_eta2", say("Partial η²"), { decimals: 3 }, true],
      ["efficiency", say("Efficiency"), { decimals: 3 }, partial],
    ] as const
  ).filter(([key, , , wanted]) => wanted && lines.some((line) => line[key] != null));
  const rowOf = (line: Line): TableRow => {
    const about = { term: line.term, stratum: line.stratum };
    const figures = columns.map(([key, , precision]) => figure(line[key], precision, key, { about }));
    return { role: line.role, cells: line.df === undefined ? [line.label] : [line.label, ...figures] };
  };
  return {
    kind: "table",
    headings: [say("Source"), ...columns.map(([key, heading]) => term(heading, key))],
    rows: lines.map(rowOf),
    notes,
  };
}

const totalLine = ({ total_df, total_ss }: Anova): Line => ({
  label: say("Total"),
  term: { id: "total", factors: ["total"], powers: [], negative: false },
  df: total_df,
  ss: total_ss,
  role: "total",
});

/** Whether it holds part of the information on some terms, and no error. The engine notes a term with no test at all. */
function leavesUntested({ rows }: Anova, { name, error_df }: StratumTotal): boolean {
  const own = rows.filter(({ stratum, df }) => stratum === name.id && df > 0);
  const tested = new Set(rows.filter(({ p }) => p !== null).map((row) => row.term.id));
  return error_df === 0 && own.length > 0 && own.every((row) => row.p === null && tested.has(row.term.id));
}

/** Each term in every stratum where it has information. A stratum that holds no treatments is a single line. */
export function strataTable(anova: Anova, layout: AnovaLayout = {}): TableBlock {
  const rowsIn = ({ id }: TermName) => anova.rows.filter(({ stratum }) => stratum === id);
  // Adjusted for each other, terms that share a contrast of a stratum all lose it.
  const sharedDf = ({ name, df }: StratumTotal) => rowsIn(name).reduce((left, row) => left - row.df, df);
  const isBare = (stratum: StratumTotal) =>
    stratum.name.id !== UNITS &&
    sharedDf(stratum) <= 0 &&
    rowsIn(stratum.name).every((row) => row.term.id === RESIDUAL);
  const grouped = anova.strata.some((stratum) => stratum.name.id !== UNITS && !isBare(stratum));
  const lines = anova.strata.flatMap((stratum): Line[] => {
    const label = stratumLabel(strataOf(anova), stratum.name);
    const heading: Line[] = grouped
      ? [{ label: say("<stratum>Stratum</stratum>: {label}", { label }), role: "heading" }]
      : [];
    if (isBare(stratum))
      return [{ ...stratumLine(stratum, label), f: stratum.variance_ratio, role: grouped ? "heading" : undefined }];
    const rows = rowsIn(stratum.name).filter(({ term: name, df }) => name.id !== RESIDUAL || df > 0);
    const shared =
      stratum.name.id !== UNITS && sharedDf(stratum) > 0
        ? [{ label: say("Shared by several terms"), df: sharedDf(stratum) }]
        : [];
    const own = [...shared, ...rows.flatMap((row) => termLines(row, layout))];
    return own.length ? [...heading, ...own] : [];
  });
  const notes = [
    ...(grouped && lines.some(({ p }) => p != null)
      ? [say("Each term is tested against the residual of its own stratum.")]
      : []),
    ...(lines.some(({ epsilon }) => epsilon != null)
      ? [
          say(
            "Within subjects, P takes both degrees of freedom times ε, which allows for times that are not all alike.",
          ),
        ]
      : []),
    ...(lines.some(({ f, p }) => f != null && p == null)
      ? [say("An F with no P shows how much the grouping removed; it is a guide, not a test.")]
      : []),
    ...anova.strata
      .filter((stratum) => leavesUntested(anova, stratum))
      .map(({ name }) =>
        say(
          `The {stratum} stratum has no degrees of freedom left for error, so its terms are tested only in the strata
        below.`,
          { stratum: stratumLabel(strataOf(anova), name) },
        ),
      ),
  ];
  return tableOf(anova, [...lines, totalLine(anova)], notes);
}

/** Blocks unadjusted, treatments adjusted for them, error and total. */
export function textbookTable(anova: Anova, layout: AnovaLayout = {}): TableBlock {
  const blocks = anova.strata.filter(({ name }) => name.id !== UNITS);
  const lines = [
    ...blocks.map((stratum) =>
      stratumLine(stratum, say("{blocks}, unadjusted", { blocks: stratumLabel(strataOf(anova), stratum.name) })),
    ),
    ...anova.rows.filter(({ stratum }) => stratum === UNITS).flatMap((row) => termLines(row, layout)),
    totalLine(anova),
  ];
  return tableOf(anova, lines, [
    say("Treatments are adjusted for blocks. Blocks are not adjusted for treatments, so they have no test."),
  ]);
}

/** The tests of the fixed terms of a fit that has no sums of squares. */
const testsTable = (anova: Anova, layout: AnovaLayout = {}): TableBlock =>
  tableOf(
    anova,
    anova.rows
      .filter((row) => row.term.id !== RESIDUAL || row.deviance !== null)
      .flatMap((row) => termLines(row, layout)),
    [],
  );

export const suitsTextbook = ({ orthogonal, anova, terms }: Overview) =>
  !orthogonal && anova.strata.length > 1 && terms.every(({ stratum }) => stratum === UNITS);

/** Whichever of the three suits the fit. */
export const leadingTable = (overview: Overview, layout: AnovaLayout = {}): TableBlock =>
  (!fitHas(overview, "sums_of_squares") && overview.fit.df_method !== "corrected"
    ? testsTable
    : suitsTextbook(overview)
      ? textbookTable
      : strataTable)(overview.anova, layout);
