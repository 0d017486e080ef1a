import type { ComponentChild } from "preact";
import { h } from "preact";
import { inlinesOf, plainFigure } from "../../report/plain.ts";
import type { Figure, Formula, Inline, Text } from "../../report/section.ts";

/** A figure with a true minus sign. */
export const typeset = (figure: Figure) => plainFigure(figure).replaceAll("-", "−");

export const FigureView = ({ figure }: { figure: Figure }) => (
  <span class="figure" data-explain={figure.explain}>
    {typeset(figure)}
  </span>
);

function mathOf(formula: Formula): ComponentChild {
  if (typeof formula === "string") {
    if (/^[−-]?[\d.]+$/.test(formula)) return h("mn", {}, formula.replace("-", "−"));
    if (/^[^\p{L}\p{N}\s]$/u.test(formula)) return h("mo", {}, formula.replace("-", "−"));
    return /\s/.test(formula) ? h("mtext", {}, formula.replaceAll(" ", "\u00a0")) : h("mi", {}, formula);
  }
  if (!("kind" in formula)) return h("mrow", {}, ...formula.map(mathOf));
  switch (formula.kind) {
    case "figure":
      return h("mn", {}, typeset(formula));
    case "fraction":
      return h("mfrac", {}, mathOf(formula.over), mathOf(formula.under));
    case "root":
      return h("msqrt", {}, mathOf(formula.of));
    case "script": {
      const { base, sub, sup } = formula;
      const scripts = [sub, sup].flatMap((script) => (script === undefined ? [] : [mathOf(script)]));
      const tag = ["mrow", sub === undefined ? "msup" : "msub", "msubsup"][scripts.length] ?? "mrow";
      return h(tag, {}, mathOf(base), ...scripts);
    }
  }
}

export const FormulaView = ({ formula, display }: { formula: Formula; display?: "block" }) =>
  h("math", { display }, mathOf(formula));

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
