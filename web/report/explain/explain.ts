// Two or three plain sentences on a word or a number of a report, from its key and from what stands around it.

import { typeset } from "../../language/numbers.ts";
import { briefText, figuresIn, inlinesOf, plainFormula, plainText } from "../../language/plain.ts";
import { commaList, say, termLabel } from "../../language/say.ts";
import type { Figure, Inline, Text } from "../../language/text.ts";
import { shownResults } from "../analysis.ts";
import { confidenceLevel, testLevel } from "../compose.ts";
import type { TableBlock, TableRow } from "../section.ts";
import { breakable, loneFigure } from "../typesetting.ts";
import { counts } from "./counts.ts";
import { curves } from "./curves.ts";
import { diagnostics } from "./diagnostics.ts";
import { type Entries, type Entry, type Facts, type General, type Seen, subjectIn } from "./entry.ts";
import { errors } from "./errors.ts";
import { estimates } from "./estimates.ts";
import { factorials } from "./factorials.ts";
import { gauges } from "./gauges.ts";
import { groups } from "./groups.ts";
import { plans } from "./plans.ts";
import { surfaces } from "./surfaces.ts";
import { tests } from "./tests.ts";
import { variances } from "./variances.ts";
import { working } from "./working.ts";

export const entries: Entries = {
  ...tests,
  ...estimates,
  ...groups,
  ...counts,
  ...variances,
  ...errors,
  ...curves,
  ...gauges,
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
  title: Text;
  sentences: Text[];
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

function subjectOf({ about = {} }: Figure, { table, row }: Place): Text {
  if (about.term && about.level) return say("{term} at {level}", { term: termLabel(about.term), level: about.level });
  const cells = row?.cells ?? [];
  const headings = table?.headings.map(plainText) ?? [];
  const first = plainText(cells[0] ?? "");
  if (table?.lists === "measures") return "";
  if (table?.lists === "runs") return row?.rows ? say("row {row}", { row: first }) : "";
  if (row?.role === "error") return say("the residual");
  if (first && row?.role === "total") return say("the line “{label}”", { label: first });
  // A level that is a bare number needs its factor's name, and a bare sign names nothing.
  const labels = cells.slice(0, Math.max(0, cells.findIndex(loneFigure))).flatMap((cell, i): Text[] => {
    const [level, factor] = [briefText(cell, 0), headings[i]];
    if (/^[-−+]?$/.test(level)) return [];
    return [/^[-−\d.]+$/.test(level) && factor ? say("{factor} {level}", { factor, level }) : level];
  });
  const label = commaList(plainText(commaList(labels)).length > LONGEST_SUBJECT ? labels.slice(0, 1) : labels);
  return label || termLabel(about.term);
}

function seenAt(shown: Figure, place: Place, facts: Facts): Seen | undefined {
  if (shown.value === null) return undefined;
  const around = figuresIn(place.row?.cells ?? place.text).filter(({ value }) => value !== null);
  return {
    overview: facts.overview,
    confidence: facts.confidence,
    ...place,
    value: shown.value,
    shown: typeset(shown),
    about: shown.about ?? {},
    subject: subjectOf(shown, place),
    around,
    place: around.findIndex(({ explain, value }) => explain === shown.explain && value === shown.value),
    beside: (key) => around.filter(({ explain }) => explain === key),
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
function inEquation({ shown }: Seen, part: Figure, { text }: Place): Text | undefined {
  const [only, other] = inlinesOf(text);
  if (other !== undefined || typeof only !== "object" || only.kind !== "math") return undefined;
  const sides = breakable(only.formula).map((side) => plainFormula(side).replace(/ +/g, " ").trim());
  const rule = sides.slice(0, sides.length > 2 && (sides[1]?.length ?? 0) < 60 ? 2 : 1).join(" ");
  if (sides.length < 2) return undefined;
  return figuresIn(text).at(-1) === part
    ? say("Here {rule} comes to {value}.", { rule, value: shown })
    : say("Here {value} goes into {rule}.", { value: shown, rule });
}

const quoted = (seen: Seen) =>
  say("{named, select, true {For {subject}} other {Here}} it is {value}.", { ...subjectIn(seen), value: seen.shown });

const filled = (sentence: General, { overview, confidence }: Facts): Text =>
  typeof sentence === "function"
    ? sentence({
        y: (overview && shownResults(overview)) || say("the response"),
        measured: overview?.measured || say("the response"),
        alpha: typeset(testLevel(confidence)),
        confidence: typeset(confidenceLevel(confidence)),
      })
    : sentence;

/** What an entry says when there is no number to speak of. */
export const generalSentences = ({ is, read }: Entry) => [is, read].map((each) => filled(each, { confidence: 0.95 }));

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
  const read = (seen && entry.readHere?.(seen)) ?? filled(entry.read, facts);
  return { title: entry.title, sentences: [filled(entry.is, facts), ...(here ? [here] : []), read] };
}
