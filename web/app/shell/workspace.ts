import { createContext } from "preact";
import { useContext } from "preact/hooks";
import { type Engine, Refusal } from "../../engine/engine.ts";
import type { QueuedEngine } from "../../engine/queue.ts";
import { say } from "../../language/say.ts";
import type { Text } from "../../language/text.ts";
import type { Change } from "../../project/changes.ts";
import type { History } from "../../project/history.ts";
import type { Project } from "../../project/project.ts";
import type { Resolved } from "../../project/resolve.ts";
import type { Revision } from "../../project/revisions.ts";
import { idOf } from "../../project/sheet.ts";
import type { ProjectFile } from "../saving/project-file.ts";
import type { Place, Shelf } from "../saving/shelf.ts";

export type Step = "start" | "examples" | "plan" | "data" | "analysis" | "report" | "exercises" | "marks" | "tables";

/** What the line at the top of the page tells the user. */
export interface Notice {
  level: "note" | "warning";
  text: Text;
  /** A button beside the text. */
  offer?: { label: Text; take(): void };
}

export interface Actions {
  /** False when the change was refused. The user has then been told why. */
  dispatch(change: Change | "undo" | "redo"): boolean;
  /** The same, for a change that needs the engine. */
  revise(revision: Revision): Promise<boolean>;
  /** Makes a change that is not the user's, and so is no step to undo. */
  amend(change: Change): void;
  /** Resolves the project, and stores the model that is then on show. */
  resolved(engine: Engine, project: Project): Promise<Resolved>;
  /** At each key, rehearses what leaving the field will do: the changes that it asks for are kept, and not made. Null says
   * that the field has been left. */
  typing(commit: (() => unknown) | null): void;
  /** Turns to another project, which is new to the shelf unless its place is given. A sample is not put on the shelf
   * until it is changed. */
  open(project: Project, step: Step, from?: Place | "sample"): void;
  /** The same, but says where the project that was open has gone, and lets Undo return to it. */
  openOver(project: Project, step: Step, from?: Place | "sample"): void;
  /** Catches up with what other tabs have done, and gives the project as it then is. */
  follow(): Promise<Project>;
  go(step: Step): void;
  pick(rows: readonly number[], column?: string): void;
  tell(notice: Notice | null): void;
  /** Tells the user why something failed, given what was thrown. */
  refuse(fault: unknown): false;
}

export interface Workspace extends Actions {
  engine: QueuedEngine;
  history: History;
  canUndo: boolean;
  /** A change that needs the engine has been asked for, and is not yet made. */
  isRevising: boolean;
  project: Project;
  shelf: Shelf;
  place: Place;
  file: ProjectFile;
  step: Step;
  /** The rows that are marked in the grid and in every chart, counted from 0. */
  picked: readonly number[];
  /** The column to look at in them; "" for the response. */
  pickedColumn: string;
  notice: Notice | null;
}

export const WorkspaceContext = createContext<Workspace | null>(null);

export function useWorkspace(): Workspace {
  const workspace = useContext(WorkspaceContext);
  if (!workspace) throw new Error("This view must be inside the App.");
  return workspace;
}

/** What to tell the user about something thrown. The words of a browser or a library go only to the console. */
export function messageOf(fault: unknown): Text {
  if (fault instanceof Refusal) return fault.text;
  console.error(fault);
  return say("Runsheet failed, through no fault in your data. Reload the page and try again, and please report it.");
}

export { titleOf } from "../../export/document.ts";

/** Where a project opens: at what there is to do next. */
export function firstStep({ sheet, response, exercise }: Project): Step {
  if (sheet.columns.length === 0) return "plan";
  if (exercise) return "exercises";
  return sheet.columns.find((column) => idOf(column) === response)?.cells.every((cell) => !cell) ? "data" : "analysis";
}
