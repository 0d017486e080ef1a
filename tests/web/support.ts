import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { localEngine } from "../../web/engine/local.ts";
import { queued } from "../../web/engine/queue.ts";
import { examples } from "../../web/examples/catalogue.ts";
import { sectionsAsText } from "../../web/export/text.ts";
import { plainText } from "../../web/language/plain.ts";
import { asJson } from "../../web/library/topics.ts";
import { applyChange, type Change } from "../../web/project/changes.ts";
import { projectAsText, projectFromText } from "../../web/project/file.ts";
import { takeIn } from "../../web/project/intake.ts";
import { type Project, projectOf } from "../../web/project/project.ts";
import { resolve, withModelKept } from "../../web/project/resolve.ts";
import { type Revision, revised } from "../../web/project/revisions.ts";
import { analysisContext } from "../../web/report/analysis.ts";
import type { Action, Block } from "../../web/report/section.ts";
import { builtSections } from "../../web/report/standing.ts";
import { analysisTopics } from "../../web/report/topics/list.ts";

export const pathOf = (relative: string) => fileURLToPath(new URL(`../../${relative}`, import.meta.url));
export const exampleFile = (id: string) => pathOf(`web/examples/data/${id}.csv`);

export const engine = queued(await localEngine(readFileSync(pathOf("web/engine/generated/engine.wasm"))));

/** An example of the gallery, with its model. */
export async function exampleProject(id: string, ...changes: Change[]): Promise<Project> {
  const { project } = await takeIn(engine, readFileSync(exampleFile(id)));
  return changes.reduce(applyChange, projectOf(project.sheet, examples.find((example) => example.id === id)?.model));
}

/** Makes changes and revisions in turn, and stores the model after each, as the page does. */
export async function edited(project: Project, ...edits: (Change | Revision)[]): Promise<Project> {
  let now = await withModelKept(engine, project);
  for (const edit of edits) {
    const made = REVISIONS.includes(edit.type)
      ? await revised(engine, now, edit as Revision)
      : applyChange(now, edit as Change);
    now = await withModelKept(engine, made);
  }
  return now;
}

const REVISIONS = [
  "rename_column",
  "rename_level",
  "order",
  "delete_columns",
  "role",
  "noise",
  "show",
  "reread",
  "try",
  "compute",
];

export const renamed = (project: Project, from: string, to: string) =>
  revised(engine, project, { type: "rename_column", from, to });

export const contextFor = async (project: Project) => analysisContext(engine, project, await resolve(engine, project));

/** A paste or a file, as the page holds it once it is on show. */
export const pasted = async (input: string | Uint8Array) => edited((await takeIn(engine, input)).project);

export const reloaded = async (project: Project) => projectFromText(projectAsText(project));

function topicCalled(id: string) {
  const topic = analysisTopics.find((each) => each.id === id);
  assert.ok(topic, id);
  return topic;
}

const sectionsIn = async (project: Project, id: string) => builtSections(topicCalled(id), await contextFor(project));

export const textOf = async (project: Project, id: string) => sectionsAsText(await sectionsIn(project, id));

export const jsonOf = async (project: Project, id: string) =>
  JSON.parse(asJson(await topicCalled(id).json?.(await contextFor(project))));

/** The change that a topic's button makes. */
export async function actionIn(project: Project, id: string, label: RegExp): Promise<Change> {
  const within = (blocks: readonly Block[]): Action[] =>
    blocks.flatMap((block) => {
      if (block.kind === "actions") return block.actions.filter((action) => "change" in action);
      return "blocks" in block ? within(block.blocks ?? []) : [];
    });
  const action = within((await sectionsIn(project, id)).flatMap(({ blocks }) => blocks)).find((each) =>
    label.test(plainText(each.label)),
  );
  assert.ok(action, String(label));
  return action.change;
}

/** Runs the built command. */
export function runsheet(args: string[], input = "") {
  const { status, stdout, stderr } = spawnSync(process.execPath, [pathOf("lib/cli.cjs"), ...args], {
    input,
    encoding: "utf8",
  });
  return { status, out: stdout, err: stderr };
}
