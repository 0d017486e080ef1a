// On a phone a table scrolls sideways, and letters in its last column would be out of sight of their means.

import { inlinesOf } from "../../language/plain.ts";
import type { Text } from "../../language/text.ts";
import type { TableBlock } from "../../report/section.ts";

const isHeadingOf = (key: string) => (heading: Text) =>
  inlinesOf(heading).some((part) => typeof part === "object" && part.kind === "term" && part.explain === key);

/** Any other table is as it was. */
export function withLettersBesideMeans(table: TableBlock): TableBlock {
  const { headings, rows, spans } = table;
  const [means, letters] = [headings.findIndex(isHeadingOf("mean")), headings.findIndex(isHeadingOf("letters"))];
  if (means < 0 || letters <= means + 1) return table;
  const moved = (cells: readonly Text[]) =>
    cells.length > letters ? cells.toSpliced(letters, 1).toSpliced(means + 1, 0, cells[letters] ?? "") : cells;
  const spanOfColumn = (spans ?? []).flatMap(({ columns }, span) => Array<number>(columns).fill(span));
  const resized = spans?.map(({ heading, columns }, span) => ({
    heading,
    columns: columns + Number(span === spanOfColumn[means]) - Number(span === spanOfColumn[letters]),
  }));
  return {
    ...table,
    headings: moved(headings),
    spans: resized?.filter(({ columns }) => columns > 0),
    rows: rows.map((row) => ({ ...row, cells: moved(row.cells) })),
  };
}
