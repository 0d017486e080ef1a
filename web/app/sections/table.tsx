import { useMemo, useState } from "preact/hooks";
import { tableCaption } from "../../export/captions.ts";
import { type FittedTable, fitTable } from "../../export/fit-table.ts";
import { breakingStyle, tableClass } from "../../export/html.ts";
import { inWords, plainText } from "../../language/plain.ts";
import type { Text } from "../../language/text.ts";
import type { TableBlock } from "../../report/section.ts";
import { fractionWidth, fractionWidths, loneFigure } from "../../report/typesetting.ts";
import { PHONE, useMedia } from "../controls/media.ts";
import { CopyTable } from "./copy-table.tsx";
import { useHost } from "./host.ts";
import { TextView } from "./inline.tsx";
import { withLettersBesideMeans } from "./letters-beside.ts";
import { usePrinting } from "./printing.ts";

/** A longer table starts with this many rows. */
const FIRST_ROWS = 60;

/** Room after a figure with fewer decimals than others in its column, so that the points line up. */
function paddingOf(cell: Text, widest: number | undefined) {
  const shown = loneFigure(cell);
  const own = shown ? fractionWidth(shown) : 0;
  const missing = shown && widest ? widest - own : 0;
  return missing ? `--pad:${own ? missing : missing - 0.5}ch;` : "";
}

/** `copied` is the table that its Copy button takes, if it has one. */
function Part({ table, copied }: { table: TableBlock & Partial<FittedTable>; copied?: TableBlock }) {
  const { pick } = useHost();
  const [opened, setOpened] = useState(false);
  const fractions = useMemo(() => fractionWidths(table), [table]);
  const { headings, spans, columns: fitted, notes = [] } = table;
  const caption = tableCaption(table);
  const rows = fitted || opened || table.rows.length <= FIRST_ROWS + 20 ? table.rows : table.rows.slice(0, FIRST_ROWS);
  const isNumber = (column: number) => fractions[column] !== undefined;
  const isAttached = (column: number) =>
    column < headings.length && isNumber(column - 1) && !isNumber(column) && !plainText(headings[column] ?? "");
  // Not prose: classes.
  const alignment = (column: number) => {
    if (isAttached(column + 1)) return "number before-attached";
    return isNumber(column) ? "number" : isAttached(column) ? "attached" : undefined;
  };

  const grouped = rows.some(({ role }) => role === "heading");

  return (
    <div class={tableClass(table)}>
      {/* biome-ignore lint/a11y/noNoninteractiveTabindex: a wide table must scroll by keyboard too. */}
      <div class="scroller" tabIndex={0}>
        <table class={grouped ? "grouped" : undefined}>
          {caption && (
            <caption>
              <TextView text={caption} table={table} />
            </caption>
          )}
          <thead>
            {spans && (
              <tr class="spans">
                {spans.map(({ heading, columns }) =>
                  plainText(heading) ? (
                    <th scope="colgroup" colSpan={columns}>
                      <TextView text={heading} table={table} />
                    </th>
                  ) : (
                    <td colSpan={columns} />
                  ),
                )}
              </tr>
            )}
            <tr>
              {headings.map((heading, column) =>
                plainText(heading) ? (
                  <th scope="col" class={alignment(column)} style={breakingStyle(fitted?.[column]) || undefined}>
                    <TextView text={heading} table={table} column={column} />
                  </th>
                ) : (
                  <td class={alignment(column)} />
                ),
              )}
            </tr>
          </thead>
          <tbody>
            {rows.map(({ cells, role, rows: runs }, i) => (
              <tr class={role} data-rows={runs?.join(" ")} onClick={runs && (() => pick(runs))}>
                {(role === "heading" ? cells : headings).map((_, column, { length }) => {
                  const cell = cells[column] ?? "";
                  const Cell = column === 0 && plainText(cell) ? "th" : "td";
                  return (
                    <Cell
                      scope={Cell === "th" ? "row" : undefined}
                      colSpan={length === 1 ? headings.length : undefined}
                      class={length === 1 ? undefined : alignment(column)}
                      style={paddingOf(cell, fractions[column]) + breakingStyle(fitted?.[column]) || undefined}
                    >
                      <TextView text={cell} table={table} row={rows[i]} column={column} />
                    </Cell>
                  );
                })}
              </tr>
            ))}
          </tbody>
        </table>
      </div>
      {rows.length < table.rows.length && (
        <button type="button" class="link" onClick={() => setOpened(true)}>
          {inWords("Show all {count, number} rows", { count: table.rows.length })}
        </button>
      )}
      {notes.map((line) => (
        <p class="footnote">
          <TextView text={line} />
        </p>
      ))}
      {copied && <CopyTable table={copied} />}
    </div>
  );
}

/** On paper nothing scrolls, so in a document and in print a wide table comes in parts. */
export function TableView({ table }: { table: TableBlock }) {
  const isPrinting = usePrinting();
  const isOnPaper = useHost().whole || isPrinting;
  const isNarrow = useMedia(PHONE);
  const parts = useMemo(
    () => (isOnPaper ? fitTable(table) : [isNarrow ? withLettersBesideMeans(table) : table]),
    [table, isOnPaper, isNarrow],
  );
  return (
    <>
      {parts.map((part, i) => (
        <Part key={i} table={part} copied={i === parts.length - 1 ? table : undefined} />
      ))}
    </>
  );
}
