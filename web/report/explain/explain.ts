// Two or three plain sentences on a word or a number of a report, from its key and from what stands around it.
import { figure, termLabel } from "../compose.ts";
import { figuresIn, inlinesOf, loneFigure, plainText, typeset } from "../plain.ts";
import type { Figure, Inline, TableBlock, TableRow, Text } from "../section.ts";
import { diagnostics } from "./diagnostics.ts";
import type { Entries, Facts, Seen } from "./entry.ts";
import { estimates } from "./estimates.ts";
import { factorials } from "./factorials.ts";
import { plans } from "./plans.ts";
import { surfaces } from "./surfaces.ts";
import { tests } from "./tests.ts";
import { variances } from "./variances.ts";

export const entries: Entries = {
  ...tests,
  ...estimates,
  ...variances,
  ...factorials,
  ...diagnostics,
  ...surfaces,
  ...plans,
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
  const heading = inlinesOf(table?.headings[column] ?? "").find(
    (each) => typeof each === "object" && each.kind === "term",
  );
  return part.explain ?? heading?.explain;
}

function subjectOf({ about = {} }: Figure, { table, row }: Place): string {
  if (about.level) return `${termLabel(String(about.term))} at ${about.level}`;
  const cells = row?.cells ?? [];
  const labels = cells
    .slice(0, Math.max(0, cells.findIndex(loneFigure)))
    .map(plainText)
    .filter(Boolean);
  const [heading, first] = [plainText(table?.headings[0] ?? ""), plainText(cells[0] ?? "")];
  if (["Row", "Run"].includes(heading) && first) return `${heading.toLowerCase()} ${first}`;
  if (heading === "Statistic") return "";
  if (first === "Residual" || first === "Total") return `the ${first.toLowerCase()}`;
  return labels.join(", ") || (about.term ? termLabel(String(about.term)) : "");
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

function filled(sentence: string, { overview, confidence }: Facts): string {
  const percent = (share: number) => typeset(figure(share, "percent"));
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
    ? (entry.here?.(seen) ?? `${seen.subject ? `For ${seen.subject}` : "Here"} it is ${seen.shown}.`)
    : entry.overall?.(facts, place);
  const rest = typeof here === "object" ? here : [...(here ? [here] : []), filled(entry.read, facts)];
  return { title: entry.title, sentences: [filled(entry.is, facts), ...rest] };
}
