// Analyses of the usual kinds, made only so that the code which they need is compiled and can be saved.
import type { Engine } from "../engine/engine.ts";
import type { Terminal } from "./command.ts";
import { runCommand } from "./commands.ts";

const crossed = (...counts: number[]) =>
  counts.reduce<number[][]>(
    (runs, count) => runs.flatMap((run) => Array.from({ length: count }, (_, level) => [...run, level])),
    [[]],
  );

/** Headings and runs, then the flags of each analysis. One is large, since large matrices take other routes. */
const EXPERIMENTS: [string, number[][], ...string[]][] = [
  ["row,column,treatment", crossed(5, 5).map(([row = 0, column = 0]) => [row, column, (row + column) % 5]), ""],
  ["A,B,C,D,E", crossed(2, 2, 2, 2).map(([a = 0, b = 0, c = 0, d = 0]) => [a, b, c, d, (a + b + c + d) % 2]), ""],
  ["rep,A,B,C,D", crossed(2, 2, 2, 2, 2), "--treatments A*B*C*D"],
  [
    "rep,A,B,C",
    crossed(3, 3, 4, 5),
    "--treatments A*B*C --blocks rep/A/B",
    "--treatments A*B*C --blocks rep/A --exclude 1,2,3",
    "--treatments A*B*C --exclude 1,2,3",
  ],
  [
    "rep,block,variety",
    crossed(4, 13, 13).map(([rep = 0, a = 0, b = 0]) => [rep, (a + rep * b) % 13, 13 * a + b]),
    "--treatments variety --blocks rep/block",
    "--treatments variety --blocks rep/block --method reml",
  ],
];

/** An effect for each column, and something like noise. */
const resultOf = (run: number[], row: number) =>
  run.reduce((sum, level, at) => sum + 3 * Math.sin(level ** 2 + at), 30 + Math.sin(row ** 2));

export async function rehearse(engine: Engine): Promise<void> {
  for (const [headings, runs, ...analyses] of EXPERIMENTS) {
    const lines = [`${headings},y`, ...runs.map((run, row) => `${run},${resultOf(run, row).toFixed(2)}`)];
    const terminal: Terminal = {
      engine,
      read: async () => new TextEncoder().encode(lines.join("\n")),
      write: async () => {},
      print: () => {},
      note: () => {},
    };
    for (const flags of analyses) {
      for (const format of ["--json", "--no-json"])
        await runCommand(`analyze - ${flags} ${format}`.split(/ +/), terminal);
    }
  }
}
