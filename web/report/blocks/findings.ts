// A finding of the critic as blocks: what was seen, its chart, and the cures to try.

import type { Chart } from "../../charts/charts.ts";
import type { CheckObstacle, Cure, Evidence, Finding } from "../../engine/engine.ts";
import { typeset } from "../../language/numbers.ts";
import { inWords, plainText } from "../../language/plain.ts";
import { commaList, figure, name, pValue, rounded, say, sentences, strong, termLabel } from "../../language/say.ts";
import type { Text } from "../../language/text.ts";
import type { Change } from "../../project/changes.ts";
import { simplifying, stating } from "../../project/resolve.ts";
import { ANY_METHOD, type AnalysisContext } from "../analysis.ts";
import { fold, paragraph, precisionFor } from "../compose.ts";
import type { Block, ChartBlock, TableBlock } from "../section.ts";

const MOST_TERMS = 8;
const MOST_KEYED_LINES = 4;

const rowsLabel = (rows: readonly number[]): Text =>
  rows.length === 0 || rows.length > 4
    ? ""
    : say("{count, plural, one {Row} other {Rows}} {rows}", {
        count: rows.length,
        rows: commaList(rows.map((row) => rounded(row + 1, "exact"))),
      });

/** Why a check could not be made. */
export const OBSTACLES: Readonly<Record<CheckObstacle, Text>> = {
  none: "",
  too_few_residuals: say("Too few degrees of freedom are left."),
  too_large: say("The data are too large for it."),
  outside_error: say("The outside error holds only on the present scale."),
  negative_values: say("Some values are negative."),
  narrow_range: say("The values span too narrow a range for the scale to matter."),
  exact_fit: say("The model fits exactly."),
  no_run_order: say("No column gives the order of the runs."),
  spread_follows_level: say("The spread follows the level, which must be cured first."),
  too_few_in_levels: say("The residuals of each level are too few, or all alike."),
  unequal_crossing: say("They cross other groupings unequally."),
};

function mapOf({ x, y, levels, series, points }: Evidence): Chart {
  const largest = Math.max(...points.map(({ value }) => Math.abs(value)));
  const precision = precisionFor([largest]);
  const plots = points.map((point) => ({
    rows: point.rows,
    x: point.x + 1,
    y: point.y + 1,
    shows: typeset({ value: point.value, precision }),
    label: inWords("{down} {row}, {across} {column}", {
      down: y,
      row: series[point.y] ?? "",
      across: x,
      column: levels[point.x] ?? "",
    }),
  }));
  const tints = points.map(({ value }) => value / largest);
  return { type: "field", data: { x, y, points: plots, tints, tinting: "strength", outlines: [] } };
}

function chartOf(evidence: Evidence): Chart {
  const { shape, x, y, levels, series, points, limit } = evidence;
  if (shape === "map") return mapOf(evidence);
  if (shape === "lines" && series.length <= MOST_KEYED_LINES) {
    const means = points.map((point) => ({
      rows: point.rows,
      level: levels[point.x] ?? "",
      series: series[point.value] ?? "",
      mean: point.y,
    }));
    return { type: "interaction", data: { x, y, by: evidence.by, levels, series, points: means } };
  }
  const placed = points.map(({ value, ...point }) => {
    const own = { lines: series[value], profile: "", residuals: undefined }[shape];
    // Fitted values that differ only by rounding must not be spread across the chart.
    const x = Number(point.x.toPrecision(12));
    return { ...point, x, ...(own !== undefined && { series: own }), label: own || rowsLabel(point.rows) };
  });
  const rule = shape === "residuals" ? 0 : limit;
  return { type: "evidence", data: { x, y, levels, points: placed, rule, smooth: shape === "profile" } };
}

export function evidenceBlock(evidence: Evidence, description: Text): ChartBlock {
  const caption =
    evidence.shape === "profile" ? say("Powers below the dashed line fit about as well as the best.") : undefined;
  return { kind: "chart", chart: chartOf(evidence), title: evidence.title, description, caption };
}

