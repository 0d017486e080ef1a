// Pointing at a total in the working, or moving the focus to it, lights the cells of the data that make it.

import { useRef } from "preact/hooks";
import { inlinesOf, plainText } from "../../language/plain.ts";
import { say } from "../../language/say.ts";
import type { Figure } from "../../language/text.ts";
import type { Children } from "../controls/children.ts";

/** The attributes by which a figure of the working names its rows. */
export const sourceAttributes = ({ rows, subtracted }: Figure) =>
  subtracted && { "data-from": rows?.join(" "), "data-less": subtracted.join(" ") };

// Not prose: selectors.
function light(data: Element, total: Element | null | undefined) {
  const rowsIn = (attribute: string) => new Set(total?.getAttribute(attribute)?.split(" "));
  const [all, subtracted] = [rowsIn("data-from"), rowsIn("data-less")];
  for (const value of data.querySelectorAll("[data-from]")) {
    const row = value.getAttribute("data-from") ?? "";
    const cell = value.closest("td, th");
    if (all.has(row)) cell?.setAttribute("data-lit", subtracted.has(row) ? "minus" : "plus");
    else cell?.removeAttribute("data-lit");
  }
}

/** Its tags say how each phrase is lit. */
const LEGEND = say("Point at a total to light the values that it <plus>adds</plus> and <minus>takes off</minus>.");

export function Lighting({ data, children }: { data: Children; children: Children }) {
  const aside = useRef<HTMLDivElement>(null);
  const totalAt = (target: unknown) => (target instanceof Element ? target.closest("[data-from]") : null);
  const follow = (target: unknown) =>
    aside.current && light(aside.current, totalAt(target) ?? totalAt(document.activeElement));
  return (
    <div class="worked">
      <div class="worked-data" ref={aside}>
        {data}
        <p class="footnote">
          {inlinesOf(LEGEND).map((part) =>
            typeof part === "object" && part.kind === "term" ? (
              <span data-lit={part.explain}>{part.text}</span>
            ) : (
              plainText(part)
            ),
          )}
        </p>
      </div>
      <div
        class="worked-steps"
        // Not on entering: the page may scroll to the focus under a pointer that is at rest.
        onPointerMove={({ target }) => follow(target)}
        onPointerLeave={() => follow(null)}
        onFocusIn={({ target }) => follow(target)}
        onFocusOut={({ relatedTarget }) => follow(relatedTarget)}
      >
        {children}
      </div>
    </div>
  );
}
