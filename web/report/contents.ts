// Which topics a report holds, and the user's words under them.
import { columnId } from "../project/ids.ts";
import { analysisOf, type Project } from "../project/project.ts";
import type { AnalysisTopic } from "./analysis.ts";
import { paragraph } from "./compose.ts";
import type { Section } from "./section.ts";

/** Stands for every topic that has no choice of its own. */
export const OTHER_TOPICS = "*";

export const isReported = (project: Project, { id, placement, reported }: AnalysisTopic) =>
  project.report.topics[id] ??
  project.report.topics[OTHER_TOPICS] ??
  (typeof reported === "function" ? reported(project) : (reported ?? placement !== "demand"));

/** The notes on this response. */
export const notesOn = (project: Project, response: string) => analysisOf(project, columnId(project, response)).notes;

export function withNote(
  project: Project,
  response: string,
  { id }: AnalysisTopic,
  sections: readonly Section[],
): Section[] {
  const lines = (notesOn(project, response)[id] ?? "").split("\n").filter((line) => line.trim());
  return [...sections, ...(lines.length ? [{ id: `${id}-note`, title: "", blocks: lines.map(paragraph) }] : [])];
}
