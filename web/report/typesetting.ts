// How formulas and columns of figures are set, whatever renders them.
import { markedInProse, plainFigure, typeset } from "../language/numbers.ts";
import { inlinesOf, isList, plainText } from "../language/plain.ts";
import type { Figure, Formula, Text } from "../language/text.ts";
import type { TableBlock } from "./section.ts";

/** An element of MathML. */
export interface MathTree {
  tag: string;
  content: string | MathTree[];
  /** The figure that it shows. */
  figure?: Figure;
  /** A single letter, which is set in italics. */
  isLetter?: boolean;
}

export function mathTree(formula: Formula): MathTree {
  const around = (tag: string, parts: readonly Formula[]) => ({ tag, content: parts.map(mathTree) });
  if (typeof formula === "string") {
    if (/^[−-]?([\d.]+|\d+,\d+)$/.test(formula))
      return { tag: "mn", content: markedInProse(formula).replace("-", "−") };
    if (/^[^\p{L}\p{N}\s]$/u.test(formula)) return { tag: "mo", content: formula.replace("-", "−") };
    if (/^−?[a-zA-Zα-ω]′?$/.test(formula)) return { tag: "mi", content: formula, isLetter: true };
    return { tag: /\s/.test(formula) ? "mtext" : "mi", content: markedInProse(formula).replaceAll(" ", "\u00a0") };
  }
  if (isList(formula)) return around("mrow", formula);
  switch (formula.kind) {
    case "message":
      return mathTree(plainText(formula));
    case "figure":
      return { tag: "mn", content: typeset(formula), figure: formula };
    case "fraction":
      return around("mfrac", [formula.over, formula.under]);
    case "root":
      return around("msqrt", [formula.of]);
    case "script": {
      const { base, sub, sup } = formula;
      const scripts = [sub, sup].filter((script) => script !== undefined);
      return around(["mrow", sub === undefined ? "msup" : "msub", "msubsup"][scripts.length] ?? "mrow", [
        base,
        ...scripts,
      ]);
    }
  }
}

/** Cuts before each of these signs, keeping an empty operand in front so that the sign is still spaced as an operator. */
function cutBefore(signs: string, parts: readonly Formula[]): Formula[][] {
  const pieces: Formula[][] = [[]];
  for (const [i, part] of parts.entries()) {
    if (i > 0 && typeof part === "string" && part && signs.includes(part)) pieces.push([""]);
    pieces.at(-1)?.push(part);
  }
  return pieces;
}

/** MathML does not break lines, so a long formula is set in pieces: the sides of its equals signs, and their terms. */
export const breakable = (formula: Formula): Formula[][] =>
  cutBefore("=", isList(formula) ? formula : [formula]).map((side) => cutBefore("+−", side));

/** The figure in a cell that holds nothing else. */
export function loneFigure(cell: Text | undefined): Figure | undefined {
  const [first, second] = inlinesOf(cell ?? "").filter((part) => part !== "");
  return second === undefined && typeof first === "object" && first.kind === "figure" ? first : undefined;
}

/** How many characters of a figure stand from its decimal point on. */
export const fractionWidth = (shown: Figure) => /[.,e%].*$/.exec(plainFigure(shown))?.[0].length ?? 0;

/** For each column: the widest fraction among its figures, or undefined for a column of words. */
export const fractionWidths = ({ headings, rows }: TableBlock) =>
  headings.map((_, column) =>
    rows.reduce<number | undefined>((widest, { cells }) => {
      const shown = loneFigure(cells[column]);
      return shown ? Math.max(widest ?? 0, fractionWidth(shown)) : widest;
    }, undefined),
  );
