// Figures of the examples in Daniel (1976), Applications of Statistics to Industrial Experimentation, unrounded.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import type { Model } from "../../web/engine/engine.ts";
import { takeIn } from "../../web/project/intake.ts";
import { projectOf } from "../../web/project/project.ts";
import { contextFor, engine, exampleFile } from "./support.ts";

type Settings = { blocks?: string; numeric?: string[]; scale?: Model["scale"]["kind"]; without?: string };

/** A label is a measure, then a term or the run's levels. A "sum" is a contrast sum, the effect times half the runs. */
const analyses: [example: string, response: string, treatments: string, Settings, Record<string, number>][] = [
  [
    "air-pollution-3x3",
    "index",
    "city_size+year",
    {},
    {
      "ss city_size": 287722.8889,
      "ss year": 260560.2222,
      "ss error": 7305.777778,
      "f city_size": 78.76584743,
      "f year": 71.32990631,
    },
  ],
  [
    "air-pollution-3x3",
    "index",
    "city_size+year",
    { scale: "square_root" },
    { "f city_size": 348.5192465, "f year": 273.3419166 },
  ],
  ["artificial-2x2", "y", "A+B", {}, { "coefficient A": -11, "fitted run=ab": 60, "residual run=a": -1 }],
  ["artificial-2x2", "y", "A*B", {}, { "sum A": -44, "sum B": 32, "sum A:B": 4 }],
  [
    "artificial-bad-value-2x2x2",
    "y",
    "A*B*C",
    {},
    { "sum A": -254, "sum B": 166, "sum A:B": -50, "sum C": 374, "sum A:C": -50, "sum B:C": 50, "sum A:B:C": 50 },
  ],
  ["barley-6x5x2", "yield", "(location+variety+year)^2", {}, { "ms error": 139.2116833 }],
  ["barley-6x5x2", "yield", "(location+variety+year)^2", { without: "location=5" }, { "sd error": 9.974639091 }],
  [
    "barley-6x5x2",
    "yield",
    "(location+variety+year)^2",
    { without: "variety=T" },
    { "ms location:variety": 107.9171111 },
  ],
  ["beans-2to5-blocks", "yield", "(S+D+N+P+K)^2", { blocks: "block" }, { "sd error": 9.05809243 }],
  [
    "beans-2to5-blocks",
    "yield",
    "S+D+K+S:K+S:D:P",
    { numeric: ["S", "D", "P", "K"] },
    { "residual run=(1)": 5.1125, "residual run=sdnp": 15.7625, "sd error": 10.44421537 },
  ],
  [
    "beans-2to5-blocks",
    "yield",
    "S*D*N*P*K",
    {},
    { "sum S": -125, "sum D": 251.2, "sum K": 121.6, "sum S:K": 139.8, "sum S:D:P": -187.2 },
  ],
  [
    "bud-take-2x2-rcbd-missing",
    "bud_take",
    "A*B",
    { blocks: "block" },
    {
      "ss error": 819.5,
      "sd error": 10.12114124,
      "coefficient A": -17.33333333,
      "coefficient B": -9.333333333,
      "coefficient A:B": 8.416666667,
    },
  ],
  [
    "cement-2x2x2-centre",
    "time",
    "B*C+centre",
    { numeric: ["B", "C", "centre"] },
    { "coefficient B:C": 23.75, "fitted run=bc": 92.5, "ms error": 215.5 },
  ],
  ["cement-2x2x2-centre", "time", "A*B+B*C+centre", { numeric: ["A", "B", "C", "centre"] }, { "ms error": 8.5 }],
  [
    "cement-2x2x2-centre",
    "time",
    "A*B*C",
    { without: "centre=1" },
    { "sum A": 62, "sum B": -530, "sum A:B": 54, "sum C": -294, "sum A:C": 6, "sum B:C": 190, "sum A:B:C": 10 },
  ],
  [
    "component-life-split-plot",
    "life",
    "rep*temperature*time",
    {},
    {
      "ss rep": 1962.722222,
      "ss temperature": 12494.30556,
      "ss rep:temperature": 1773.944444,
      "ss time": 566.2222222,
      "ss rep:time": 7021.277778,
      "ss temperature:time": 2600.444444,
      "ss rep:temperature:time": 2912.055556,
      "ms rep:temperature": 295.6574074,
      "ms rep:time": 1755.319444,
      "ms rep:temperature:time": 242.6712963,
      "ss total": 29330.97222,
    },
  ],
  [
    "component-life-split-plot",
    "life",
    "rep*time",
    {},
    {
      "fitted rep=1 time=5": 206.75,
      "fitted rep=1 time=15": 159.5,
      "fitted rep=3 time=5": 158.25,
      "fitted rep=3 time=15": 193.5,
    },
  ],
  [
    "compost-3x3",
    "response",
    "row_factor+column_factor",
    {},
    { "ss error": 97.01111111, "residual row_factor=1 column_factor=3": 5.855555556 },
  ],
  [
    "compost-3x3",
    "response",
    "row_factor+column_factor",
    { without: "row_factor=1 column_factor=3" },
    { "ss error": 19.86416667 },
  ],
  [
    "cotton-7x4",
    "log_yield",
    "centre+variety",
    {},
    { "ss error": 335.0714286, "residual centre=4 variety=D": 11.92857143 },
  ],
  ["cotton-7x4", "log_yield", "centre+variety", { without: "centre=4 variety=D" }, { "ms error": 6.690009337 }],
  [
    "drill-2x2x2x2",
    "advance",
    "B*C+C*D",
    {},
    { r2: 0.9484966561, "ms error": 1.3529125, "residual run=abcd": 2.58625 },
  ],
  ["drill-2x2x2x2", "advance", "A+B+C+D", {}, { r2: 0.8878249907 }],
  ["drill-2x2x2x2", "advance", "A+B+C+D", { scale: "square_root" }, { r2: 0.9568111907 }],
  ["drill-2x2x2x2", "advance", "A+B+C+D", { scale: "log" }, { r2: 0.985440003 }],
  ["drill-2x2x2x2", "advance", "A+B+C+D", { scale: "reciprocal" }, { r2: 0.9160802471 }],
  [
    "drill-2x2x2x2",
    "advance",
    "A*B*C*D",
    {},
    {
      "sum A": 7.3,
      "sum B": 26.38,
      "sum C": 51.46,
      "sum B:C": 12.04,
      "sum D": 18.28,
      "sum C:D": 12.78,
      "sum A:B:C:D": 4.3,
    },
  ],
  [
    "drill-log-2x2x2x2",
    "log_advance",
    "A+B+C+D+C:D",
    {},
    { r2: 0.9907342404, "fitted run=bcd": 113.4525622, "residual run=bcd": -6.448775548 },
  ],
  [
    "drill-log-2x2x2x2",
    "log_advance",
    "A*B*C*D",
    {},
    {
      "sum A": 45.16329357,
      "sum B": 201.5410159,
      "sum C": 401.0976386,
      "sum D": 113.4526462,
      "sum C:D": 34.09766152,
      "sum A:D": 23.24366376,
    },
  ],
  ["johnson-leone-five-factor", "y", "A*B*C*D*E", {}, { "sum A": 36, "sum D": 36, "sum E": -42, "sum A:D:E": -30 }],
  [
    "lettuce-3x3",
    "plants",
    "phosphate+nitrogen",
    {},
    { "ss phosphate": 11008.66667, "ss error": 4791.333333, "residual phosphate=2 nitrogen=2": 45 },
  ],
  [
    "lettuce-3x3",
    "plants",
    "phosphate*nitrogen",
    { numeric: ["phosphate", "nitrogen"] },
    { "ss phosphate": 11008.16667, "ss nitrogen": 12150, "ss phosphate:nitrogen": 2209 },
  ],
  ["lettuce-3x3", "plants", "phosphate+nitrogen", { without: "phosphate=2 nitrogen=2" }, { "ss error": 235.0833333 }],
  ["mangolds-2to5-blocks", "yield", "(S+P+K+N+D)^2", { blocks: "block" }, { "ms error": 6791.125 }],
  ["mangolds-2to5-blocks", "yield", "S+N+D", {}, { "residual run=d": 292.75, "ms error": 9549.875 }],
  [
    "mangolds-2to5-blocks",
    "yield",
    "S*P*K*N*D",
    {},
    { "sum S": 5326, "sum N": 2150, "sum D": 2894, "sum S:K": 1238, "sum P:K:D": 1246 },
  ],
  [
    "oats-8x5-rcbd",
    "yield",
    "variety",
    { blocks: "block" },
    {
      "ss error": 37433.3,
      "sd error": 36.56369198,
      "residual variety=1 block=I": -67.275,
      "residual variety=8 block=I": 74.925,
    },
  ],
  [
    "oats-8x5-rcbd",
    "yield",
    "variety",
    { blocks: "block", without: "block=I" },
    { "ss error": 21012.40625, "sd error": 31.63211618 },
  ],
  ["penicillin-2to5-blocks", "yield", "A+C+E+C:E", {}, { r2: 0.7991121911 }],
  ["penicillin-2to5-blocks", "yield", "A+C+E+C:E", { scale: "log" }, { r2: 0.7610943982 }],
  [
    "penicillin-2to5-blocks",
    "yield",
    "A*B*C*D*E",
    {},
    { "sum A": -562, "sum C": 514, "sum E": -668, "sum C:E": -336, "sum A:B:C:D:E": 202 },
  ],
  ["penicillin-high-e-2x2x2x2", "yield", "A", { blocks: "week" }, { "sd error": 19.1066088, r2: 0.5262448605 }],
  ["penicillin-high-e-2x2x2x2", "yield", "A*B*C*D", {}, { "sum A": -239, "sum C": 89, "sum A:B:C:D": 165 }],
  ["penicillin-low-e-2x2x2x2", "yield", "A*B*C*D", {}, { "sum A": -323, "sum C": 425, "sum A:D": -125 }],
  ["plastic-batches-nested", "y", "batch", {}, { "ms error": 23.39393939 }],
  [
    "plastic-stage-2-nested",
    "y",
    "batch",
    {},
    { "ms batch": 79.82142857, "ms error": 9.321428571, "f batch": 8.563218391 },
  ],
  ["plastic-stage-3-nested", "y", "batch", {}, { "ms batch": 60.5, "ms error": 5.916666667, "f batch": 10.22535211 }],
  [
    "rubber-5x4",
    "wear",
    "filler+rubber",
    {},
    { "residual filler=A2 rubber=C1": 15.85, "residual filler=A2 rubber=C3": -16.55, "ss error": 1602.5 },
  ],
  ["rubber-5x4", "wear", "filler+rubber", { without: "filler=A2" }, { "ss error": 405.5625, "ms error": 45.06249999 }],
  ["sugar-cane-3x3", "yield", "variety+nitrogen", {}, { "residual variety=v3 nitrogen=270": -30.17777778 }],
  [
    "variety-date-two-way",
    "score",
    "variety+date",
    {},
    { "ss variety": 2.067796875, "ss date": 15.71273437, "ss error": 2.609440625 },
  ],
];

