// npm run bench:topics [-- JOB...]: how the time of every topic grows when an experiment is ten times as large.
// It fails where a topic grows faster than both the experiment and its own answer.
import { execFileSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { type Growth, topicGrowths } from "./jobs.ts";
import type { Cost } from "./topics-of-one.ts";

/** Times the growth of the experiment, or of the answer if that is more. */
const SLACK = 1.5;
/** In seconds. Shorter times are mostly noise, and nobody waits for them. */
const LEAST_JUDGED = 0.25;

const ONE = fileURLToPath(new URL("topics-of-one.ts", import.meta.url));
const measured = (id: string, tenths: number): Cost[] =>
  JSON.parse(execFileSync(process.execPath, ["--import", "tsx", ONE, id, String(tenths)], { encoding: "utf8" }));

const faults: string[] = [];

function run({ id, title }: Growth) {
  const [small, large] = [measured(id, 1), measured(id, 10)];
  const pairs = large.flatMap((after) => {
    const before = small.find(({ topic }) => topic === after.topic);
    if (!before) return [];
    const [growth, allowed] = [after.seconds / before.seconds, SLACK * Math.max(10, after.size / before.size)];
    const words = `${after.topic}: ${before.seconds.toFixed(2)} → ${after.seconds.toFixed(2)}`;
    if (after.seconds > LEAST_JUDGED && growth > allowed) faults.push(`${id}, ${words} s, ${growth.toFixed(0)} times.`);
    return [{ words, seconds: after.seconds }];
  });
  const total = (costs: Cost[]) => costs.reduce((sum, { seconds }) => sum + seconds, 0).toFixed(2);
  const [before = 0, after = 0] = [small, large].map((costs) => Math.round((costs.at(-1)?.memory ?? 0) / 1e6));
  if (after > 10 * SLACK * before) faults.push(`${id}: the memory grows from ${before} to ${after} MB.`);
  const [slowest] = pairs.toSorted((a, b) => b.seconds - a.seconds);
  console.log(
    `| ${title} | ${pairs.length} | ${total(small)} → ${total(large)} | ${slowest?.words} | ${before} → ${after} |`,
  );
}

const asked = process.argv.slice(2);
console.log(
  "| Ten times the | Topics | All of them, s | The slowest, s | Peak memory, MB |\n| --- | --- | --- | --- | --- |",
);
for (const job of topicGrowths) if (asked.length === 0 || asked.includes(job.id)) run(job);
for (const fault of faults) console.error(fault);
process.exitCode = faults.length ? 1 : 0;
