// What is being typed, as the changes that leaving its field would make. It is written at each key, to storage that
// answers at once, so that it outlasts a reload, a closed tab or a crash.
import type { Change } from "../../project/changes.ts";
import type { Revision } from "../../project/revisions.ts";

export type Edit = { change: Change } | { revision: Revision };

/** The value that is kept under this name, or "". */
export function jotted(name: string): string {
  try {
    return localStorage.getItem(`runsheet-${name}`) ?? "";
  } catch {
    return "";
  }
}

/** False where storage is barred or full. */
export function jot(name: string, value: string): boolean {
  try {
    if (value) localStorage.setItem(`runsheet-${name}`, value);
    else localStorage.removeItem(`runsheet-${name}`);
    return true;
  } catch {
    return false;
  }
}

export const keepTyped = (project: string, edits: readonly Edit[]) =>
  jot(`typed-${project}`, edits.length ? JSON.stringify(edits) : "");

export const typedIn = (project: string): Edit[] => JSON.parse(jotted(`typed-${project}`) || "[]");