for (const [example, response, treatments, { scale, without, ...settings }, figures] of analyses) {
  test(`${example}: ${treatments}, ${scale ?? "as measured"}${without ? `, without ${without}` : ""}`, async () => {
    const file = readFileSync(exampleFile(`daniel-${example}`));
    const [names = [], ...lines] = file
      .toString()
      .trim()
      .split(/\r?\n/)
      .map((line) => line.split(","));
    const rowsWith = (levels: string[]) =>
      [...lines.keys()].filter((row) =>
        levels.every((level) => names.some((name, i) => `${name}=${lines[row]?.[i]}` === level)),
      );
    const excluded = without ? rowsWith(without.split(" ")) : [];
    const { project } = await takeIn(engine, file);
    const model = { response, treatments, blocks: "", numeric: [], random: [], excluded, ...settings };
    const { call, fit: plain } = await contextFor(projectOf(project.sheet, model));
    const fit = { ...plain, model: { ...plain.model, scale: { ...plain.model.scale, kind: scale ?? "identity" } } };
    const { anova, runs } = await call("anova", fit);
    const sorted = (term: string) => term.split(":").sort().join(":");
    const measure = async (kind = "", ...rest: string[]) => {
      const [term = "error"] = rest;
      if (kind === "residual" || kind === "fitted") return (await call("cases", fit))[kind][rowsWith(rest)[0] ?? -1];
      if (kind === "sum" || kind === "coefficient") {
        const effect = (await call("effects", fit)).effects.find((each) => sorted(each.term) === sorted(term));
        return kind === "sum" ? ((effect?.estimate ?? Number.NaN) * runs) / 2 : effect?.coefficient;
      }
      if (term === "total") return anova.total_ss;
      const row = anova.rows.findLast(
        (each) => each.df > 0 && (term === "error" || sorted(each.term) === sorted(term)),
      );
      if (kind === "r2") return 1 - (row?.ss ?? Number.NaN) / (anova.total_ss ?? Number.NaN);
      return kind === "sd" ? Math.sqrt(row?.ms ?? Number.NaN) : row?.[kind as "ss" | "ms" | "f"];
    };
    for (const [label, expected] of Object.entries(figures)) {
      const found = (await measure(...label.split(" "))) ?? Number.NaN;
      assert.ok(Math.abs(found / expected - 1) < 1e-8, `${label} is ${found}, not ${expected}`);
    }
  });
}
