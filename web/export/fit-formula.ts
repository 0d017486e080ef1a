// A formula on paper, where nothing scrolls: what is wider than the line is written so that it can be broken.

import { isList, plainText } from "../language/plain.ts";
import type { Formula } from "../language/text.ts";
import { emsOf, sum } from "./measure.ts";

/** In ems of a formula's type. LibreOffice sets formulas at 12 points, whatever the text around them. */
const ROOM = 35;
const SIGN = 1.3;
const SCRIPT = 0.75;

const isSign = (part: Formula | undefined) => typeof part === "string" && /^[=+−×/±]$/.test(part);

function widthOf(formula: Formula | undefined): number {
  if (formula === undefined) return 0;
  if (typeof formula === "string") return isSign(formula) ? SIGN : emsOf(formula);
  if (isList(formula)) return sum(formula.map(widthOf));
  switch (formula.kind) {
    case "fraction":
      return 0.4 + Math.max(widthOf(formula.over), widthOf(formula.under));
    case "root":
      return 1 + widthOf(formula.of);
    case "script":
      return widthOf(formula.base) + SCRIPT * Math.max(widthOf(formula.sub), widthOf(formula.sup));
    default:
      return emsOf(plainText(formula));
  }
}

const isBracketed = (parts: readonly Formula[]) =>
  parts[0] === "(" && parts.indexOf(")") === parts.length - 1 && parts.length > 1;

function grouped(formula: Formula): Formula[] {
  const isOne = isList(formula) ? isBracketed(formula) : typeof formula === "string" || formula.kind !== "fraction";
  return isOne ? pieces(formula) : ["(", ...pieces(formula), ")"];
}

function pieces(formula: Formula): Formula[] {
  if (typeof formula === "string" || widthOf(formula) <= ROOM - SIGN) return [formula];
  if (isList(formula)) return formula.flatMap(pieces);
  switch (formula.kind) {
    case "fraction":
      return [...grouped(formula.over), "/", ...grouped(formula.under)];
    case "root":
      return ["(", ...pieces(formula.of), { kind: "script", base: ")", sup: "1/2" }];
    case "script": {
      const base = grouped(formula.base);
      return [...base.slice(0, -1), { ...formula, base: base.at(-1) ?? "" }];
    }
    default:
      return [formula];
  }
}

/** The same formula as a row of pieces, none of them wider than the line. */
export const loosened = (formula: Formula): Formula => (widthOf(formula) <= ROOM ? formula : pieces(formula));

/** Lines that fit. Each after the first starts with a sign where it can, and with an equals sign for choice. */
export function formulaLines(formula: Formula): Formula[] {
  if (widthOf(formula) <= ROOM) return [formula];
  const lines: Formula[][] = [];
  let line: Formula[] = [];
  for (const piece of pieces(formula)) {
    line.push(piece);
    while (line.length > 1 && widthOf(line) > ROOM) {
      const places = [line.lastIndexOf("="), line.findLastIndex(isSign), line.length - 1];
      const cut = places.find((at) => at > 1) ?? 1;
      lines.push(line.slice(0, cut));
      line = line.slice(cut);
    }
  }
  return [...lines, line];
}
