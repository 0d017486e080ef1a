// The engine's hand working as blocks of a section, and as JSON.
import type { Notation, WorkedLine, WorkedRoute, Working } from "../../engine/engine.ts";
import { plainFormula, plainText } from "../../language/plain.ts";
import { figure, name, rewordedLabel, say, strong } from "../../language/say.ts";
import type { Figure, Formula, Message, Text } from "../../language/text.ts";
import { fold, paragraph } from "../compose.ts";
import type { Block, TableBlock } from "../section.ts";

function figureOf({ text, value, decimals, added, subtracted }: Notation): Figure {
  // An effect is explained as high minus low, which is not its sign in Cameron's convention.
  const key = text === "effect" ? "step" : text;
  const precision = key === "p" ? key : { decimals };
  const rows = [...added, ...subtracted];
  if (rows.length === 0) return figure(value, precision, key || "step");
  return { ...figure(value, precision, key || (rows.length > 1 ? "total" : "response")), rows, subtracted };
}

const isMessage = (words: Text): words is Message => typeof words === "object" && "key" in words;

const isBracketed = ({ parts: [first] }: Notation) => first?.kind === "symbol" && first.text === "(";

/** Rows within a row are run together, so that a long line can be broken between any two terms. */
const inARow = (part: Notation): Notation[] =>
  part.kind === "row" && !isBracketed(part) ? part.parts.flatMap(inARow) : [part];

/** A step may be named for a line of the analysis that no column makes. */
const titleOf = (title: Text): Text =>
  isMessage(title) && typeof title.values.source === "string"
    ? { ...title, values: { ...title.values, source: rewordedLabel(title.values.source) } }
    : title;

/** The message, with its symbols, formulas and figures put in. */
function wordsOf({ words, parts }: Notation): Text {
  if (!isMessage(words)) return typeof words === "string" ? rewordedLabel(words) : words;
  const notation = parts.map(({ text, parts: value }) => [text, value.map(textOf)]);
  return { ...words, values: { ...words.values, ...Object.fromEntries(notation) } };
}

function formulaOf(part: Notation): Formula {
  if (part.kind === "words" || part.kind === "name") {
    const words = wordsOf(part);
    return isMessage(words) ? words : plainText(words);
  }
  if (part.kind === "number") return figureOf(part);
  if (part.kind === "row") return part.parts.flatMap(inARow).map(formulaOf);
  const [first = "", second = ""] = part.parts.map(formulaOf);
  if (part.kind === "fraction") return { kind: "fraction", over: first, under: second };
  if (part.kind === "root") return { kind: "root", of: first };
  if (part.kind === "power") return { kind: "script", base: first, sup: second };
  return part.kind === "index" ? { kind: "script", base: first, sub: second } : part.text;
}

const isProse = ({ kind, parts }: Notation): boolean =>
  kind === "words" || kind === "name" || (kind === "row" && (parts.length === 0 || parts.some(isProse)));

export function textOf(part: Notation): Text {
  if (part.kind === "number") return figureOf(part);
  if (!isProse(part)) return { kind: "math", formula: formulaOf(part) };
  if (part.kind === "row") return part.parts.map(textOf);
  return part.kind === "name" && typeof part.words === "string" ? name(rewordedLabel(part.words)) : wordsOf(part);
}

export function tableOf({ content, cells: [headings = [], ...rows], across, levels, footers }: WorkedLine): TableBlock {
  const caption = textOf(content);
  return {
    kind: "table",
    ...(plainText(caption) && { caption }),
    headings: headings.map(textOf),
    ...(levels > 0 && {
      spans: [
        { heading: "", columns: headings.length - levels },
        { heading: name(across), columns: levels },
      ].filter(({ columns }) => columns > 0),
    }),
    rows: rows.map((cells, i) => ({ cells: cells.map(textOf), ...(i >= rows.length - footers && { role: "total" }) })),
  };
}

function blockOf(line: WorkedLine): Block {
  if (line.kind === "table") return tableOf(line);
  return line.kind === "formula"
    ? { kind: "formula", formula: formulaOf(line.content) }
    : paragraph(textOf(line.content));
}

export const stepBlocks = ({ steps }: WorkedRoute): Block[] =>
  steps.flatMap(({ title, lines }, i) => [
    paragraph(strong(say("{number}. {title}", { number: i + 1, title: titleOf(title) }))),
    ...lines.map(blockOf),
  ]);

/** A route that only reaches the same table in another way is folded. */
export const routeBlocks = (routes: readonly WorkedRoute[]): Block[] =>
  routes.flatMap((route, i): Block[] =>
    routes.slice(0, i).some(({ complete }) => complete)
      ? [fold(say("Another way: {route}", { route: route.title }), stepBlocks(route))]
      : [{ kind: "heading", text: route.title }, ...stepBlocks(route)],
  );

const plainly = (part: Notation) => plainText(textOf(part));
const numberIn = (part: Notation | undefined) => (part?.kind === "number" ? part.value : null);

function lineAsJson({ kind, content, cells: [headings = [], ...rows] }: WorkedLine) {
  if (kind === "sentence") return { text: plainly(content) };
  if (kind === "formula") {
    return { text: plainFormula(formulaOf(content)).replace(/ +/g, " "), value: numberIn(content.parts.at(-1)) };
  }
  return {
    text: plainly(content),
    headings: headings.map(plainly),
    rows: rows.map((cells) => cells.map((cell) => numberIn(cell) ?? plainly(cell))),
  };
}

export const workingAsJson = ({ notes, routes }: Working) => ({
  notes: notes.map(plainly),
  routes: routes.map(({ id, title, steps }) => ({
    id,
    title: plainText(title),
    steps: steps.map((step) => ({ title: plainText(step.title), lines: step.lines.map(lineAsJson) })),
  })),
});
