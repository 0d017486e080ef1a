// npm run bench [-- JOB... --repeats N --reuse-r]: prints the tables of docs/performance.md.
// It fails when an answer differs from R's or a target is missed.
import { cpus } from "node:os";
import { parseArgs } from "node:util";
import { type Bounded, bounded, type Growth, growths, type Race, races } from "./jobs.ts";
import { dataFile, describeR, type Figures, type Times, timeCommand, timeFirstAnalysis, timeR } from "./measure.ts";

const ROUNDS = 5;

/** With ten times the rows. */
const MOST_GROWTH = 12;
const MOST_MEMORY = 1e9;

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { repeats: { type: "string", default: "3" }, "reuse-r": { type: "boolean", default: false } },
});
const repeats = Number(values.repeats);
const faults: string[] = [];

const row = (cells: readonly (string | number)[]) => console.log(`| ${cells.join(" | ")} |`);
const seconds = ({ wall, cpu }: Times) => `${wall.toPrecision(3)} (${cpu.toPrecision(3)})`;
const ratio = (slow: Times, fast: Times) =>
  `${(slow.wall / fast.wall).toFixed(1)} (${(slow.cpu / fast.cpu).toFixed(1)})`;

/** Infinite when one of R's figures has no match. */
function largestDifference(ours: Figures, theirs: Figures): number {
  const differences = Object.entries(theirs).map(([name, value]) => {
    const difference = Math.abs((ours[name] ?? Number.NaN) - value) / Math.max(Math.abs(value), 1e-6);
    return Number.isNaN(difference) ? Number.POSITIVE_INFINITY : difference;
  });
  return differences.length ? Math.max(...differences) : Number.POSITIVE_INFINITY;
}

const r = describeR();

const middleOf = <Run extends Times>(runs: Run[]) => runs.sort((a, b) => a.wall - b.wall)[ROUNDS >> 1];

function runRace(race: Race) {
  const { path } = dataFile(race.id, race);
  // The two take turns, so that a slow spell of the machine falls on both.
  const rounds = Array.from({ length: ROUNDS }, () => ({
    ours: timeFirstAnalysis(path, race.flags, repeats),
    theirs: r ? timeR(race, path, values["reuse-r"]) : undefined,
    whole: timeCommand(path, race.flags, repeats),
  }));
  const [ours, theirs, whole] = [
    middleOf(rounds.map((round) => round.ours)),
    middleOf(rounds.flatMap((round) => round.theirs ?? [])),
    middleOf(rounds.map((round) => round.whole)),
  ];
  if (!ours || !whole) return;
  const command = `${whole.wall.toPrecision(3)} s`;
  if (!theirs) return row([race.title, seconds(ours), race.rival, "", "", race.target, command, ""]);
  const difference = largestDifference(whole.figures, theirs.figures);
  const agreement = `${difference.toExponential(0)} in ${Object.keys(theirs.figures).length} figures`;
  const beside = `${command}: ${(theirs.wall / whole.wall).toFixed(1)}`;
  row([race.title, seconds(ours), race.rival, seconds(theirs), ratio(theirs, ours), race.target, beside, agreement]);
  if (difference > race.tolerance) faults.push(`${race.id}: the answers differ from R's.`);
  if (theirs.wall < race.target * ours.wall) faults.push(`${race.id}: not ${race.target} times as fast as R.`);
}

function runGrowth({ id, title, sized }: Growth) {
  const measured = (tenths: number) => {
    const { path, rows } = dataFile(`${id}-${tenths}`, sized(tenths));
    return { rows, ...timeCommand(path, sized(tenths).flags, Math.min(repeats, 3)) };
  };
  const [small, large] = [measured(1), measured(10)];
  const both = (cell: (size: typeof small) => string) => `${cell(small)} → ${cell(large)}`;
  row([
    title,
    both(({ rows }) => rows.toLocaleString("en")),
    both(seconds),
    ratio(large, small),
    both(({ memory }) => (memory / 1e6).toFixed(0)),
    (large.memory / small.memory).toFixed(1),
  ]);
  if (Math.max(large.wall / small.wall, large.memory / small.memory) > MOST_GROWTH) {
    faults.push(`${id}: ten times the rows take more than ${MOST_GROWTH} times the time or memory.`);
  }
  if (large.memory > MOST_MEMORY) faults.push(`${id}: a million rows take more than 1 GB.`);
}

function runBounded(job: Bounded) {
  const found = timeCommand(dataFile(job.id, job).path, job.flags, repeats);
  row([job.title, seconds(found), job.seconds, (found.memory / 1e6).toFixed(0), job.bytes / 1e6]);
  if (found.wall > job.seconds || found.memory > job.bytes) faults.push(`${job.id}: past its time or its memory.`);
}

/** Runs those of the jobs that were asked for, or all of them when none was. */
function table<Job extends { id: string }>(headings: string[], jobs: readonly Job[], run: (job: Job) => void) {
  const asked = jobs.filter(({ id }) => positionals.length === 0 || positionals.includes(id));
  if (asked.length === 0) return;
  console.log();
  row(headings);
  row(headings.map(() => "---"));
  for (const job of asked) run(job);
}

const ids = [...races, ...bounded, ...growths].map(({ id }) => id);
const unknown = positionals.find((id) => !ids.includes(id));
if (unknown || !(repeats >= 1)) {
  console.error(unknown ? `There is no job "${unknown}". Choose from ${ids.join(", ")}.` : "--repeats needs a count.");
  process.exit(2);
}

console.log(`${cpus().length} cores of ${cpus()[0]?.model}; Node ${process.version}; ${r || "no Rscript on PATH"}.`);
table(
  ["Job", "First analysis, s (CPU)", "R's fit", "R, s (CPU)", "Ratio", "Target", "Whole command", "Agreement"],
  races,
  runRace,
);
table(["Job", "Whole command, s (CPU)", "Most", "Peak memory, MB", "Most"], bounded, runBounded);
table(["Design", "Rows", "Time, s (CPU)", "Ratio", "Peak memory, MB", "Ratio"], growths, runGrowth);
for (const fault of faults) console.error(fault);
process.exitCode = faults.length ? 1 : 0;
