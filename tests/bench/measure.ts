// Timing the built library and command, and R.
import { execFileSync, spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import type { Experiment } from "./experiments.ts";
import type { Race } from "./jobs.ts";

const pathOf = (relative: string) => fileURLToPath(new URL(`../../${relative}`, import.meta.url));

/** In seconds. CPU time counts every thread. */
export interface Times {
  wall: number;
  cpu: number;
}

export type Figures = Record<string, number>;

export const median = (values: readonly number[]) => values.toSorted((a, b) => a - b)[values.length >> 1] ?? Number.NaN;

/** Writes the data under build/, and gives the file's path and its number of rows. */
export function dataFile(name: string, experiment: Experiment) {
  mkdirSync(pathOf("build/bench"), { recursive: true });
  const [path, csv] = [pathOf(`build/bench/${name}.csv`), experiment.csv()];
  writeFileSync(path, csv);
  return { path, rows: csv.split("\n").length - 2 };
}

interface Printed {
  anova: { stratum: string; term: string; ss: number | null }[];
  means: { level: string; mean: number }[];
  variances: { term: string; variance: number }[];
}

/** Each term's sum of squares in its lowest stratum, the means, and the variances. */
const figuresOf = ({ anova, means, variances }: Printed): Figures =>
  Object.fromEntries([
    ...anova.map(({ term, ss }) => [term, ss]),
    ...means.map(({ level, mean }) => [`mean ${level}`, mean]),
    ...variances.map(({ term, variance }) => [`variance ${term}`, variance]),
  ]);

/** Reading the file and making the default report, in a new process that has loaded the library and analysed nothing. */
export function timeFirstAnalysis(file: string, flags: Experiment["flags"], repeats: number): Times {
  const args = [pathOf("tests/bench/first-analysis.mjs"), file, JSON.stringify({ response: "y", ...flags })];
  const runs = Array.from(
    { length: repeats },
    (): Times => JSON.parse(execFileSync(process.execPath, args, { encoding: "utf8" })),
  );
  return { wall: median(runs.map(({ wall }) => wall)), cpu: median(runs.map(({ cpu }) => cpu)) };
}

/** The medians over some runs of the whole `runsheet analyze --json` process. Memory is the peak, in bytes. */
export function timeCommand(file: string, flags: Experiment["flags"], repeats: number) {
  const command = ["--require", pathOf("tests/bench/usage.cjs"), pathOf("lib/cli.cjs"), "analyze", file];
  const given = Object.entries(flags).map(([key, value]) => `--${key}=${value}`);
  const runs = Array.from({ length: repeats }, () => {
    const start = performance.now();
    const { status, output } = spawnSync(process.execPath, [...command, "--response", "y", ...given, "--json"], {
      stdio: ["ignore", "pipe", "pipe", "pipe"],
      maxBuffer: 2 ** 28,
      // Node 20 parses these certificates before it runs anything, and the command uses no network.
      env: { ...process.env, NODE_EXTRA_CA_CERTS: undefined },
    });
    const wall = (performance.now() - start) / 1000;
    if (status !== 0) throw new Error(`The command failed on ${file}: ${output[2]}`);
    const { userCPUTime, systemCPUTime, maxRSS } = JSON.parse(String(output[3])) as NodeJS.ResourceUsage;
    return { wall, cpu: (userCPUTime + systemCPUTime) / 1e6, memory: 1024 * maxRSS, printed: output[1] };
  });
  const middle = (key: "wall" | "cpu" | "memory") => median(runs.map((run) => run[key]));
  const figures = figuresOf(JSON.parse(String(runs[0]?.printed)));
  return { wall: middle("wall"), cpu: middle("cpu"), memory: middle("memory"), figures };
}

const rScript = ({ r, libraries }: Race) => `
${libraries.map((name) => `suppressMessages(library(${name}))`).join("\n")}
squares <- function(table) {
  if (!is.data.frame(table)) return(unlist(unname(lapply(table, squares))))
  setNames(table[["Sum Sq"]], sub("Residuals", "residual", trimws(rownames(table))))
}
took <- system.time({
  d <- read.csv(commandArgs(TRUE)[1])
  for (name in setdiff(names(d), "y")) d[[name]] <- factor(d[[name]])
  figures <- { ${r} }
})
figures <- c(wall = took[["elapsed"]], cpu = took[["user.self"]] + took[["sys.self"]], figures)
cat(sprintf("%s\\t%.17g\\n", names(figures), figures), sep = "")`;

/** R's version and its BLAS, or "" when Rscript is not on PATH. */
export const describeR = () =>
  spawnSync("Rscript", ["-e", 'cat(R.version.string, "with", basename(extSoftVersion()[["BLAS"]]))'], {
    encoding: "utf8",
  }).stdout ?? "";

/** R's reading and fitting, by its own clock. With `reuse`, the last result for the same script and data. */
export function timeR(race: Race, file: string, reuse: boolean): Times & { figures: Figures } {
  const script = rScript(race);
  const hash = createHash("sha256").update(script).update(readFileSync(file)).digest("hex").slice(0, 12);
  const [source, result] = [pathOf(`build/bench/${race.id}.R`), pathOf(`build/bench/${race.id}-${hash}.txt`)];
  if (!reuse || !existsSync(result)) {
    writeFileSync(source, script);
    const { status, stdout, stderr } = spawnSync("Rscript", [source, file], { encoding: "utf8" });
    if (status !== 0) throw new Error(`R failed on ${race.id}: ${stderr}`);
    writeFileSync(result, stdout);
  }
  const lines = readFileSync(result, "utf8").trim().split("\n");
  const all: Figures = Object.fromEntries(lines.map((line) => [line.split("\t")[0], Number(line.split("\t")[1])]));
  const { wall = Number.NaN, cpu = Number.NaN, ...figures } = all;
  return { wall, cpu, figures };
}
