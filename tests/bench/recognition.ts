// npm run bench:recognition: times recognition beside the reading of the same table, and fails when a target is missed.
import { readFileSync } from "node:fs";
import { examples } from "../../web/examples/catalogue.ts";
import { readData } from "../../web/files/read.ts";
import { engine, exampleFile } from "../web/support.ts";
import { median } from "./measure.ts";

const MOST_TEXTBOOK_MS = 50;
/** With ten times the rows or the columns. */
const MOST_GROWTH = 12;

async function timed<Result>(work: () => Promise<Result>): Promise<[number, Result]> {
  const start = performance.now();
  const result = await work();
  return [performance.now() - start, result];
}

async function timesFor(csv: string) {
  const [reading, { table }] = await timed(() => readData(engine, csv));
  await engine.call("columns", {}, table);
  const [recognition] = await timed(() => engine.call("recognize", {}, table));
  return { reading, recognition };
}

async function usualTimesFor(csv: string) {
  const runs = [];
  for (let i = 0; i < 5; i++) runs.push(await timesFor(csv));
  return { reading: median(runs.map((run) => run.reading)), recognition: median(runs.map((run) => run.recognition)) };
}

const noise = (i: number) => Math.sin(1 + 7.3 * i * i);
const lines = (heading: string, rows: number, line: (i: number) => unknown[]) =>
  [heading, ...Array.from({ length: rows }, (_, i) => line(i).join())].join("\n");

const plots = (rows: number) =>
  lines("block,plot,lime,variety,week,yield", rows, (i) => {
    const plot = Math.floor(i / 5);
    return [Math.floor(plot / 20) + 1, plot + 1, `l${plot % 4}`, `v${plot % 5}`, i % 5, (50 + 5 * noise(i)).toFixed(2)];
  });

/** Half of them are ratings, which could be mistaken for factors. */
function traits(count: number) {
  const names = Array.from({ length: count }, (_, k) => `trait${k + 1}`);
  const value = (i: number, k: number) => (5 + 4 * noise(i + 1000 * k)).toFixed(k % 2 ? 2 : 0);
  return lines(`block,entry,${names}`, 200, (i) => [
    Math.floor(i / 50) + 1,
    `e${i % 50}`,
    ...names.map((_, k) => value(i, k)),
  ]);
}

type Times = Awaited<ReturnType<typeof timesFor>>;
const row = (title: string, ...times: Times[]) => {
  const cell = (key: keyof Times) => times.map((each) => each[key].toFixed(1)).join(" → ");
  console.log(`| ${title} | ${cell("recognition")} | ${cell("reading")} |`);
};

console.log("| Table | Recognition, ms | Reading, ms |\n| --- | --- | --- |");
const textbook: Times[] = [];
for (const { id } of examples) textbook.push(await timesFor(readFileSync(exampleFile(id), "utf8")));
textbook.sort((a, b) => a.recognition - b.recognition);
row(`the median of ${examples.length} textbook tables`, textbook[textbook.length >> 1]);
row("the slowest of them", textbook[textbook.length - 1]);
let missed = textbook[textbook.length - 1].recognition > MOST_TEXTBOOK_MS;
for (const [title, small, large] of [
  ["repeated measures, 10,000 → 100,000 rows", plots(10_000), plots(100_000)],
  ["200 plots, 30 → 300 traits", traits(30), traits(300)],
]) {
  const [few, many] = [await usualTimesFor(small), await usualTimesFor(large)];
  row(title, few, many);
  missed ||= many.recognition > MOST_GROWTH * few.recognition;
}
process.exitCode = missed ? 1 : 0;
