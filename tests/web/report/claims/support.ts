import { readFileSync } from "node:fs";
import type { Message } from "../../../../web/language/text.ts";
import { applyChange } from "../../../../web/project/changes.ts";
import { takeIn } from "../../../../web/project/intake.ts";
import type { Settings } from "../../../../web/project/options.ts";
import { type ModelChoices, type Project, projectOf } from "../../../../web/project/project.ts";
import type { Block, TableBlock } from "../../../../web/report/section.ts";
import { builtSections } from "../../../../web/report/standing.ts";
import { analysisTopics } from "../../../../web/report/topics/list.ts";
import { contextFor, engine, pathOf } from "../../support.ts";

/** A made-up case in data/. */
export const fileOf = (name: string) => pathOf(`tests/web/report/claims/data/${name}.csv`);
export const caseCalled = (name: string) => readFileSync(fileOf(name), "utf8");

/** Between -1 and 1, and the same on every run. */
export const noise = (i: number) => Math.sin(1 + 7.3 * i * i);

/** Every combination of the levels, `times` over, with a column `rep` and the response `y`. */
export function crossed(
  factors: Record<string, readonly (string | number)[]>,
  times: number,
  y: (at: number[], run: number, rep: number) => number | "" | null,
): string {
  const levels = Object.values(factors);
  const cells = levels.reduce<number[][]>((all, own) => all.flatMap((cell) => own.map((_, i) => [...cell, i])), [[]]);
  const rows = Array.from({ length: times * cells.length }, (_, run) => {
    const [at = [], rep] = [cells[run % cells.length], Math.floor(run / cells.length)];
    const value = y(at, run, rep);
    return value === null
      ? []
      : [[...at.map((i, k) => levels[k]?.[i]), rep + 1, value === "" ? "" : value.toFixed(3)].join()];
  });
  return [[...Object.keys(factors), "rep", "y"].join(), ...rows.flat()].join("\n");
}

export async function modelled(csv: string, model: ModelChoices, settings: Settings = {}): Promise<Project> {
  const { project } = await takeIn(engine, csv);
  return Object.entries(settings).reduce(
    (now, [key, value]) => applyChange(now, { type: "setting", key, value }),
    projectOf(project.sheet, { response: "y", blocks: "", numeric: [], covariates: [], ...model }),
  );
}

export const claimsOf = async (project: Project) => (await contextFor(project)).claims;

const within = (blocks: readonly Block[]): Block[] =>
  blocks.flatMap((block) => [
    block,
    ...(block.kind === "beside" ? within(block.parts.flat()) : "blocks" in block ? within(block.blocks ?? []) : []),
  ]);

export async function blocksOf(project: Project, id: string): Promise<Block[]> {
  const topic = analysisTopics.find((each) => each.id === id);
  if (!topic) throw new Error(id);
  return within((await builtSections(topic, await contextFor(project))).flatMap(({ blocks }) => blocks));
}

export const tablesOf = async (project: Project, id: string) =>
  (await blocksOf(project, id)).filter((block): block is TableBlock => block.kind === "table");

/** Every message of a topic, at any depth. */
export async function messagesOf(project: Project, id: string): Promise<Message[]> {
  const found = new Set<Message>();
  JSON.stringify(await blocksOf(project, id), (_, value) => {
    if (value?.kind === "message") found.add(value);
    return value;
  });
  return [...found];
}

export const says = (messages: readonly Message[], part: string) => messages.some(({ key }) => key.includes(part));
