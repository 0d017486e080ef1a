// Every figure of Daniel's examples, from the calls that the page shows.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import type { Model, ScaleKind, Table, TermName } from "../../../../web/engine/engine.ts";
import type { Figure } from "../../../../web/language/text.ts";
import { applyChange } from "../../../../web/project/changes.ts";
import { plainModel } from "../../../../web/project/design.ts";
import { projectOf } from "../../../../web/project/project.ts";
import type { AnalysisContext } from "../../../../web/report/analysis.ts";
import { residualTableTopic } from "../../../../web/report/topics/checks/residual-table.ts";
import { contextFor, exampleFile, pathOf } from "../../support.ts";

type Rows = Record<string, string>[];

/** The rows that have all these levels, each written name=level or name=level,level. */
const rowsWith = (rows: Rows, levels: readonly string[]) =>
  [...rows.keys()].filter((row) =>
    levels.every((written) => {
      const [name = "", wanted = ""] = written.split("=");
      return wanted.split(",").includes(rows[row]?.[name] ?? "");
    }),
  );

/** One row for each cell of the other columns, holding a weighted sum over the levels of this one. */
function combined(rows: Rows, response: string, [column = "", ...weights]: readonly string[]): Rows {
  const weightOf = Object.fromEntries(weights.map((each) => each.split("=")));
  const cells = new Map<string, Rows[0]>();
  for (const { [column]: level = "", [response]: value, ...others } of rows) {
    const key = JSON.stringify(others);
    const sum = Number(cells.get(key)?.[response] ?? 0) + Number(weightOf[level]) * Number(value);
    cells.set(key, { ...others, [response]: sum.toFixed(6) });
  }
  return [...cells.values()];
}

async function analysisOf(heading: string) {
  const [, example, response = "", formula = ""] = /^(.*?): (.*?) ~ (.*)$/.exec(heading) ?? [];
  const [treatments, ...settings] = formula.split("; ");
  const [names = [], ...lines] = readFileSync(exampleFile(`daniel-${example}`), "utf8")
    .trim()
    .split(/\r?\n/)
    .map((line) => line.split(","));
  let rows: Rows = lines.map((line) => Object.fromEntries(names.map((name, i) => [name, line[i] ?? ""])));
  const model: Partial<Model> = { response, treatments, blocks: "", numeric: [], random: [] };
  let confidence = 95;
  for (const [setting, ...words] of settings.map((each) => each.split(" "))) {
    const [first = "", second, third] = words;
    if (setting === "blocks") model.blocks = first;
    else if (setting === "numeric") model.numeric = words;
    else if (setting === "error") model.error = { variance: Number(first), df: second ? Number(second) : null };
    else if (setting === "confidence") confidence = 100 * Number(first);
    else if (setting === "without") model.excluded = rowsWith(rows, words);
    else if (setting === "only") rows = rows.filter((_, row, all) => rowsWith(all, words).includes(row));
    else if (setting === "combine") rows = combined(rows, response, words);
    else if (setting === "scale") {
      model.scale = {
        ...plainModel.scale,
        kind: first as ScaleKind,
        shift: Number(second ?? 0),
        power: Number(third ?? 1),
      };
    } else if (setting === "totals") {
      rows = rows.map((row) => ({ ...row, plots: first }));
      Object.assign(model, { replication: "plots", totals: true });
    } else {
      assert.equal(setting, "add");
      const row = rows[rowsWith(rows, words.slice(1))[0] ?? -1] ?? assert.fail(heading);
      row[response] = (Number(row[response]) + Number(first)).toFixed(10);
    }
  }
  const table: Table = {
    columns: Object.keys(rows[0] ?? {}).map((name) => ({ name, cells: rows.map((row) => row[name] ?? "") })),
  };
  const project = applyChange(projectOf(table, model), { type: "setting", key: "confidence", value: confidence });
  return { rows, context: await contextFor(project) };
}

const isTerm = (a: TermName, b: string) => a.factors.toSorted().join() === b.split(":").sort().join();
const field = (of: object | null | undefined, key = "") => Number((of as Record<string, unknown>)?.[key] ?? Number.NaN);

/** The standard normal distribution function, by its series. */
function normalBelow(z: number): number {
  let sum = 0;
  for (let i = 1, term = z; i < 200; i += 2, term *= (z * z) / i) sum += term;
  return 0.5 + (sum * Math.exp((-z * z) / 2)) / Math.sqrt(2 * Math.PI);
}

