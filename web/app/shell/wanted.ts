// Asks for a part of the page to be opened and brought into view. The request waits until that part has been drawn.

import { useLayoutEffect } from "preact/hooks";

const ASKED = "runsheet-want";

/** The parts that can be asked for, besides the topics. */
export const ROLES_OF_COLUMNS = "roles";
export const MODEL_SETTINGS = "model-settings";
export const ADVISOR = "advisor";
export const ALL_KINDS = "all-kinds";
export const askedKind = (kind: string) => `plan-${kind}`;

let wanted: string | undefined;

/** `id` is that of a topic, or one of those above. The request lapses at the user's next action. */
export function want(id: string): void {
  wanted = id;
  const lapse = () => {
    if (wanted === id) wanted = undefined;
  };
  for (const type of ["pointerdown", "keydown"]) addEventListener(type, lapse, { once: true, capture: true });
  dispatchEvent(new Event(ASKED));
}

/** Calls `onWanted` when one of these is asked for, or at once if it has been. */
export function useWanted(ids: readonly string[], onWanted: (id: string) => void): void {
  useLayoutEffect(() => {
    const answer = () => {
      if (wanted === undefined || !ids.includes(wanted)) return;
      const id = wanted;
      wanted = undefined;
      onWanted(id);
    };
    answer();
    addEventListener(ASKED, answer);
    return () => removeEventListener(ASKED, answer);
  });
}

/** Scrolls to an element once it has been drawn, and puts the keyboard there. */
export const bringIntoView = (element: Element | null | undefined) =>
  requestAnimationFrame(() => {
    if (!(element instanceof HTMLElement)) return;
    element.scrollIntoView({ block: "start" });
    const focused = element instanceof HTMLDetailsElement ? element.querySelector("summary") : element;
    if (focused === element) element.tabIndex = -1;
    focused?.focus({ preventScroll: true });
  });
