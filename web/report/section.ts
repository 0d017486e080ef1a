// A report is a list of sections, and a section is plain data. The page, the terminal and the exports only render it.

import type { Chart } from "../charts/charts.ts";
import type { TermName } from "../engine/engine.ts";
import type { Change } from "../project/changes.ts";
import type { Option, OptionValue } from "../project/options.ts";

/** `p` is a P value; `df` is whole where it can be; `percent` shows a fraction of 1; `exact` keeps every digit. */
export type Precision = { decimals: number } | { digits: number } | "p" | "df" | "percent" | "exact";

export interface Figure {
  kind: "figure";
  /** Null when it does not exist; a table leaves its cell empty. */
  value: number | null;
  precision: Precision;
  /** The key of its explanation: "ss", "f", "sed", ... */
  explain?: string;
  /** What the explanation needs to know besides: the term, the stratum, ... */
  about?: Readonly<{ term?: TermName; stratum?: string; level?: string; pairs?: string }>;
  /** The rows of the table that it comes from, counted from 0. */
  rows?: readonly number[];
  /** For a total in the working: those of its rows that it takes off. */
  subtracted?: readonly number[];
}

/** A string is set as it is: a single letter in italics, all else upright. */
export type Formula =
  | string
  | Figure
  | readonly Formula[]
  | { kind: "fraction"; over: Formula; under: Formula }
  | { kind: "root"; of: Formula }
  | { kind: "script"; base: Formula; sub?: Formula; sup?: Formula };

export type Inline =
  | string
  | Figure
  /** A word of the field, with the key of its explanation. */
  | { kind: "term"; text: string; explain: string }
  /** One of the user's names: a column, a level, a term of the model. */
  | { kind: "name"; text: string }
  | { kind: "strong" | "emphasis" | "code"; text: string }
  /** The rest of a long series, which the page shows on demand. Each item starts with its separator. */
  | { kind: "more"; items: readonly string[] }
  | { kind: "math"; formula: Formula };

export type Text = Inline | readonly Text[];

export interface TableRow {
  cells: readonly Text[];
  /** A `heading` starts a group, and with one cell spans the table; a `part` is indented; `marked` stands out. */
  role?: "heading" | "part" | "error" | "total" | "marked";
  /** The rows of the data that it stands for. Pointing at it marks them. */
  rows?: readonly number[];
}

/** Columns of figures align on the decimal point, and the others to the left. */
export interface TableBlock {
  kind: "table";
  caption?: Text;
  headings: readonly Text[];
  /** Headings above the headings, each over `columns` of them, from the left. */
  spans?: readonly { heading: Text; columns: number }[];
  rows: readonly TableRow[];
  /** For explanations: a row of `runs` starts with its number in the data, and one of `measures` names its figure. */
  lists?: "runs" | "measures";
  notes?: readonly Text[];
}

export interface ChartBlock {
  kind: "chart";
  chart: Chart;
  title: string;
  /** What the chart shows, for those who cannot see it. */
  description: string;
  caption?: Text;
}

/** A button. The page alone shows it. */
export interface Action {
  label: string;
  change: Change;
  /** Where to go after the change. */
  step?: "plan" | "data" | "analysis" | "report";
}

/** A button that hands over a file: a page of HTML is printed, and anything else is saved. */
export interface FileAction {
  label: string;
  file: { name: string; type: "text/html" | "text/csv"; content: string };
}

/** A button that opens the sheet at these rows. */
export interface RowsAction {
  label: string;
  rows: readonly number[];
}

/** A control that changes a setting. The page alone shows it. */
export interface Control {
  option: Option;
  value: OptionValue | null;
}

export type Block =
  | TableBlock
  | ChartBlock
  | { kind: "paragraph"; text: Text; lead?: boolean }
  | { kind: "heading"; text: Text }
  | { kind: "list"; items: readonly Text[]; ordered?: boolean }
  | { kind: "formula"; formula: Formula }
  | { kind: "note"; level: "note" | "hint" | "warning"; text: Text; blocks?: readonly Block[] }
  /** Closed until asked for in the page; written out everywhere else. */
  | { kind: "fold"; summary: Text; blocks: readonly Block[] }
  /** Side by side where there is room. With `lights`, the totals of the second part light their data in the first. */
  | { kind: "beside"; parts: readonly (readonly Block[])[]; lights?: boolean }
  | { kind: "controls"; controls: readonly Control[] }
  | { kind: "actions"; actions: readonly (Action | FileAction | RowsAction)[] };

export interface Section {
  /** Stable, and unique in a report. */
  id: string;
  /** Empty for a section that needs no heading. */
  title: string;
  blocks: readonly Block[];
}
