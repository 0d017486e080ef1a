// A browser compiles code, and prepares type, when it is first used. Two small analyses, made out of sight while the
// user reads the first screen, take that cost off the first paste.
import { render, type VNode } from "preact";
import { takeIn } from "../../project/intake.ts";
import { resolve } from "../../project/resolve.ts";
import { analysisContext } from "../../report/analysis.ts";
import { analysisTopics } from "../../report/topics/list.ts";
import { Roles } from "../analysis/roles.tsx";
import { asset } from "./assets.ts";
import { drawChart } from "../sections/chart.tsx";
import { firstView, Topics } from "../sections/topics.tsx";
import { type Workspace, WorkspaceContext } from "./workspace.ts";

const SAMPLES = ["yates-oats-split-plot", "cameron-random-numbers-factorial", "natrella-flame-factorial"];
const FONTS = ["1em 'Source Serif'", "italic 1em 'Source Serif'"];

/** All within one task, so that nothing is ever painted or announced. */
function layOutUnseen(content: VNode, charts: readonly Element[]) {
  const [stage, views] = [document.createElement("div"), document.createElement("div")];
  stage.append(views, ...charts);
  stage.style.cssText = "position:fixed;width:50rem";
  document.body.append(stage);
  try {
    render(content, views);
    stage.getBoundingClientRect();
  } finally {
    render(null, views);
    stage.remove();
  }
}

export async function warmUp(workspace: Workspace): Promise<void> {
  const { engine } = workspace;
  for (const id of SAMPLES) {
    const { project } = await takeIn(engine, asset("examples")[id] ?? "");
    const resolved = await resolve(engine, project);
    const topics = analysisTopics.filter(({ slow }) => !slow);
    const view = await firstView(topics, await analysisContext(engine, project, resolved));
    const blocks = [...view.sections.values()].flat().flatMap((section) => section.blocks);
    const charts = blocks
      .flatMap((block) => (block.kind === "beside" ? block.parts.flat() : [block]))
      .flatMap((block) => (block.kind === "chart" ? [drawChart(block, 600)] : []));
    // Unpacking a font holds up the page, so it comes after the first screen.
    await Promise.all(FONTS.map((font) => document.fonts.load(font)));
    layOutUnseen(
      <WorkspaceContext.Provider value={workspace}>
        <Roles resolved={resolved} onChange={() => {}} />
        <Topics view={view} placement="first" />
      </WorkspaceContext.Provider>,
      charts,
    );
  }
}
