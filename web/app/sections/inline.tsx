import type { ComponentChild } from "preact";
import { h } from "preact";
import { inlinesOf, type MathTree, mathTree, typeset } from "../../report/plain.ts";
import type { Figure, Formula, Inline, Text } from "../../report/section.ts";

export const FigureView = ({ figure }: { figure: Figure }) => (
  <span class="figure" data-explain={figure.explain}>
    {typeset(figure)}
  </span>
);

const mathOf = ({ tag, content }: MathTree): ComponentChild =>
  h(tag, {}, typeof content === "string" ? content : content.map(mathOf));

export const FormulaView = ({ formula, display }: { formula: Formula; display?: "block" }) =>
  h("math", { display }, mathOf(mathTree(formula)));

function inlineOf(part: Inline): ComponentChild {
  if (typeof part === "string") return part;
  switch (part.kind) {
    case "figure":
      return <FigureView figure={part} />;
    case "term":
      return (
        <span class="term" data-explain={part.explain}>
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
    case "math":
      return <FormulaView formula={part.formula} />;
  }
}

export const TextView = ({ text }: { text: Text }) => <>{inlinesOf(text).map(inlineOf)}</>;