/** One step that can be undone. An edit to the sheet is also written in the project's notes, for the report. */
export function cureChange(context: AnalysisContext, cure: Cure): Change {
  const { model, project, table } = context;
  const { treatments, blocks, numeric, covariates, scale, distribution, excluded, orders } = cure.model;
  const changes: Change[] = [{ type: "model", model: { scale } }];
  if (JSON.stringify(distribution) !== JSON.stringify({ ...distribution, ...model.distribution }))
    changes.push({ type: "model", model: { distribution, ...(Object.hasOwn(orders, model.response) && { orders }) } });
  // How the runs are grouped is so for every response. What is fitted to this one is its own.
  if (blocks !== model.blocks) changes.push(stating(context, { blocks }));
  if (treatments !== model.treatments) changes.push(simplifying(context, treatments, numeric));
  if (covariates.join() !== model.covariates.join()) changes.push({ type: "model", model: { covariates } });
  const errors = (["repeated", "covariance", "variance_by", "spatial"] as const).filter(
    (key) => `${cure.model[key]}` !== `${model[key]}`,
  );
  if (errors.length)
    changes.push({ type: "model", model: Object.fromEntries(errors.map((key) => [key, cure.model[key]])) });
  // The analysis by strata would pass over them.
  if (errors.length && context.fit.method && context.has("strata")) changes.push(ANY_METHOD);
  const aside = new Set(model.excluded);
  changes.push({ type: "exclude", rows: excluded.filter((row) => !aside.has(row)) });
  const record = (words: Text) =>
    changes.push({ type: "describe", notes: `${project.notes}\n${plainText(words)}`.trim() });
  if (cure.added) {
    changes.push({ type: "add_column", ...cure.added });
    record(
      say("The column {column} was added afterwards, to analyse the runs as a split plot.", {
        column: cure.added.name,
      }),
    );
  }
  const [first, second] = cure.exchanged;
  if (first !== undefined && second !== undefined) {
    const column = table.columns.findIndex((each) => each.name === model.response);
    const [was = "", other = ""] = [first, second].map((row) => project.sheet.columns[column]?.cells[row]);
    changes.push({ type: "cells", row: first, column, cells: [[other]] });
    changes.push({ type: "cells", row: second, column, cells: [[was]] });
    record(
      say("In {response}, the {was} of row {first} and the {other} of row {second} were exchanged.", {
        response: model.response,
        was,
        first: first + 1,
        other,
        second: second + 1,
      }),
    );
  }
  return { type: "several", changes };
}

/** The terms whose verdict changes, and then those with the strongest evidence, in the model's order. */
function beforeAndAfter({ label, terms, by_lenth, picks_values }: Cure): TableBlock {
  const rank = ({ changes, before, after }: Cure["terms"][number]) =>
    Math.min(before ?? 1, after ?? 1) - Number(changes);
  const shown = new Set(terms.toSorted((a, b) => rank(a) - rank(b)).slice(0, MOST_TERMS));

  return {
    kind: "table",
    caption: label,
    headings: [say("Term"), say("P now"), say("P after")],
    rows: terms
      .filter((shift) => shown.has(shift))
      .map(({ term, before, after, changes }) => ({
        role: changes ? "marked" : undefined,
        cells: [name(termLabel(term)), figure(before, "p", "p"), figure(after, "p", "p")],
      })),
    notes: [
      ...(terms.length > shown.size
        ? [say("These are {shown} of the {count, number} terms.", { shown: shown.size, count: terms.length })]
        : []),
      ...(picks_values
        ? [say("Only terms that are significant now are shown. Whether a value is wrong is for the record to say.")]
        : []),
      ...(by_lenth ? [say("Where there is no error, P is from Lenth's method, for each effect on its own.")] : []),
    ],
  };
}

/** A finding about one term gives that term's P as its table has it. */
function evidenceInWords({ p, table_p, terms }: Finding): Text {
  const searched = p === null || p === table_p ? "" : say("Allowing for the search, {p}.", { p: pValue(p) });
  if (table_p === null) return searched;
  return sentences(
    say("In the table, {term} has {p}.", { term: name(termLabel(terms[0])), p: pValue(table_p) }),
    searched,
  );
}

export const findingInWords = (finding: Finding): Text => sentences(finding.message, evidenceInWords(finding));

/** A title or a label that leads a paragraph. */
export const asSentence = (title: Text) => say("{title}.", { title });

export function findingBlocks(context: AnalysisContext, finding: Finding): Block[] {
  const { level, title, evidence, cures, rows } = finding;
  // A slip is better corrected than set aside.
  const look = rowsLabel(rows) ? [{ label: say("Check it in the data"), rows }] : [];
  const actions = [...cures.map((cure) => ({ label: cure.label, change: cureChange(context, cure) })), ...look];
  const advice = cures
    .filter(({ consequence }) => consequence !== "")
    .map(({ label, consequence }) => paragraph(sentences(strong(asSentence(label)), consequence)));
  const [first, ...others] = cures.filter(({ terms }) => terms.length > 0).map((cure) => beforeAndAfter(cure));
  const parts = [
    ...(evidence.points.length ? [[evidenceBlock(evidence, asSentence(title))]] : []),
    ...(first ? [[first]] : []),
  ];
  return [
    {
      kind: "note",
      level,
      text: sentences(strong(asSentence(title)), findingInWords(finding)),
      blocks: actions.length ? [...advice, { kind: "actions", actions }] : [],
    },
    ...(parts.length ? [{ kind: "beside", parts } as const] : []),
    ...(others.length
      ? [
          fold(
            say("Before and after the other {count, plural, one {cure} other {cures}}", { count: others.length }),
            others,
          ),
        ]
      : []),
  ];
}
