// A browser compiles code when it is first used. One small analysis, made while the user reads the first screen,
// takes that cost off the first paste.
import type { Engine } from "../engine/engine.ts";
import { takeIn } from "../project/intake.ts";
import { resolve } from "../project/resolve.ts";
import { analysisContext } from "../report/analysis.ts";
import { analysisTopics } from "../report/topics/list.ts";
import { assets } from "./assets.ts";
import { drawChart } from "./sections/chart.tsx";
import { firstView } from "./sections/topics.tsx";

const SAMPLES = ["montgomery-vascular-graft-rcbd", "natrella-flame-factorial"];

export async function warmUp(engine: Engine): Promise<void> {
  for (const id of SAMPLES) {
    const { project } = await takeIn(engine, assets.examples[id] ?? "");
    const { sections } = await firstView(
      analysisTopics,
      await analysisContext(engine, project, await resolve(engine, project)),
    );
    const blocks = [...sections.values()].flat().flatMap((section) => section.blocks);
    for (const block of blocks.flatMap((each) => (each.kind === "beside" ? each.parts.flat() : [each]))) {
      if (block.kind === "chart") drawChart(block, 600);
    }
  }
  await Promise.all(["1em 'Source Serif'", "italic 1em 'Source Serif'"].map((font) => document.fonts.load(font)));
}
