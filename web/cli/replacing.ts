// A sheet or a project that is there already may be the only copy of somebody's results.
import { type Engine, Refusal } from "../engine/engine.ts";
import { packCells } from "../files/cells.ts";
import { isWorkbook } from "../files/signatures.ts";
import { say, sentences } from "../language/say.ts";
import type { Text } from "../language/text.ts";
import { hasNotes } from "../project/handing-on.ts";
import { takeIn } from "../project/intake.ts";
import type { Project } from "../project/project.ts";
import { DESIGN_SHEET, RUNS_SHEET } from "../project/returned-sheet.ts";
import { unlessRefused } from "../report/topic.ts";
import type { Terminal } from "./command.ts";

/** A filled column that is neither part of a plan nor, cell for cell, in what is to be written. */
function lostColumn(held: Project, { sheet, stages }: Project): string | undefined {
  const namesIn = (own: Project["stages"]) => own.flatMap(({ plan }) => plan.runs.columns.map(({ name }) => name));
  // A CSV file has no plan, but one with all the columns of the new plan is an earlier sheet of it.
  const isEarlierSheet = namesIn(stages).every((name) => held.sheet.columns.some((column) => column.name === name));
  const planned = [...namesIn(held.stages), ...(isEarlierSheet ? [...namesIn(stages), "plan_model"] : [])];
  return held.sheet.columns.findLast(({ name, cells }) => {
    const written = sheet.columns.find((column) => column.name === name)?.cells;
    return !planned.includes(name) && cells.some((cell, row) => cell && cell !== written?.[row]);
  })?.name;
}

async function hasOtherSheets(bytes: Uint8Array): Promise<boolean> {
  if (!isWorkbook(bytes)) return false;
  const { assumptions, repairs, questions } = (await packCells(bytes, {})).remarks;
  const sheets = [...assumptions, ...repairs, ...questions].find(({ key }) => key === "sheet")?.choices ?? [];
  return sheets.length > 1 && sheets.some(({ answer }) => answer !== RUNS_SHEET && answer !== DESIGN_SHEET);
}

/** All that can be done in a project, beyond planning it and listing its results. */
const workIn = ({ notes, exercise, handIns, practice, design, excluded, settings, analyses }: Project) => [
  ...[notes, exercise, handIns, practice, design, excluded, settings],
  ...analyses.flatMap((each) => [each.model, each.excluded, each.settings, each.notes]),
];

function losesWork(held: Project, project: Project): boolean {
  const kept = new Set(workIn(project).map((part) => JSON.stringify(part)));
  const isLost = (part: object | string | null) =>
    Object.keys(part ?? {}).length > 0 && !kept.has(JSON.stringify(part));
  return held.source !== null || (hasNotes(held) && !hasNotes(project)) || workIn(held).some(isLost);
}

/** What writing the project over these bytes would lose, or "". */
async function lossIn(engine: Engine, bytes: Uint8Array, path: string, project: Project): Promise<Text> {
  const held = await unlessRefused(takeIn(engine, bytes, path));
  if (held instanceof Refusal) return say('"{path}" cannot be read, so it may hold results.', { path });
  const column = lostColumn(held.project, project);
  if (column) return say('"{path}" has values in its column "{column}" that would be lost.', { path, column });
  const { repairs = [], questions = [] } = held.project.read?.remarks ?? {};
  const hasMore = held.isSaved ? losesWork(held.project, project) : [...repairs, ...questions].some(({ key }) => key);
  return hasMore || (await hasOtherSheets(bytes))
    ? say('"{path}" has notes, settings or other cells that would be lost.', { path })
    : "";
}

/** Reports and figures are made anew from the data, and are replaced freely. */
export async function requireNothingLost(
  path: string,
  content: string | Uint8Array,
  project: Project,
  terminal: Terminal,
) {
  if (!/\.(runsheet|xlsx|csv)$/i.test(path)) return;
  const bytes = await terminal.read(path);
  if (bytes.length === 0 || Buffer.from(content).equals(bytes)) return;
  const loss = await lossIn(terminal.engine, bytes, path, project);
  if (loss) throw new Refusal(sentences(loss, say("Choose another name, or add --replace.")));
}
