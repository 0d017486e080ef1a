import { h } from "preact";
import { useState } from "preact/hooks";
import { typeset } from "../../language/numbers.ts";
import { inlinesOf, inWords } from "../../language/plain.ts";
import type { Formula, Inline } from "../../language/text.ts";
import type { Explainable, Place } from "../../report/explain/explain.ts";
import { breakable, type MathTree, mathTree } from "../../report/typesetting.ts";
import type { Children } from "../controls/children.ts";
import { useExplainable } from "./explainer.tsx";
import { useHost } from "./host.ts";
import { sourceAttributes } from "./lighting.tsx";

/** The attributes that make a word or a number explain itself. */
type Explains = (part: Explainable) => object | undefined;

const mathOf = ({ tag, content, figure, isLetter }: MathTree, explains: Explains): Children =>
  h(
    tag,
    { class: isLetter ? "letter" : undefined, ...(figure && { ...explains(figure), ...sourceAttributes(figure) }) },
    typeof content === "string" ? content : content.map((part) => mathOf(part, explains)),
  );

export function FormulaView({ formula }: { formula: Formula }) {
  const explains = useExplainable({ text: { kind: "math", formula } });
  const piece = (part: Formula) => h("math", { displaystyle: "true" }, mathOf(mathTree(part), explains));
  return <>{breakable(formula).map((side) => h("span", {}, side.map(piece)))}</>;
}

/** A document has no buttons, so there the series is whole. */
function More({ items }: { items: readonly string[] }) {
  const [opened, setOpened] = useState(false);
  if (useHost().whole) return <>{items.join("")}</>;
  return (
    <>
      {opened && items.join("")}{" "}
      <button type="button" class="link more-items" aria-expanded={opened} onClick={() => setOpened(!opened)}>
        {opened ? inWords("show fewer") : inWords("show {count, number} more", { count: items.length })}
      </button>
    </>
  );
}

function inlineOf(part: Inline, explains: Explains): Children {
  if (typeof part === "string") return part;
  switch (part.kind) {
    case "figure":
      return (
        <span class="figure" {...explains(part)} {...sourceAttributes(part)}>
          {typeset(part)}
        </span>
      );
    case "term":
      return (
        <span class="term" {...explains(part)}>
          {part.text}
        </span>
      );
    case "name":
      return <bdi class="name">{part.text}</bdi>;
    case "strong":
      return <strong>{part.text}</strong>;
    case "emphasis":
      return <em>{part.text}</em>;
    case "code":
      return <code>{part.text}</code>;
    case "more":
      return <More items={part.items} />;
    case "math":
      return h("math", {}, mathOf(mathTree(part.formula), explains));
  }
}

/** `inert` text explains nothing, as it must not inside a control. */
export function TextView({ inert, ...place }: Place & { inert?: boolean }) {
  const explains = useExplainable(place);
  return <>{inlinesOf(place.text).map((part) => inlineOf(part, inert ? () => undefined : explains))}</>;
}
