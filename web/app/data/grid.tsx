import { useEffect, useLayoutEffect, useRef } from "preact/hooks";
import { locale } from "../../language/locale.ts";
import { shownHeading } from "../../project/headings.ts";
import { columnId } from "../../project/ids.ts";
import { isShareLink } from "../../project/link.ts";
import { asideFor, type Project, shownResponse } from "../../project/project.ts";
import { purposesIn } from "../../project/purposes.ts";
import { idOf } from "../../project/sheet.ts";
import { isTyping } from "../shell/intake.ts";
import { useWorkspace } from "../shell/workspace.ts";
import { copied, pasteInto, rowsIn } from "./clipboard.ts";
import { type CellRange, SheetGrid } from "./sheet-grid.ts";

interface GridProps {
  /** The grid is the whole of the step: it takes the focus, and every paste. */
  main?: boolean;
  /** The columns that hold results. */
  responses: readonly string[];
  onSelect?(range: CellRange): void;
}

/** For each response's place among the columns, the rows that are set aside for it. */
function asideIn(project: Project, responses: readonly string[]): Map<number, Set<number>> {
  const { sheet } = project;
  // Runs that were added to be made are kept out of the fit too, but a line through them would say not to make them.
  const purposeOf = purposesIn(sheet);
  return new Map(
    responses.map((response) => {
      const ids = asideFor(project, columnId(project, response));
      const rows = ids.size ? sheet.runs.flatMap((id, row) => (ids.has(id) && !purposeOf(row) ? [row] : [])) : [];
      return [sheet.columns.findIndex(({ name }) => name === response), new Set(rows)];
    }),
  );
}

export function Grid(props: GridProps) {
  const workspace = useWorkspace();
  const { project, picked, pickedColumn } = workspace;
  const { sheet } = project;
  const container = useRef<HTMLDivElement>(null);
  const grid = useRef<SheetGrid | null>(null);
  const ownPick = useRef<readonly number[] | null>(null);
  const now = useRef({ ...workspace, ...props });
  now.current = { ...workspace, ...props };

  useLayoutEffect(() => {
    const element = container.current;
    if (!element) return;
    let hasWritten = false;
    const write = (row: number, column: number, cells: string[][]) =>
      now.current.dispatch({ type: "cells", row, column, cells });
    const made = new SheetGrid(element, {
      write(row, column, cells) {
        hasWritten = true;
        write(row, column, cells);
      },
      type: (cell) => now.current.typing(cell && (() => write(cell.row, cell.column, [[cell.text]]))),
      // The cell goes back to what it was, as in a spreadsheet, and Undo brings the text again.
      discard({ row, column, text }) {
        const before = now.current.project;
        if (write(row, column, [[text]])) now.current.dispatch({ type: "replace", project: before });
      },
      select(range) {
        now.current.onSelect?.(range);
        if (!element.contains(document.activeElement)) return;
        ownPick.current = rowsIn(range, now.current.project.sheet);
        now.current.pick(ownPick.current);
      },
    });
    grid.current = made;

    const clipboard = (event: ClipboardEvent) => {
      const range = made.range();
      const inside = element.contains(document.activeElement);
      const text = event.clipboardData?.getData("text/plain") ?? "";
      const isRange =
        inside && event.type === "paste" && (/\t|[\r\n]./s.test(text.replace(/\r?\n$/, "")) || isShareLink(text));
      if (!range || (isTyping(event.target) && !isRange) || !(inside || (now.current.main && event.type === "paste")))
        return;
      event.preventDefault();
      if (event.type === "paste") {
        made.getEditorLock().cancelCurrentEdit();
        return void pasteInto(now.current, made, range, text);
      }
      event.clipboardData?.setData("text/plain", copied(range, now.current.project.sheet));
      if (event.type === "cut") made.fill(range, "");
    };
    const listening = new AbortController();
    for (const type of ["copy", "cut", "paste"] as const) document.addEventListener(type, clipboard, listening);
    // With no text selected, Safari's commands for these are off unless the page claims them.
    for (const type of ["beforecopy", "beforecut", "beforepaste"]) {
      const claim = (event: Event) =>
        element.contains(document.activeElement) && !isTyping(document.activeElement) && event.preventDefault();
      document.addEventListener(type, claim, listening);
    }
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
    const headings = sheet.columns.map(({ name }) => shownHeading(project.stages, name));
    grid.current?.show(sheet, headings, { picked: new Set(picked), aside: asideIn(project, props.responses) });
  }, [sheet, picked, project.analyses, project.excluded, JSON.stringify(props.responses), locale()]);

  // The cursor goes to the marked run's result, or starts where the next result goes.
  const putCursor = () => {
    const id = pickedColumn ? columnId(project, pickedColumn) : shownResponse(project);
    const column = Math.max(
      0,
      sheet.columns.findIndex((each) => idOf(each) === id),
    );
    const isBlank = sheet.columns.every(({ cells }) => !cells[0]);
    const row = picked[0] ?? Math.max(0, sheet.columns[column]?.cells.indexOf("") ?? 0);
    grid.current?.reveal(row);
    grid.current?.setActiveCell(row, isBlank ? 1 : column + 1);
    grid.current?.focus();
  };
  useLayoutEffect(() => void (props.main && putCursor()), []);

  useEffect(() => {
    if (picked === ownPick.current || picked[0] === undefined) return;
    grid.current?.reveal(picked[0]);
    if (props.main && pickedColumn) putCursor();
  }, [picked]);

  return <div class="grid" ref={container} />;
}
