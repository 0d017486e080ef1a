// Runs the exported R script of every case in R, and holds each of the report's figures to R's.
// It needs R with car, emmeans, lme4, MASS, ordinal and pbkrtest, so it is not among the tests:
//   [RSCRIPT=/path/to/Rscript] npm run check:r [-- PATTERN-OF-NAMES]

import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { rScript, withBaselineWritten } from "../../web/export/r-script.ts";
import type { AnalysisContext } from "../../web/report/analysis.ts";
import { contextFor, pathOf } from "../web/support.ts";
import { cases } from "./r-scripts/cases.ts";
import { figuresOf, keyOf } from "./r-scripts/figures.ts";

interface Written {
  name: string;
  file: string;
  tolerance: number;
  /** Its tests are by randomization. */
  isDrawn: boolean;
  figures: Map<string, number>;
}

/** Two searches for the same estimates stop at slightly different places. */
const toleranceOf = ({ has }: AnalysisContext) =>
  has("variances") || has("covariance") ? 1e-4 : has("distribution") ? 1e-5 : 1e-7;

/** R's ptukey has about six decimals. */
function agrees(key: string, ours: number, theirs: number, { tolerance, isDrawn, figures }: Written): boolean {
  // Four standard errors of the difference between two sets of 9999 allotments.
  if (isDrawn && /^test\t.*\tp$/.test(key)) return Math.abs(ours - theirs) <= 4 * Math.sqrt((ours * (1 - ours)) / 5000);
  // Of an exact fit the report gives no standard error, and lm gives its own rounding error.
  if (Number.isNaN(ours)) return Number.isNaN(theirs) || (key.endsWith("\tSE") && theirs < 1e-12);
  if (key.endsWith("df") && Math.min(ours, theirs) > 1e15) return true;
  // A difference that a search has found may be near 0, and is then only as exact as its standard error.
  const error = key.endsWith("\tdifference") && tolerance > 1e-7 ? figures.get(key.replace(/difference$/, "SE")) : 0;
  const size = Math.max(Math.abs(ours), error && Number.isFinite(error) ? error : 0);
  if (!Number.isFinite(ours)) return ours === theirs;
  const slack = key.endsWith("\tp") || key.endsWith("\tshare") ? 1e-6 : 1e-9;
  return Math.abs(ours - theirs) <= tolerance * size + slack;
}

const wanted = new RegExp(process.argv[2] ?? "");
const folder = mkdtempSync(join(tmpdir(), "runsheet-"));
const written: Written[] = [];
for (const [i, [name, project]] of cases.filter(([each]) => wanted.test(each)).entries()) {
  const file = `case${i}.R`;
  try {
    const context = await withBaselineWritten(await contextFor(await project()));
    writeFileSync(join(folder, file), await rScript(context));
    const isDrawn = context.overview.fit.df_method === "randomization";
    written.push({ name, file, tolerance: toleranceOf(context), isDrawn, figures: await figuresOf(context) });
  } catch (fault) {
    console.log(`${name}: no script. ${fault}`);
    process.exitCode = 1;
  }
}
const run = spawnSync(process.env.RSCRIPT ?? "Rscript", [pathOf("tests/reference/r-scripts/driver.R")], {
  cwd: folder,
  encoding: "utf8",
  maxBuffer: 2 ** 28,
});
if (run.status !== 0) {
  rmSync(folder, { recursive: true });
  console.error(`R did not run: ${run.error?.message ?? run.stderr}. Put Rscript on PATH, or name it in RSCRIPT.`);
  process.exit(2);
}
const said = new Map(
  run.stdout.split("\n").map((line) => {
    const parts = line.split("\t");
    return [keyOf(parts.slice(0, -1)), parts.at(-1) ?? ""];
  }),
);

let [agreeing, compared] = [0, 0];
for (const own of written) {
  const { name, file, figures } = own;
  const theirs = (key: string) => said.get(`${file}\t${key}`);
  const differing = [...figures].filter(
    ([key, ours]) => !agrees(key, ours, Number(theirs(key)?.replace("Inf", "Infinity")), own),
  );
  const shown = differing
    .slice(0, 3)
    .map(([key, ours]) => `${key.replaceAll("\t", " ")}: ${ours}, in R ${theirs(key)}`);
  const fault = theirs("fault") ?? (differing.length ? `${differing.length} differ\n  ${shown.join("\n  ")}` : "");
  if (fault) console.log(`${name} (${file}): ${fault}`);
  else agreeing++;
  compared += figures.size;
}
console.log(`${agreeing} of ${written.length} scripts agree, on ${compared} figures.`);
if (agreeing === written.length) rmSync(folder, { recursive: true });
else {
  console.log(`The scripts are in ${folder}.`);
  process.exitCode = 1;
}
