// A report is a list of sections, and a section is plain data. The page, the terminal and the exports only render it.

import type { Chart } from "../charts/charts.ts";
import type { Formula, Text } from "../language/text.ts";
import type { Change } from "../project/changes.ts";
import type { Option, OptionValue } from "../project/options.ts";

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
  /** Its place among the numbered tables of a chapter. */
  number?: number;
  caption?: Text;
  headings: readonly Text[];
  /** Headings above the headings, each over `columns` of them, from the left. */
  spans?: readonly { heading: Text; columns: number }[];
  rows: readonly TableRow[];
  /** How many columns label a row, and are repeated where it is split. By default, those before the first figure. */
  labels?: number;
  /** For explanations: a row of `runs` starts with its number in the data, and one of `measures` names its figure. */
  lists?: "runs" | "measures";
  notes?: readonly Text[];
}

export interface ChartBlock {
  kind: "chart";
  chart: Chart;
  title: Text;
  /** What the chart shows, for those who cannot see it. */
  description: Text;
  caption?: Text;
  /** Its place among the numbered figures of a chapter. */
  number?: number;
  /** A figure to publish has this size in every file, in millimetres, and is saved with no title or margin. */
  printed?: { width: number; height: number };
}

/** A button. The page alone shows it. */
export interface Action {
  label: Text;
  change: Change;
  /** Where to go after the change. */
  step?: "plan" | "data" | "analysis" | "report";
}

/** A button that hands over a file: a page of HTML is printed, and anything else is saved. */
export interface FileAction {
  label: Text;
  file: { name: string; type: "text/html" | "text/csv"; content: string };
}

/** A button that saves the project's run sheet as a workbook. */
export interface WorkbookAction {
  label: Text;
  workbook: true;
}

/** A button that opens the sheet at these rows. */
export interface RowsAction {
  label: Text;
  rows: readonly number[];
}

/** A control that changes a setting. The page alone shows it. */
export interface Control {
  option: Option;
  value: OptionValue | null;
}

type Content =
  | TableBlock
  | ChartBlock
  | { kind: "paragraph"; text: Text; lead?: boolean }
  | { kind: "heading"; text: Text }
  | { kind: "list"; items: readonly Text[]; ordered?: boolean }
  | { kind: "formula"; formula: Formula }
  | { kind: "note"; level: "note" | "hint" | "warning"; text: Text; blocks?: readonly Block[] }
  /** Closed until asked for in the page; written out everywhere else. One that `warns` is a line of the page's first
   * screenful, and its summary is not written out, since its blocks begin by saying the same. */
  | { kind: "fold"; summary: Text; blocks: readonly Block[]; warns?: boolean }
  /** Side by side where there is room. With `lights`, the totals of the second part light their data in the first. */
  | { kind: "beside"; parts: readonly (readonly Block[])[]; lights?: boolean }
  | { kind: "controls"; controls: readonly Control[] }
  | { kind: "actions"; actions: readonly (Action | FileAction | WorkbookAction | RowsAction)[] };

export type Block = Content & {
  /** What takes its place in a report that is printed or saved. Empty for what belongs to the screen alone. */
  onPaper?: readonly Block[];
};

export interface Section {
  /** Stable, and unique in a report. */
  id: string;
  /** Empty for a section that needs no heading. */
  title: Text;
  blocks: readonly Block[];
}