function measuresOf(context: AnalysisContext, rows: Rows): Record<string, (...words: string[]) => unknown> {
  const { call, fit, model, confidence, overview } = context;
  const { anova, runs } = overview;
  const line = (term = "") =>
    anova.rows.findLast((row) => row.df > 0 && isTerm(row.term, term.replace("error", "residual")));
  const rowOf = (levels: string[]) => rowsWith(rows, levels)[0] ?? -1;
  const effect = async (term = "") => (await call("effects", fit)).effects.find((each) => isTerm(each.term, term));
  const tests = () => call("residual_tests", fit);
  const component = async () => (await call("expected_squares", { model, confidence })).variances[0];
  return {
    ss: (term) => (term === "total" ? anova.total_ss : line(term)?.ss),
    ms: (term) => line(term)?.ms,
    f: (term) => line(term)?.f,
    p: (term) => line(term)?.p,
    "f-point": (term) => line(term)?.critical,
    sd: (term) => Math.sqrt(field(line(term), "ms")),
    part: (term, degree) => line(term)?.parts.find((part) => part.term.factors.includes(degree))?.ss,
    r2: async () => (await call("fit_summary", { model })).r_squared,
    cv: () => call("fit_summary", { model }).then(({ root_mse, mean }) => (root_mse ?? Number.NaN) / mean),
    residual: async (...levels) => (await call("cases", fit)).residual[rowOf(levels)],
    fitted: async (...levels) => (await call("cases", fit)).fitted[rowOf(levels)],
    coefficient: async (term) => (await effect(term))?.coefficient,
    effect: async (key, term) => field(await effect(term), key),
    /** A contrast sum is the effect times half the runs. A term may be anywhere in its alias string. */
    async sum(term) {
      const own = (await effect(term))?.estimate;
      if (own != null) return (own * runs) / 2;
      for (const found of (await call("screening", { model })).strata.flatMap(({ effects }) => effects)) {
        const word = [found.term, ...found.aliases].find((each) => isTerm(each, term));
        if (word) return ((word.negative ? -1 : 1) * found.estimate * runs) / 2;
      }
      return null;
    },
    async mean(written = "") {
      const [term = "", level] = written.split("=");
      return (await call("means", { ...fit, term })).means.find(({ levels }) => levels[0] === level)?.mean;
    },
    async contrast(key, ...words) {
      const [place = "", contrasts] = words.join(" ").split(": ");
      const [term, within = "", level = ""] = place.split(/[ =]/);
      const { results } = await call("contrasts", { ...fit, term, within, contrasts });
      return field(
        results.find((result) => result.within === level),
        key,
      );
    },
    largest: async (key) => field((await tests()).largest, key),
    critical: async (level) => (await tests()).largest?.critical[["20", "5", "1"].indexOf(level)],
    agreeing: async () => (await tests()).largest?.signs?.agreeing,
    tukey: async (key) => field((await tests()).nonadditivity, key),
    "size-effect": async (name) => (await tests()).sizes.find(({ term }) => term.id === name)?.effect,
    async "best-addition"(term) {
      const { ladder } = await call("scales", fit);
      const isInUse = ({ scale }: (typeof ladder)[0]) =>
        JSON.stringify(scale) === JSON.stringify({ ...scale, ...model.scale });
      return ladder.find((tried) => isInUse(tried) && tried.added.id === term)?.r_squared_added;
    },
    ranges: async (key) => field(await call("ranges", fit), key),
    async group(key, ...levels) {
      const { groups } = await call("ranges", fit);
      return field(
        groups.find((group) => group.rows.includes(rowOf(levels))),
        key,
      );
    },
    component: async (key) => field(await component(), key),
    divisor: async (limit) => field(await component(), "variance") / field(await component(), limit),
    curvature: async (key) => field(await call("curvature", fit), key),
    halves: async (key) => field(await call("halves", { ...fit, confidence }), key),
    async half(word, side, term) {
      const { effects } = await call("halves", { ...fit, word });
      return field(
        effects.find((each) => each.term.id === term),
        side,
      );
    },
    async signs(...levels) {
      const corners = await call("corners", { ...fit, factors: levels.map((level) => level.split("=")[0] ?? "") });
      return corners.find((corner) => corner.rows.includes(rowOf(levels)))?.signs;
    },
    missing: async () => (await call("missing_values", { model })).values[0]?.value,
    filled: async (stratum) =>
      (await call("missing_values", { model })).filled?.strata.find(({ name }) => name.id === stratum)?.ss,
    "lowest-position": async () => normalBelow((await call("noise_plots", fit)).scores[0] ?? Number.NaN),
    async "row-difference"(upper, column) {
      const [section] = await residualTableTopic.build(context);
      const table = section?.blocks.findLast((block) => block.kind === "table");
      return (table?.rows[Number(upper)]?.cells[Number(column) + 1] as Figure | undefined)?.value;
    },
  };
}

const [, ...analyses] = readFileSync(pathOf("tests/reference/daniel-figures.txt"), "utf8").trim().split("\n\n");

for (const [heading = "", ...figures] of analyses.map((analysis) => analysis.split("\n"))) {
  test(heading, async () => {
    const { context, rows } = await analysisOf(heading);
    const measures = measuresOf(context, rows);
    const faults = [];
    for (const figure of figures) {
      const [, label = "", operator, by, expected] = /^ +(.*?)(?: ([*/-]) (\d+))? = (\S+)$/.exec(figure) ?? [];
      const [measure = "", ...words] = label.split(" ");
      const value = Number((await measures[measure]?.(...words)) ?? Number.NaN);
      const found =
        { "*": value * Number(by), "/": value / Number(by), "-": value - Number(by) }[operator ?? ""] ?? value;
      if (!(Math.abs(found - Number(expected)) <= 1e-8 * Math.abs(Number(expected)) + 1e-11))
        faults.push(`${figure}, not ${found}`);
    }
    assert.deepEqual(faults, []);
  });
}
