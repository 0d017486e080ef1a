import type { Project } from "../../project/project.ts";

/** One pass over fewer cells is too short to notice. */
const MANY_CELLS = 100_000;

/** Lets the page draw and answer between two passes over a large sheet. A small one does not wait. */
export async function giveWay({ sheet }: Project): Promise<void> {
  if (sheet.runs.length * sheet.columns.length >= MANY_CELLS) await new Promise((resume) => setTimeout(resume));
}
