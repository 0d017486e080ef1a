// Which topics a report holds, and the user's words under them.
import type { Project } from "../project/project.ts";
import type { AnalysisTopic } from "./analysis.ts";
import { paragraph } from "./compose.ts";
import type { Section } from "./section.ts";

export const isReported = ({ report }: Project, { id, placement, reported }: AnalysisTopic) =>
  report.topics[id] ?? reported ?? placement !== "demand";

export function withNote({ report }: Project, { id }: AnalysisTopic, sections: readonly Section[]): Section[] {
  const lines = (report.notes[id] ?? "").split("\n").filter((line) => line.trim());
  return [...sections, ...(lines.length ? [{ id: `${id}-note`, title: "", blocks: lines.map(paragraph) }] : [])];
}
