// Undo and redo. Projects are immutable and share what they have in common, so history is a list of them.
import { applyChange, type Change } from "./changes.ts";
import type { Project } from "./project.ts";

const DEPTH = 200;

export interface History {
  past: readonly Project[];
  present: Project;
  future: readonly Project[];
}

export const historyOf = (present: Project): History => ({ past: [], present, future: [] });

/** Throws Refusal for a change that cannot be made. */
export function reduce(history: History, step: Change | "undo" | "redo"): History {
  const { past, present, future } = history;
  if (step === "undo") {
    const before = past.at(-1);
    return before ? { past: past.slice(0, -1), present: before, future: [present, ...future] } : history;
  }
  if (step === "redo") {
    const [after, ...later] = future;
    return after ? { past: [...past, present], present: after, future: later } : history;
  }
  const changed = applyChange(present, step);
  return changed === present ? history : { past: [...past.slice(1 - DEPTH), present], present: changed, future: [] };
}

/** A change that the user did not make, and so is no step to undo. */
export const amended = (history: History, change: Change): History => ({
  ...history,
  present: applyChange(history.present, change),
});
