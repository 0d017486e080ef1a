// Every example of the gallery, and variants for each kind of model and each procedure. The files here are made up.

import { readFileSync } from "node:fs";
import type { Model } from "../../../web/engine/engine.ts";
import { examples } from "../../../web/examples/catalogue.ts";
import { applyChange } from "../../../web/project/changes.ts";
import type { Project } from "../../../web/project/project.ts";
import { PROCEDURE } from "../../../web/report/blocks/comparison-options.ts";
import { awkwardProject } from "../../web/awkward.ts";
import { edited, exampleFile, exampleProject, pathOf } from "../../web/support.ts";
import { countCases } from "./count-cases.ts";
import { errorCases } from "./error-cases.ts";
import { from, rows } from "./making.ts";

const file = (name: string) => readFileSync(pathOf(`tests/reference/r-scripts/${name}.csv`), "utf8");

/** With a column more, whose cells follow from the number of the row. */
const withColumn = (text: string, name: string, cell: (row: number) => number) =>
  text
    .trim()
    .split(/\r?\n/)
    .map((line, row) => `${line},${row ? cell(row) : name}`)
    .join("\n");

const scatter = (row: number) => Math.round(5000 + 1000 * Math.sin(row * row)) / 100;

const OATS = "yates-oats-split-plot";
const oatsText = withColumn(
  withColumn(readFileSync(exampleFile(OATS), "utf8"), "n", (row) => 1 + (row % 3)),
  "x",
  scatter,
);
export const oats = from(oatsText, { response: "yield", treatments: "variety*nitrogen", blocks: "block/whole_plot" });
export const strip = from(file("strip-missing"), { response: "y", treatments: "A*B", blocks: "blk/(h*v)" });
export const control = from(file("control"), { response: "y", treatments: "kind*dose", blocks: "block" });
const two = from(
  rows("g,pair,pot,y,whole", 24, (i) => [
    i < 12 ? "a" : "b",
    i % 12,
    Math.floor(i / 3),
    scatter(i) + i / 3,
    Math.round(scatter(i)),
  ]),
  { response: "y", treatments: "g" },
);
const dummy = from(
  rows("block,kind,dose,y", 27, (i) => [Math.floor(i / 9), "pqr"[i % 3], Math.floor(i / 3) % 3, scatter(i)]),
  { response: "y", treatments: "kind*dose", blocks: "block", dummies: [{ factor: "kind", when: "dose", level: "0" }] },
);
const wide = from(
  rows(`${Array.from({ length: 15 }, (_, j) => `F${j}`)},y`, 40, (i) => [
    ...Array.from({ length: 15 }, (_, j) => (scatter(15 * i + j) > 50 ? "hi" : "lo")),
    scatter(i),
  ]),
  { response: "y", treatments: Array.from({ length: 15 }, (_, j) => `F${j}`).join(" + ") },
);
export const summed = (kind: "sd" | "se" | "variance", count: number) =>
  from(
    rows(`g,mean,${kind},n`, count, (i) => [`g${i}`, scatter(i), 2 + i, 5 + i]),
    { response: "mean", treatments: "g", summaries: [{ mean: "mean", count: "n", spread: kind, kind }] },
  );

const LOST = [2, 16];
const SLOPED = { treatments: "variety*nitrogen + I(nitrogen^2)", numeric: ["nitrogen"], blocks: "block" };
const scale = (kind: Model["scale"]["kind"]) => ({ scale: { kind, shift: 1, power: -0.5, whole: 500 } });

