// Two or three plain sentences on a word or a number of a report, from its key and from what stands around it.

import { typeset } from "../../language/numbers.ts";
import { briefText, figuresIn, inlinesOf, plainFormula, plainText } from "../../language/plain.ts";
import { termLabel } from "../../language/say.ts";
import type { Figure, Inline, Text } from "../../language/text.ts";
import type { TableBlock, TableRow } from "../section.ts";
import { breakable, loneFigure } from "../typesetting.ts";
import { diagnostics } from "./diagnostics.ts";
import { type Entries, type Facts, percent, type Seen, withArticle } from "./entry.ts";
import { estimates } from "./estimates.ts";
import { factorials } from "./factorials.ts";
import { plans } from "./plans.ts";
import { surfaces } from "./surfaces.ts";
import { tests } from "./tests.ts";
import { variances } from "./variances.ts";
import { working } from "./working.ts";

export const entries: Entries = {
  ...tests,
  ...estimates,
  ...variances,
  ...factorials,
  ...diagnostics,
  ...surfaces,
  ...plans,
  ...working,
};

export type Explainable = Figure | Extract<Inline, { kind: "term" }>;

/** Where it stands. In a table's heading there is a column and no row. */
export interface Place {
  /** The cell or the sentence. */
  text: Text;
  table?: TableBlock;
  row?: TableRow;
  column?: number;
}

export interface Explanation {
  title: string;
  sentences: string[];
}

/** A number with no key of its own takes that of its column's heading. */
function keyOf(part: Explainable, { table, column = -1 }: Place): string | undefined {
  if (part.explain !== undefined) return part.explain;
  const heading = inlinesOf(table?.headings[column] ?? "").find(
    (each) => typeof each === "object" && each.kind === "term",
  );
  return heading?.explain;
}

const LONGEST_SUBJECT = 30;

function subjectOf({ about = {} }: Figure, { table, row }: Place): string {
  if (about.term && about.level) return `${termLabel(about.term)} at ${about.level}`;
  const cells = row?.cells ?? [];
  const headings = table?.headings.map(plainText) ?? [];
  const first = plainText(cells[0] ?? "");
  if (table?.lists === "measures") return "";
  if (table?.lists === "runs") return row?.rows ? `row ${first}` : "";
  if (first && (row?.role === "error" || row?.role === "total")) return withArticle(first);
  // A level that is a bare number needs its factor's name, and a bare sign names nothing.
  const labels = cells
    .slice(0, Math.max(0, cells.findIndex(loneFigure)))
    .map((cell) => briefText(cell, 0))
    .filter((label) => !/^[-−+]$/.test(label))
    .flatMap((label, i) => (/^[-−\d.]+$/.test(label) && headings[i] ? `${headings[i]} ${label}` : label || []));
  const label = labels.join(", ").length > LONGEST_SUBJECT ? (labels[0] ?? "") : labels.join(", ");
  return label || (about.term ? termLabel(about.term) : "");
}

function seenAt(shown: Figure, place: Place, facts: Facts): Seen | undefined {
  if (shown.value === null) return undefined;
  const around = figuresIn(place.row?.cells ?? place.text);
  return {
    overview: facts.overview,
    confidence: facts.confidence,
    ...place,
    value: shown.value,
    shown: typeset(shown),
    about: shown.about ?? {},
    subject: subjectOf(shown, place),
    beside: (key) => around.filter(({ explain, value }) => explain === key && value !== null),
  };
}

/** A word is illustrated by a number: one in its row or sentence, or the most telling one in its column. */
function instanceOf(key: string, place: Place): [Figure, Place] | undefined {
  const { table, row, column, text } = place;
  const fits = (shown: Figure, at: Place) => shown.value !== null && keyOf(shown, at) === key;
  if (!table || row) {
    const own = figuresIn(row?.cells ?? text).find(({ explain, value }) => explain === key && value !== null);
    return own && [own, place];
  }
  for (const each of [...table.rows.filter(({ role }) => role === "marked"), ...table.rows]) {
    const cells = column === undefined ? each.cells : each.cells.slice(column, column + 1);
    const found = figuresIn(cells).find((shown) => fits(shown, place));
    if (found) return [found, { ...place, row: each }];
  }
  return undefined;
}

/** A number in an equation is explained by the equation in symbols: its first two sides. */
function inEquation({ shown }: Seen, part: Figure, { text }: Place): string | undefined {
  const [only, other] = inlinesOf(text);
  if (other !== undefined || typeof only !== "object" || only.kind !== "math") return undefined;
  const sides = breakable(only.formula).map((side) => plainFormula(side).replace(/ +/g, " ").trim());
  const rule = sides.slice(0, sides.length > 2 && (sides[1]?.length ?? 0) < 60 ? 2 : 1).join(" ");
  if (sides.length < 2) return undefined;
  return figuresIn(text).at(-1) === part ? `Here ${rule} comes to ${shown}.` : `Here ${shown} goes into ${rule}.`;
}

const quoted = ({ subject, shown }: Seen) => `${subject ? `For ${subject}` : "Here"} it is ${shown}.`;

function filled(sentence: string, { overview, confidence }: Facts): string {
  const words: Record<string, string> = {
    y: overview?.response || "the response",
    alpha: percent(1 - confidence),
    confidence: percent(confidence),
  };
  return sentence.replace(/\{(y|alpha|confidence)\}/g, (_, name: string) => words[name] ?? "");
}

export const hasExplanation = (part: Explainable, place: Place) =>
  (part.kind === "term" || part.value !== null) && Object.hasOwn(entries, keyOf(part, place) ?? "");

/** Undefined for a key that has no entry. */
export function explanationOf(part: Explainable, place: Place, facts: Facts): Explanation | undefined {
  const key = keyOf(part, place) ?? "";
  const entry = Object.hasOwn(entries, key) ? entries[key] : undefined;
  if (!entry) return undefined;
  const instance: [Figure, Place] | undefined = part.kind === "figure" ? [part, place] : instanceOf(key, place);
  const seen = instance && seenAt(...instance, facts);
  const here = seen
    ? (inEquation(seen, ...instance) ?? entry.here?.(seen) ?? quoted(seen))
    : entry.overall?.(facts, place);
  const rest = typeof here === "object" ? here : [...(here ? [here] : []), filled(entry.read, facts)];
  return { title: entry.title, sentences: [filled(entry.is, facts), ...rest] };
}
