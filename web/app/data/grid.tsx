import Papa from "papaparse";
import { useEffect, useLayoutEffect, useRef } from "preact/hooks";
import { rowsAsCsv } from "../../files/csv.ts";
import { currentAnalysis, headingOf } from "../../project/project.ts";
import type { Sheet } from "../../project/sheet.ts";
import { purposesIn } from "../../report/blocks/surface.ts";
import { isTyping } from "../shell/intake.ts";
import { useWorkspace } from "../shell/workspace.ts";
import { type CellRange, SheetGrid } from "./sheet-grid.ts";

export const rowsIn = ({ top, bottom }: CellRange, sheet: Sheet) =>
  Array.from({ length: Math.max(0, Math.min(bottom + 1, sheet.runs.length) - top) }, (_, i) => top + i);

function copied(range: CellRange, sheet: Sheet): string {
  const columns = sheet.columns.slice(range.left, range.right + 1);
  const rows = rowsIn(range, sheet).map((row) => columns.map(({ cells }) => cells[row] ?? ""));
  const isWhole = rows.length === sheet.runs.length && rows.length > 1;
  return rowsAsCsv(isWhole ? [columns.map(({ name }) => name), ...rows] : rows, "\t");
}

/** The cells on the clipboard, less a first row that only repeats the names of the columns that they go into. */
function pasted(text: string, { left }: CellRange, sheet: Sheet, headings: readonly string[]): string[][] {
  const rows = Papa.parse<string[]>(text.replace(/\r?\n$/, ""), { delimiter: "\t" }).data;
  const isName = (cell: string, i: number) => [sheet.columns[left + i]?.name, headings[left + i]].includes(cell.trim());
  return rows.length > 1 && rows[0]?.every(isName) ? rows.slice(1) : rows;
}

interface GridProps {
  /** The grid is the whole of the step: it takes the focus, and every paste. */
  main?: boolean;
  onSelect?(range: CellRange): void;
}

export function Grid(props: GridProps) {
  const workspace = useWorkspace();
  const { project, picked } = workspace;
  const { sheet } = project;
  const headings = sheet.columns.map(({ name }) => headingOf(project.stages, name));
  const { excluded } = currentAnalysis(project);
  const container = useRef<HTMLDivElement>(null);
  const grid = useRef<SheetGrid | null>(null);
  const ownPick = useRef<readonly number[] | null>(null);
  const now = useRef({ ...workspace, ...props, sheet, headings });
  now.current = { ...workspace, ...props, sheet, headings };

  useLayoutEffect(() => {
    const element = container.current;
    if (!element) return;
    let hasWritten = false;
    const made = new SheetGrid(element, {
      write(row, column, cells) {
        hasWritten = true;
        return now.current.dispatch({ type: "cells", row, column, cells });
      },
      select(range) {
        now.current.onSelect?.(range);
        if (!element.contains(document.activeElement)) return;
        ownPick.current = rowsIn(range, now.current.sheet);
        now.current.pick(ownPick.current);
      },
    });
    grid.current = made;

    const clipboard = (event: ClipboardEvent) => {
      const range = made.range();
      const inside = element.contains(document.activeElement);
      if (!range || isTyping(event.target) || !(inside || (now.current.main && event.type === "paste"))) return;
      event.preventDefault();
      if (event.type !== "paste") {
        event.clipboardData?.setData("text/plain", copied(range, now.current.sheet));
        if (event.type === "cut") made.fill(range, "");
        return;
      }
      const cells = pasted(
        event.clipboardData?.getData("text/plain") ?? "",
        range,
        now.current.sheet,
        now.current.headings,
      );
      if (cells.length === 1 && cells[0]?.length === 1) made.fill(range, cells[0][0] ?? "");
      else now.current.dispatch({ type: "cells", row: range.top, column: range.left, cells });
    };
    const listening = new AbortController();
    for (const type of ["copy", "cut", "paste"] as const) document.addEventListener(type, clipboard, listening);
    const resizing = new ResizeObserver(() => requestAnimationFrame(() => listening.signal.aborted || made.refit()));
    resizing.observe(element);
    return () => {
      listening.abort();
      resizing.disconnect();
      made.getEditorLock().commitCurrentEdit();
      made.destroy();
      // The row where typing left the cursor is not one that the user has marked.
      if (hasWritten && now.current.picked.length === 1) now.current.pick([]);
    };
  }, []);

  useLayoutEffect(() => {
    const ids = new Set(excluded);
    // Runs that were added to be made are kept out of the fit too, but a line through them would say not to make them.
    const purposeOf = purposesIn(sheet);
    const aside = new Set(
      ids.size ? sheet.runs.flatMap((id, row) => (ids.has(id) && !purposeOf(row) ? [row] : [])) : [],
    );
    grid.current?.show(sheet, headings, { picked: new Set(picked), aside });
  }, [sheet, picked, excluded]);

  useEffect(() => {
    if (picked !== ownPick.current && picked[0] !== undefined) grid.current?.scrollRowIntoView(picked[0]);
  }, [picked]);

  // The cursor starts at the marked run, or where the next result goes.
  useLayoutEffect(() => {
    if (!props.main) return;
    const column = Math.max(
      0,
      sheet.columns.findIndex(({ name }) => name === project.response),
    );
    grid.current?.setActiveCell(picked[0] ?? Math.max(0, sheet.columns[column]?.cells.indexOf("") ?? 0), column + 1);
    grid.current?.focus();
  }, []);

  return <div class="grid" ref={container} />;
}
