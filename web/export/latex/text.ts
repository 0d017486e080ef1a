// Text and formulas in LaTeX.
import { markedInProse, typeset } from "../../language/numbers.ts";
import { inlinesOf, isList, plainText } from "../../language/plain.ts";
import type { Formula, Inline, Text } from "../../language/text.ts";
import { loosened } from "../fit-formula.ts";
import { literal } from "./letters.ts";

/** Users' names are set as text. Brackets grow with what they hold. */
function mathLatex(formula: Formula): string {
  if (typeof formula === "string") {
    const written = literal(markedInProse(formula));
    if (/^−?[a-zA-Z+=()]?$/.test(formula)) return formula.replace("−", "-");
    return /^\$[^$]*\$$/.test(written) ? `${written.slice(1, -1)} ` : `\\textrm{${written}}`;
  }
  if (!("kind" in formula)) {
    const parts = formula.map(mathLatex);
    const isBracketed = parts[0] === "(" && parts.at(-1) === ")";
    return isBracketed ? `\\left(${parts.slice(1, -1).join("")}\\right)` : parts.join("");
  }
  if (formula.kind === "message") return mathLatex(plainText(formula));
  const within = (mark: string, part?: Formula) => (part === undefined ? "" : `${mark}{${mathLatex(part)}}`);
  if (formula.kind === "figure") return typeset(formula).replace(/[^\d.]+/g, (marks) => `{${mathLatex(marks)}}`);
  if (formula.kind === "fraction") return within("\\frac", formula.over) + within("", formula.under);
  if (formula.kind === "root") return within("\\sqrt", formula.of);
  return within("", formula.base) + within("_", formula.sub) + within("^", formula.sup);
}

/** LaTeX breaks a line at the signs between a formula's pieces, but never within brackets that grow. */
export function formulaLatex(formula: Formula): string {
  const pieces = loosened(formula);
  return pieces !== formula && isList(pieces) ? pieces.map(mathLatex).join("\\allowbreak ") : mathLatex(formula);
}

const COMMANDS: Record<string, string> = { strong: "textbf", emphasis: "emph", code: "texttt" };

function inlineLatex(part: Inline): string {
  if (typeof part === "string") return literal(part);
  if (part.kind === "math") return `$${formulaLatex(part.formula)}$`;
  const text = literal(part.kind === "figure" ? typeset(part) : plainText(part));
  return COMMANDS[part.kind] ? `\\${COMMANDS[part.kind]}{${text}}` : text;
}

export const textLatex = (text: Text) => inlinesOf(text).map(inlineLatex).join("");