const variants: Record<string, () => Promise<Project>> = {
  "awkward names": async () => awkwardProject,
  "a computed column": async () =>
    applyChange(await edited(await oats()(), { type: "compute", name: "index", formula: "100 * yield / x" }), {
      type: "model",
      model: { response: "index" },
    }),
  "oats with slopes": oats(SLOPED),
  "oats with a covariate": oats({ covariates: ["x"] }, { method: "anova" }),
  "oats with a covariate, by REML": oats({ covariates: ["x"] }),
  "oats with a function of a covariate": oats({ treatments: "variety + log(x)", blocks: "block" }, {}, LOST),
  "oats by REML": oats({}, { method: "reml" }),
  "oats by REML with no blocks": oats({ blocks: "" }, { method: "reml" }, LOST),
  "oats with random varieties": oats({ random: ["variety"], blocks: "block" }),
  "oats with random varieties, by strata": oats({ random: ["variety"], blocks: "block" }, { method: "anova" }),
  "oats with the means of random varieties": oats({ random: ["variety"], blocks: "block" }, { term: "variety" }, LOST),
  "oats within random varieties": oats(
    { random: ["variety"], blocks: "block" },
    { term: "nitrogen", within: "variety" },
  ),
  "oats with an empty cell, by REML": oats({}, {}, [0, 12, 24, 36, 48, 60]),
  "a half fraction with aliases": from(
    rows("A,B,C,D,y", 16, (i) => [i & 1, (i >> 1) & 1, (i >> 2) & 1, (i ^ (i >> 1) ^ (i >> 2)) & 1, scatter(i)]),
    { response: "y", treatments: "A*B*C*D" },
  )({}, {}, [3]),
  "a quarter fraction with aliased margins": from(
    rows("A,B,C,D,E,F,y", 32, (i) => {
      const [a = 0, b = 0, c = 0, d = 0] = [0, 1, 2, 3].map((bit) => (i >> bit) & 1);
      return [a, b, c, d, a ^ b ^ c, b ^ c ^ d, scatter(i)];
    }),
    { response: "y", treatments: "(A+B+C+D+E+F)^3" },
  )({}, {}, [3]),
  "a carry-over": from(
    rows("subject,period,drug,before,y", 18, (i) => {
      const drug = (period: number) => "pqr"[(Math.floor(i / 3) + period * (i < 9 ? 1 : 2)) % 3];
      return [Math.floor(i / 3), i % 3, drug(i % 3), i % 3 ? drug((i % 3) - 1) : "none", scatter(i)];
    }),
    { response: "y", treatments: "drug + before", blocks: "subject + period" },
  )(),
  "oats pooled": oats({ pooled: ["variety:nitrogen"] }),
  "oats nested": oats({ treatments: "variety/nitrogen" }, {}, LOST),
  "oats with an empty cell": oats({ blocks: "block" }, {}, [0, 12, 24, 36, 48, 60]),
  "oats with an outside error": oats({ error: { variance: 150, df: 20 } }),
  "oats with a known error": oats({ error: { variance: 150, df: null } }),
  "oats with several plots a row": oats({ replication: "n" }),
  "oats with totals of several plots, by strata": oats({ replication: "n", totals: true }, { method: "anova" }),
  "oats within varieties": oats({}, { term: "nitrogen", within: "variety" }),
  "oats within nitrogen": oats({}, { term: "variety", within: "nitrogen" }, LOST),
  "oats, all pairs": oats({}, { term: "variety:nitrogen", "all-pairs": true }),
  "oats in other units": oats({}, { "unit-factor": 2.5, confidence: 90, "trend-by": "variety", degree: 2 }),
  "oats in other units, on logs": oats(scale("log"), { "unit-factor": 2.5, degree: 3 }),
  "disconnected blocks": from(file("disconnected"), { response: "y", treatments: "trt", blocks: "block" })(),
  "a covariate given twice": from(file("kg-and-lb"), { response: "y", treatments: "trt", blocks: "block" })({
    covariates: ["x1", "x2"],
  }),
  "too many random effects for Kenward and Roger": from(
    rows("pot,g,y", 3100, (i) => [i >> 1, "abc"[(i >> 1) % 3], (scatter(i) + scatter(i >> 1)).toFixed(2)]),
    { response: "y", treatments: "g", blocks: "pot" },
  )({}, {}, LOST),
  "fifteen factors": wide(),
  "an added control": control(),
  "an added control, by REML": control({}, { method: "reml" }, [2]),
  "dummy treatments": dummy(),
  "means with SDs": summed("sd", 4)(),
  "means with SEs, by Games and Howell": summed("se", 4)({}, { compare: "games-howell" }),
  "two means with variances": summed("variance", 2)({}, { null: 1, "unit-factor": 2 }),
  "two groups with ties": two({ response: "whole" }),
  "two groups in pots": two({ blocks: "pot" }),
  "two groups with a covariate": two({ covariates: ["pair"] }),
  "two groups with a known error": two({ error: { variance: 40, df: null } }),
  "broken pairs": two({ blocks: "pair" }, { "unit-factor": 3 }, LOST),
  "one group in pots": two({ treatments: "1", blocks: "pot" }, { null: 50 }),
  "one group with a known error": two({ treatments: "1", error: { variance: 40, df: null } }, { null: 50 }),
};
for (const ss of ["sequential", "adjusted", "type3"]) {
  variants[`oats with lost runs, ${ss}`] = oats({}, { ss }, LOST);
  variants[`oats by strata with lost runs, ${ss}`] = oats({}, { ss, method: "anova" }, LOST);
  variants[`oats with no blocks, ${ss}`] = oats({ blocks: "" }, { ss }, LOST);
  variants[`oats with slopes and lost runs, ${ss}`] = oats(SLOPED, { ss }, LOST);
  variants[`a strip plot with a lost run, ${ss}`] = strip({}, { ss });
  variants[`an added control with a lost run, ${ss}`] = control({}, { ss }, [2]);
  variants[`dummy treatments with a lost run, ${ss}`] = dummy({}, { ss }, [5]);
}
variants["a strip plot by strata"] = strip({}, { method: "anova" });
for (const kind of ["log", "square_root", "reciprocal", "power", "logit", "arcsine"] as const) {
  variants[`oats on the scale ${kind}`] = oats(scale(kind));
}
for (const { value: compare } of PROCEDURE.choices) {
  const settings = { compare, term: "nitrogen", control: "0" };
  variants[`${compare} in a split plot`] = oats({}, settings);
  variants[`${compare} with unequal groups`] = oats({ treatments: "nitrogen", blocks: "" }, settings, LOST);
  variants[`${compare} within nitrogen`] = oats(
    { blocks: compare === "games-howell" ? "" : "block/whole_plot" },
    { compare, term: "variety", within: "nitrogen", control: "Victory" },
  );
}
for (const alternative of ["two-sided", "greater", "less"]) {
  variants[`dunnett, ${alternative}`] = oats(
    {},
    { compare: "dunnett", term: "nitrogen", control: "0.2", alternative },
    LOST,
  );
  variants[`two groups, ${alternative}`] = two({}, { alternative, null: 1 }, [3]);
  variants[`pairs, ${alternative}`] = two({ blocks: "pair" }, { alternative, null: 1 });
  variants[`one group, ${alternative}`] = two({ treatments: "1" }, { alternative, null: 52 });
}
for (const { id } of examples) {
  variants[`${id}, less a run`] = () => exampleProject(id, { type: "exclude", rows: [1] });
}

export const cases = [
  ...examples.map(({ id }) => [id, () => exampleProject(id)] as const),
  ...Object.entries(variants),
  ...countCases,
  ...errorCases,
];
