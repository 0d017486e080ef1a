// What sections need from the view that they are shown in.
import { createContext } from "preact";
import { useContext } from "preact/hooks";
import type { OptionValue } from "../../project/options.ts";
import type { Action } from "../../report/section.ts";

export interface Host {
  act(action: Omit<Action, "label">): void;
  set(key: string, value: OptionValue | null): void;
  picked: readonly number[];
  pick(rows: readonly number[]): void;
  /** Opens the sheet at these rows, where there is a sheet. */
  show?(rows: readonly number[]): void;
  saveWorkbook?(): void;
  /** As a document: nothing is folded or cut short, and there are no controls. */
  whole?: boolean;
}

export const documentHost: Host = { act() {}, set() {}, picked: [], pick() {}, whole: true };

export const HostContext = createContext(documentHost);
export const useHost = () => useContext(HostContext);
