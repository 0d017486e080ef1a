// The note that opens on a word or a number when it is clicked or has the focus.

import { createContext } from "preact";
import { useContext, useEffect, useLayoutEffect, useRef, useState } from "preact/hooks";
import { inWords, plainText } from "../../language/plain.ts";
import { sentences } from "../../language/say.ts";
import type { Facts } from "../../report/explain/entry.ts";
import {
  type Explainable,
  type Explanation,
  explanationOf,
  hasExplanation,
  type Place,
} from "../../report/explain/explain.ts";
import { moveAmongFigures } from "./figure-keys.ts";

export const FactsContext = createContext<Facts>({ confidence: 0.95 });

const ASKED = "runsheet-explain";
const NOTE = "explanation";
const GAP = 8;

/** Gives the attributes for each word and number of one text. The first in a sentence is a stop for the Tab key; a
 * table is one stop as a whole. */
export function useExplainable(place: Place) {
  const facts = useContext(FactsContext);
  let isFirst = !place.table;
  return (part: Explainable) => {
    if (!hasExplanation(part, place)) return undefined;
    const ask = ({ currentTarget }: Event) =>
      currentTarget?.dispatchEvent(
        new CustomEvent(ASKED, { bubbles: true, detail: explanationOf(part, place, facts) }),
      );
    const tabindex = isFirst ? 0 : -1;
    isFirst = false;
    return { "data-explain": part.explain ?? "", tabindex, onFocus: ask, onClick: ask };
  };
}

function placeBy(anchor: Element, note: HTMLElement) {
  const { left, top, bottom, width } = anchor.getBoundingClientRect();
  // The client width would take in the gutter that is kept for a scroll bar.
  const { offsetWidth, clientHeight } = document.documentElement;
  const x = Math.max(GAP, Math.min(left + width / 2 - note.offsetWidth / 2, offsetWidth - note.offsetWidth - GAP));
  const fitsBelow = bottom + GAP + note.offsetHeight < clientHeight || top < note.offsetHeight + GAP;
  const y = fitsBelow ? bottom + GAP : top - GAP - note.offsetHeight;
  // Not prose: CSS.
  note.style.translate = `${Math.round(x + scrollX)}px ${Math.round(y + scrollY)}px`;
}

export function Explainer() {
  const [asked, setAsked] = useState<Explanation & { anchor: Element }>();
  const note = useRef<HTMLDivElement>(null);

  useEffect(() => {
    const listening = new AbortController();
    const open = ({ target, detail }: CustomEventInit<Explanation> & Event) =>
      detail && target instanceof Element && setAsked({ ...detail, anchor: target });
    addEventListener(ASKED, open, listening);
    addEventListener("keydown", moveAmongFigures, listening);
    return () => listening.abort();
  }, []);

  useLayoutEffect(() => {
    const shown = note.current;
    if (!asked || !shown) return;
    const { anchor } = asked;
    const close = () => setAsked((now) => (now === asked ? undefined : now));
    const leave = ({ target }: Event) =>
      target === anchor || (target instanceof Node && shown.contains(target)) || close();
    const follow = () => placeBy(anchor, shown);
    const listening = new AbortController();
    const early = { capture: true, signal: listening.signal };
    addEventListener("keydown", ({ key }) => key === "Escape" && close(), early);
    for (const type of ["pointerdown", "focusin"]) addEventListener(type, leave, early);
    for (const type of ["scroll", "resize"]) addEventListener(type, follow, early);
    // What it says must not outlive the number that it is about.
    const said = anchor.textContent;
    const watcher = new MutationObserver(() =>
      anchor.isConnected && anchor.textContent === said ? follow() : close(),
    );
    watcher.observe(document.body, { subtree: true, childList: true, characterData: true });
    anchor.setAttribute("aria-describedby", NOTE);
    follow();
    return () => {
      listening.abort();
      watcher.disconnect();
      anchor.removeAttribute("aria-describedby");
    };
  }, [asked]);

  return asked ? (
    <div id={NOTE} class="explanation" role="tooltip" ref={note}>
      <strong>{inWords("{title}.", { title: asked.title })} </strong>
      {plainText(sentences(...asked.sentences))}
    </div>
  ) : null;
}
