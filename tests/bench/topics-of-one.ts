// node topics-of-one.ts JOB TENTHS: prints what each topic of one experiment costs, in the order of the report.
import { sectionsAsText } from "../../web/export/text.ts";
import { openProject, settle } from "../../web/library/analysis.ts";
import { analyzeOptions } from "../../web/library/analysis-options.ts";
import { optionCalled, withFlag } from "../../web/library/flags.ts";
import { analysisContext } from "../../web/report/analysis.ts";
import { builtSections } from "../../web/report/standing.ts";
import { applicable, unlessRefused } from "../../web/report/topic.ts";
import { analysisTopics } from "../../web/report/topics/list.ts";
import { engine } from "../web/support.ts";
import type { Experiment } from "./experiments.ts";
import { topicGrowths } from "./jobs.ts";

export interface Cost {
  topic: string;
  /** Of the CPU. */
  seconds: number;
  /** Of its answer, in characters. */
  size: number;
  /** The peak so far, in bytes, above that of the loaded engine. */
  memory: number;
}

const peak = () => 1024 * process.resourceUsage().maxRSS;
const loaded = peak();

async function costsOf(text: string, given: Experiment["flags"]): Promise<Cost[]> {
  const costs: Cost[] = [];
  async function timed<Result>(topic: string, work: () => Promise<Result>, sizeOf = (_: Result) => 1) {
    const start = process.cpuUsage();
    const result = await work();
    const { user, system } = process.cpuUsage(start);
    costs.push({ topic, seconds: (user + system) / 1e6, size: Math.max(1, sizeOf(result)), memory: peak() - loaded });
    return result;
  }
  const flags = Object.entries({ response: "y", ...given }).reduce(
    (so, [key, value]) => withFlag(so, optionCalled(key, analyzeOptions, ""), value),
    {},
  );
  const analyst = { engine, note() {} };
  const context = await timed("the fit", async () => {
    const { project, resolved } = await settle(
      analyst,
      await openProject(analyst, Buffer.from(text), "-", flags),
      flags,
    );
    return analysisContext(engine, project, resolved, flags);
  });
  for (const topic of await timed("the offer", () => applicable(analysisTopics, context))) {
    const build = () => unlessRefused(builtSections(topic, context));
    await timed(topic.id, build, (built) => (Array.isArray(built) ? sectionsAsText(built).length : 0));
  }
  return costs;
}

const [id, tenths] = process.argv.slice(2);
const job = topicGrowths.find((each) => each.id === id);
if (job) {
  // Compiling the code would swell the times of the small experiment, and so hide growth. A changed result defeats the caches.
  const small = job.sized(1);
  await costsOf(small.csv().replace(/\n$/, "1\n"), small.flags);
  const { csv, flags } = job.sized(Number(tenths));
  console.log(JSON.stringify(await costsOf(csv(), flags)));
}
