// Runs the exported R script of every example in R, and holds R's tests and means against Runsheet's.
// It needs R with car, emmeans, lmerTest and pbkrtest, so it is not among the tests:
//   RSCRIPT=/path/to/Rscript node --import tsx tests/reference/check-r-scripts.ts [PART-OF-A-NAME]

import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { Refusal } from "../../web/engine/engine.ts";
import { examples } from "../../web/examples/catalogue.ts";
import { rScript } from "../../web/export/r-script.ts";
import type { Change } from "../../web/project/changes.ts";
import { type AnalysisContext, hasMeans, testsOf } from "../../web/report/analysis.ts";
import { meansOf } from "../../web/report/blocks/means-blocks.ts";
import { awkwardProject } from "../web/awkward.ts";
import { contextFor, exampleProject } from "../web/support.ts";

const DRIVER = `
for (file in Sys.glob("case*.R")) tryCatch({
  own <- new.env()
  capture.output(suppressMessages(suppressWarnings(sys.source(file, own))))
  say <- function(what, values) cat(file, what, format(values[is.finite(values)], digits = 15), "\\n")
  tables <- if (inherits(own$tests, "summary.aovlist")) lapply(own$tests, function(each) each[[1]]) else list(own$tests)
  for (column in c("Sum Sq", "F value")) say(substr(column, 1, 1), unlist(lapply(tables, function(each) if (column == "F value" && "F" %in% names(each)) each$F else each[[column]])))
  say("M", unlist(lapply(own$means, function(each) suppressMessages(summary(each))$emmean)))
  say("E", unlist(lapply(own$means, function(each) suppressMessages(summary(each))$SE)))
  few <- Filter(function(each) nrow(each@grid) <= 12 && length(each@levels) == 1, own$means)
  say("D", unlist(lapply(few, function(each) suppressMessages(summary(pairs(each, adjust = "none")))$SE)))
}, error = function(fault) cat(file, "X", gsub("\\n", " ", conditionMessage(fault)), "\\n"))`;

const OATS = "yates-oats-split-plot";
const lose: Change = { type: "exclude", rows: [2, 16] };
const scaled = (kind: "log" | "square_root" | "reciprocal" | "power" | "logit" | "arcsine"): Change => ({
  type: "model",
  model: { scale: { kind, shift: 1, power: -0.5, whole: 500 } },
});
const unblocked: Change = { type: "model", model: { blocks: "" } };
const sloped: Change = {
  type: "model",
  model: { treatments: "variety*nitrogen + I(nitrogen^2)", numeric: ["nitrogen"], blocks: "block" },
};
const VARIANTS: Record<string, Change[]> = {
  "with slopes": [sloped],
  "with slopes and lost runs": [sloped, lose],
  "with slopes, type 3": [sloped, lose, { type: "setting", key: "ss", value: "type3" }],
  "with a covariate": [
    { type: "model", model: { treatments: "variety", covariates: ["nitrogen"], blocks: "block" } },
    lose,
  ],
  "by strata with lost runs": [lose, { type: "setting", key: "method", value: "anova" }],
  "by REML": [{ type: "setting", key: "method", value: "reml" }],
  "with lost runs": [lose],
  "with random varieties": [{ type: "model", model: { random: ["variety"], blocks: "block" } }],
  pooled: [{ type: "model", model: { pooled: ["variety:nitrogen"] } }],
  ...Object.fromEntries(
    ["sequential", "adjusted", "type3"].map((value) => [
      value,
      [lose, unblocked, { type: "setting", key: "ss", value }],
    ]),
  ),
  ...Object.fromEntries(
    (["log", "square_root", "reciprocal", "power", "logit", "arcsine"] as const).map((kind) => [kind, [scaled(kind)]]),
  ),
};

async function figuresOf(context: AnalysisContext): Promise<Record<string, (number | null)[]>> {
  const { overview } = context;
  const fixed = overview.terms.filter(({ random }) => !random);
  const tests = fixed.flatMap(({ name }) => testsOf(overview).get(name.id) ?? []).filter(({ df }) => df > 0);
  const means = [];
  const seds = [];
  for (const { name, numeric } of fixed) {
    if (numeric || !hasMeans(overview, name)) continue;
    const table = await meansOf(context, name);
    means.push(...table.means);
    if (table.factors.length === 1 && table.means.length <= 12)
      seds.push(...table.comparisons.pairs.map(({ sed }) => sed));
  }
  return {
    S: tests.map(({ ss }) => ss),
    F: tests.map(({ f }) => f),
    M: means.map(({ mean }) => mean),
    // With several strata the two define the SE of a mean differently, as the script says.
    E: rScript(context).includes("variation between replicates") ? [] : means.map(({ se }) => se),
    D: seds,
  };
}

const cases = [
  ...examples.map(({ id }) => ({ name: id, project: () => exampleProject(id) })),
  ...Object.entries(VARIANTS).map(([name, changes]) => ({
    name: `oats, ${name}`,
    project: () => exampleProject(OATS, ...changes),
  })),
  { name: "awkward names", project: async () => awkwardProject },
];
const wanted = process.argv[2] ?? "";
const folder = mkdtempSync(join(tmpdir(), "runsheet-"));
const written = [];
for (const [i, { name, project }] of cases.filter((each) => each.name.includes(wanted)).entries()) {
  try {
    const context = await contextFor(await project());
    writeFileSync(join(folder, `case${i}.R`), rScript(context));
    const tolerance = context.has("variances") ? 1e-3 : 1e-7;
    written.push({ name, file: `case${i}.R`, tolerance, figures: await figuresOf(context) });
  } catch (fault) {
    if (!(fault instanceof Refusal)) throw fault;
    console.log(`${name}: no script. ${fault.message}`);
  }
}
writeFileSync(join(folder, "driver.R"), DRIVER);
const lines = execFileSync(process.env.RSCRIPT ?? "Rscript", ["driver.R"], { cwd: folder, encoding: "utf8" }).split(
  "\n",
);
rmSync(folder, { recursive: true });

const WORDS: Record<string, string> = {
  S: "sums of squares",
  F: "F ratios",
  M: "means",
  E: "standard errors",
  D: "SEDs",
};
let agreeing = 0;
for (const { name, file, tolerance, figures } of written) {
  const said = (what: string) => lines.find((line) => line.startsWith(`${file} ${what} `))?.slice(file.length + 3);
  const faults = Object.entries(figures).flatMap(([what, values]) => {
    const theirs = (said(what) ?? "").split(" ").filter(Boolean).map(Number);
    const scale = Math.max(...values.map((value) => Math.abs(value ?? 0)));
    // Each of R's figures may answer for only one of Runsheet's.
    const unmatched = values.filter((value) => {
      if (value === null) return false;
      const at = theirs.findIndex((other) => Math.abs(other - value) <= tolerance * Math.abs(value) + 1e-10 * scale);
      return at < 0 || theirs.splice(at, 1).length === 0;
    });
    return unmatched.length
      ? [`${unmatched.length} ${WORDS[what]} differ, such as ${unmatched[0]} (R has ${theirs.slice(0, 4)})`]
      : [];
  });
  if (said("X") || faults.length) console.log(`${name}: ${said("X") ?? faults.join("; ")}`);
  else agreeing++;
}
console.log(`${agreeing} of ${written.length} scripts agree.`);
process.exitCode = agreeing === written.length ? 0 : 1;
