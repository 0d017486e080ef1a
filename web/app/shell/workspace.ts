// What every view shares: the engine, the project, and the means to change it.
import { createContext } from "preact";
import { useContext } from "preact/hooks";
import { Refusal } from "../../engine/engine.ts";
import type { QueuedEngine } from "../../engine/queue.ts";
import type { Change } from "../../project/changes.ts";
import type { History } from "../../project/history.ts";
import type { Project } from "../../project/project.ts";
import type { Place, Shelf } from "../saving/shelf.ts";

export type Step = "start" | "examples" | "plan" | "data" | "analysis" | "report" | "exercises" | "tables";

export interface Message {
  level: "note" | "warning";
  text: string;
  /** A button beside the text. */
  offer?: { label: string; take(): void };
}

export interface Workspace {
  engine: QueuedEngine;
  history: History;
  project: Project;
  /** False when the change was refused. The user has then been told why. */
  dispatch(change: Change | "undo" | "redo"): boolean;
  /** Turns to another project, which is new to the shelf unless its place is given. A sample is not put on the shelf
   * until it is changed. */
  open(project: Project, step: Step, from?: Place | "sample"): void;
  shelf: Shelf;
  place: Place;
  step: Step;
  go(step: Step): void;
  /** The rows that are marked in the grid and in every chart, counted from 0. */
  picked: readonly number[];
  pick(rows: readonly number[]): void;
  message: Message | null;
  say(message: Message | null): void;
}

export const WorkspaceContext = createContext<Workspace | null>(null);

export function useWorkspace(): Workspace {
  const workspace = useContext(WorkspaceContext);
  if (!workspace) throw new Error("This view must be inside the App.");
  return workspace;
}

/** What to tell the user about something thrown. */
export function messageOf(fault: unknown): string {
  if (fault instanceof Refusal) return fault.message;
  console.error(fault);
  return `Runsheet failed, through no fault in your data: ${fault instanceof Error ? fault.message : fault}`;
}

/** Where a project opens: at what there is to do next. */
export function firstStep({ sheet, response, exercise }: Project): Step {
  if (sheet.columns.length === 0) return "plan";
  if (exercise) return "exercises";
  return sheet.columns.find(({ name }) => name === response)?.cells.every((cell) => !cell) ? "data" : "analysis";
}
