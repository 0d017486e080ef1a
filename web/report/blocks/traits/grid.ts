// A table with a line for each source or level and a column for each trait, which is turned when the traits are many.

import { figure, say } from "../../../language/say.ts";
import type { Text } from "../../../language/text.ts";
import type { TableBlock, TableRow } from "../../section.ts";

const MOST_ACROSS = 8;

/** A figure, and the letters or stars beside it. */
export type Entry = readonly [figure: Text, mark?: Text];

export interface GridLine {
  label: Text;
  /** Lines that follow each other with the same group stand under it. */
  group?: Text;
  df?: number;
  role?: TableRow["role"];
  /** One for each trait. */
  entries: readonly Entry[];
}

const startsGroup = (lines: readonly GridLine[], at: number) => at === 0 || lines[at]?.group !== lines[at - 1]?.group;
const cellsOf = ([shown, mark = ""]: Entry, isMarked: boolean) => (isMarked ? [shown, mark] : [shown]);

function traitsAcross(corner: Text, traits: readonly Text[], lines: readonly GridLine[]): TableBlock {
  const areMarked = traits.map((_, i) => lines.some(({ entries }) => entries[i]?.[1]));
  const hasDf = lines.some(({ df }) => df !== undefined);
  return {
    kind: "table",
    headings: [
      corner,
      ...(hasDf ? [say("df")] : []),
      ...traits.flatMap((trait, i) => cellsOf([trait], !!areMarked[i])),
    ],
    rows: lines.flatMap(({ label, group, df, role, entries }, at): TableRow[] => [
      ...(group && startsGroup(lines, at) ? [{ role: "heading", cells: [group] } as const] : []),
      {
        role,
        cells: [
          label,
          ...(hasDf ? [figure(df, "df", "df")] : []),
          ...entries.flatMap((entry, i) => cellsOf(entry, !!areMarked[i])),
        ],
      },
    ]),
  };
}

function traitsDown(traits: readonly Text[], lines: readonly GridLine[]): TableBlock {
  const areMarked = lines.map(({ entries }) => entries.some(([, mark]) => mark));
  const spans = [{ heading: "" as Text, columns: 1 }];
  for (const [at, { group = "" }] of lines.entries()) {
    const last = startsGroup(lines, at) ? undefined : spans.pop();
    spans.push({ heading: group, columns: (last?.columns ?? 0) + (areMarked[at] ? 2 : 1) });
  }
  const headingOf = ({ label, df }: GridLine) => (df === undefined ? label : say("{label} ({df} df)", { label, df }));
  return {
    kind: "table",
    ...(spans.some(({ heading }) => heading) && { spans }),
    headings: [say("Response"), ...lines.flatMap((line, at) => cellsOf([headingOf(line)], !!areMarked[at]))],
    rows: traits.map((trait, i) => ({
      cells: [trait, ...lines.flatMap(({ entries }, at) => cellsOf(entries[i] ?? [""], !!areMarked[at]))],
    })),
  };
}

export const traitGrid = (corner: Text, traits: readonly Text[], lines: readonly GridLine[]) =>
  traits.length > Math.max(MOST_ACROSS, lines.length) ? traitsDown(traits, lines) : traitsAcross(corner, traits, lines);
