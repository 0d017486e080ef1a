import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { localEngine } from "../../web/engine/local.ts";
import { queued } from "../../web/engine/queue.ts";
import { examples } from "../../web/examples/catalogue.ts";
import { applyChange, type Change } from "../../web/project/changes.ts";
import { takeIn } from "../../web/project/intake.ts";
import { type Project, projectOf } from "../../web/project/project.ts";
import { renaming } from "../../web/project/renaming.ts";
import { resolve } from "../../web/project/resolve.ts";
import { analysisContext } from "../../web/report/analysis.ts";

export const pathOf = (relative: string) => fileURLToPath(new URL(`../../${relative}`, import.meta.url));
export const exampleFile = (id: string) => pathOf(`web/examples/data/${id}.csv`);

export const engine = queued(await localEngine(readFileSync(pathOf("web/engine/generated/engine.wasm"))));

/** An example of the gallery, with its model. */
export async function exampleProject(id: string, ...changes: Change[]): Promise<Project> {
  const { project } = await takeIn(engine, readFileSync(exampleFile(id)));
  return changes.reduce(applyChange, projectOf(project.sheet, examples.find((example) => example.id === id)?.model));
}

export const renamed = async (project: Project, from: string, to: string) =>
  applyChange(project, await renaming(engine, project, from, to));

export const contextFor = async (project: Project) => analysisContext(engine, project, await resolve(engine, project));

/** Runs the built command. */
export function runsheet(args: string[], input = "") {
  const { status, stdout, stderr } = spawnSync(process.execPath, [pathOf("lib/cli.cjs"), ...args], {
    input,
    encoding: "utf8",
  });
  return { status, out: stdout, err: stderr };
}
