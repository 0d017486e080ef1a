// Figures, formulas and text as strings, which every renderer starts from.
import type { Figure, Formula, Inline, TableBlock, Text } from "./section.ts";

const scientific = (value: number, digits: number) => value.toExponential(digits - 1).replace("e+", "e");

/** A half goes away from zero, as it does by hand, though in binary 12.825 is a shade less than that. */
function fixed(value: number, decimals: number): string {
  const units = Math.abs(value) * 10 ** decimals;
  const isHalf = units < 1e10 && Math.abs((units % 1) - 0.5) < 1e-9 + 1e-14 * units;
  return (isHalf ? (Math.sign(value) * Math.ceil(units)) / 10 ** decimals : value).toFixed(decimals);
}

function digitsOf(value: number, precision: Figure["precision"]): string {
  if (precision === "exact") return String(value);
  if (precision === "p") return value < 0.0001 ? "<\u00a00.0001" : fixed(value, 4);
  if (precision === "percent") return `${fixed(100 * value, 1).replace(/\.0$/, "")}%`;
  if (precision === "df") return fixed(value, 1).replace(/\.0$/, "");
  if (value === 0 && ("digits" in precision || precision.decimals > 8)) return "0";
  const magnitude = value === 0 ? 0 : Math.floor(Math.log10(Math.abs(value)));
  const decimals = "digits" in precision ? Math.max(0, precision.digits - 1 - magnitude) : precision.decimals;
  if (magnitude < 15 && (decimals <= 8 || (magnitude >= -4 && decimals <= 15))) return fixed(value, decimals);
  const digits = "digits" in precision ? precision.digits : magnitude >= 15 ? 6 : decimals + magnitude + 1;
  return digits < 1 ? "0" : scientific(value, Math.min(digits, 15));
}

/** With a hyphen for the minus sign, as spreadsheets and terminals want it. */
export function plainFigure({ value, precision }: Figure): string {
  if (value === null || Number.isNaN(value)) return "";
  if (!Number.isFinite(value)) return value > 0 ? "∞" : "-∞";
  return digitsOf(value, precision).replace(/^-(?=[0.]*%?$)/, "");
}

/** A figure with a true minus sign. */
export const typeset = (figure: Figure) => plainFigure(figure).replaceAll("-", "−");

const isList = <Item>(value: Item | readonly unknown[]): value is readonly unknown[] => Array.isArray(value);

export function plainFormula(formula: Formula): string {
  if (typeof formula === "string") return formula;
  if (isList(formula))
    return formula
      .map(plainFormula)
      .join(" ")
      .replace(/(?<=[([]) | (?=[)\],])|(?<=\b[A-Z]) (?=[A-Z]\b)/g, "");
  const grouped = (part: Formula) => plainFormula(part).replace(/^(?!\([^()]*\)$).*[ /].*$/, "($&)");
  switch (formula.kind) {
    case "figure":
      return plainFigure(formula);
    case "fraction":
      return `${grouped(formula.over)}/${grouped(formula.under)}`;
    case "root":
      return `sqrt(${plainFormula(formula.of)})`;
    case "script": {
      const mark = (sign: string, part?: Formula) => (part === undefined ? "" : sign + grouped(part));
      return grouped(formula.base) + mark("_", formula.sub) + mark("^", formula.sup);
    }
  }
}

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
    if (/^[−-]?[\d.]+$/.test(formula)) return { tag: "mn", content: formula.replace("-", "−") };
    if (/^[^\p{L}\p{N}\s]$/u.test(formula)) return { tag: "mo", content: formula.replace("-", "−") };
    if (/^−?[a-zA-Zα-ω]′?$/.test(formula)) return { tag: "mi", content: formula, isLetter: true };
    return { tag: /\s/.test(formula) ? "mtext" : "mi", content: formula.replaceAll(" ", "\u00a0") };
  }
  if (isList(formula)) return around("mrow", formula);
  switch (formula.kind) {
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

export const inlinesOf = (content: Text): Inline[] => (isList(content) ? content.flatMap(inlinesOf) : [content]);

export const plainText = (content: Text): string =>
  inlinesOf(content)
    .map((part) => {
      if (typeof part === "string") return part;
      if (part.kind === "figure") return plainFigure(part);
      if (part.kind === "more") return part.items.join("");
      return part.kind === "math" ? plainFormula(part.formula) : part.text;
    })
    .join("");

/** The text with no more of a long series than keeps it within this many characters, and then an ellipsis. */
export const briefText = (content: Text, room: number): string =>
  inlinesOf(content).reduce<string>((before, part) => {
    if (typeof part === "string" || part.kind !== "more") return before + plainText(part);
    let kept = before;
    for (const item of part.items) {
      if (kept.length + item.length > room) return `${kept} …`;
      kept += item;
    }
    return kept;
  }, "");

function figuresOf(formula: Formula | undefined): Figure[] {
  if (formula === undefined || typeof formula === "string") return [];
  if (isList(formula)) return formula.flatMap(figuresOf);
  if (formula.kind === "figure") return [formula];
  if (formula.kind === "fraction") return figuresOf([formula.over, formula.under]);
  return formula.kind === "root" ? figuresOf(formula.of) : [formula.base, formula.sub, formula.sup].flatMap(figuresOf);
}

/** Those in its formulas too. */
export const figuresIn = (content: Text): Figure[] =>
  inlinesOf(content).flatMap((part) => {
    if (typeof part === "string") return [];
    return part.kind === "figure" ? [part] : part.kind === "math" ? figuresOf(part.formula) : [];
  });

/** The figure in a cell that holds nothing else. */
export function loneFigure(cell: Text | undefined): Figure | undefined {
  const [first, second] = inlinesOf(cell ?? "").filter((part) => part !== "");
  return second === undefined && typeof first === "object" && first.kind === "figure" ? first : undefined;
}

/** How many characters of a figure stand from its decimal point on. */
export const fractionWidth = (shown: Figure) => /[.e%].*$/.exec(plainFigure(shown))?.[0].length ?? 0;

/** For each column: the widest fraction among its figures, or undefined for a column of words. */
export const fractionWidths = ({ headings, rows }: TableBlock) =>
  headings.map((_, column) =>
    rows.reduce<number | undefined>((widest, { cells }) => {
      const shown = loneFigure(cells[column]);
      return shown ? Math.max(widest ?? 0, fractionWidth(shown)) : widest;
    }, undefined),
  );
