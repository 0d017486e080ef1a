// SlickGrid as a view of a sheet. It holds no data: it reads cells from the sheet and reports edits as changes.

import {
  type Column,
  type CustomDataView,
  type EditorConstructor,
  SlickCellSelectionModel,
  SlickGrid,
  SlickRange,
} from "slickgrid";
import { inWords } from "../../language/plain.ts";
import { emptySheet, idOf, type Sheet } from "../../project/sheet.ts";
import { looksNumeric, shownCell, storedCell } from "../../project/typed-numbers.ts";
import { supplyAriaProperties } from "./aria-properties.ts";
import { CellEditor, type Row } from "./cell-editor.ts";

supplyAriaProperties();

const ROW_HEIGHT = 30;

/** Rows and columns of the sheet, from 0, both ends included. */
export interface CellRange {
  top: number;
  left: number;
  bottom: number;
  right: number;
}

export interface TypedCell {
  row: number;
  column: number;
  text: string;
}

export interface GridEvents {
  /** At each key in a cell, and with null when its editor closes. */
  type(cell: TypedCell | null): void;
  /** The user has pressed Escape over this text. */
  discard(cell: TypedCell): void;
  write(row: number, column: number, cells: string[][]): void;
  select(range: CellRange): void;
}

export interface GridMarks {
  picked: ReadonlySet<number>;
  /** For each column that is a response, its rows that are set aside. */
  aside: ReadonlyMap<number, ReadonlySet<number>>;
}

const SPARE_ROWS = 3;
/** So many rows stay in sight above one that the user is brought to. */
const ROWS_ABOVE = 3;

/** A word such as "lost" among the results does not move them all to the left. */
function areMostlyNumbers(cells: readonly string[]): boolean {
  const filled = cells.slice(0, 50).filter(Boolean);
  return 2 * filled.filter(looksNumeric).length >= filled.length;
}

/** The grid's first column numbers the rows, and its last rows are blank, for typing new runs into. */
export class SheetGrid extends SlickGrid<Row> {
  private sheet = emptySheet;
  private shownHeadings = "";
  private typeScale = 1;
  private aside: GridMarks["aside"] = new Map();
  /** Where a run of Tabs began, to which Enter returns. */
  private tabbed: { row: number; from: number; to: number } | undefined;
  /** A Tab in the last column has just done the work of Enter. */
  private hasWrapped = false;
  /** The sheet as it was when the open editor was opened. Another tab may have changed it since. */
  private editedSheet = emptySheet;
  private readonly cellSelection = new SlickCellSelectionModel();

  constructor(
    container: HTMLElement,
    private readonly events: GridEvents,
  ) {
    super(container, [], [], {
      editable: true,
      autoEdit: false,
      enableColumnReorder: false,
      enableHtmlRendering: false,
      enableTextSelectionOnCells: false,
      rowHeight: ROW_HEIGHT,
    });
    this.setOptions({
      defaultFormatter: (row, cell, text) => ({ text, addClasses: this.aside.get(cell - 1)?.has(row) ? "aside" : "" }),
      dataItemColumnValueExtractor: ({ row }: Row, { field }: Column) =>
        field === "row" ? String(row + 1) : shownCell(this.sheet.columns[Number(field)]?.cells[row] ?? ""),
      editCommandHandler: (_item, _column, { row, cell, serializedValue }) => {
        const place = this.placeNow(row, cell - 1);
        events.write(place.row, place.column, [[storedCell(serializedValue)]]);
      },
    });
    this.setSelectionModel(this.cellSelection);
    this.cellSelection.onSelectedRangesChanged.subscribe(() => {
      const range = this.range();
      if (range) events.select(range);
    });
    this.onBeforeEditCell.subscribe(() => {
      this.editedSheet = this.sheet;
    });
    container.addEventListener("input", () => events.type(this.typedCell() ?? null));
    this.onBeforeCellEditorDestroy.subscribe(() => queueMicrotask(() => this.typedCell() || events.type(null)));
    this.onDblClick.subscribe(() => queueMicrotask(() => this.editor()?.editInPlace()));
    this.onClick.subscribe((event, { row, cell }) => {
      this.hasWrapped = false;
      if (event.getNativeEvent<MouseEvent>().shiftKey && this.getActiveCell() && !this.editor()) {
        event.stopImmediatePropagation();
        this.cellSelection.setSelectedRanges([new SlickRange(this.activeRow, this.activeCell, row, Math.max(1, cell))]);
        this.setFocus();
      } else if (cell === 0) this.selectRange({ top: row, bottom: row, left: 0, right: this.sheet.columns.length - 1 });
      // Not prose: a media query.
      // A touch screen has no double click, so a tap on the active cell edits it.
      else if (matchMedia("(pointer: coarse)").matches && row === this.activeRow && cell === this.activeCell)
        this.editActiveCell();
    });
    this.onHeaderClick.subscribe((_, { column: { field } }) => {
      const left = Number(field);
      if (field !== "row")
        this.selectRange({ top: 0, bottom: Math.max(0, this.sheet.runs.length - 1), left, right: left });
    });
    this.onRendered.subscribe(() => this.describeRows());
    this.onActiveCellChanged.subscribe(() => this.describeRows());
    this.makeOneTabStop();
  }

  /** SlickGrid makes a dozen of its parts focusable. Here the scrolling part alone is, and it is the grid. */
  private makeOneTabStop() {
    const body = this._viewportTopL;
    for (const part of this._container.querySelectorAll("[tabindex]")) part.removeAttribute("tabindex");
    this._container.removeAttribute("role");
    this._headerR.removeAttribute("role");
    this._headerL.id = `${this.uid}-headings`;
    this._headerL.setAttribute("aria-rowindex", "1");
    Object.assign(body, { tabIndex: 0, role: "grid", ariaMultiSelectable: "true" });
    body.setAttribute("aria-owns", this._headerL.id);
    body.addEventListener("keydown", (event) => event.target === body && this.handleKeyDown(event as never));
    body.addEventListener("focus", () => this.getActiveCell() ?? this.setActiveCell(this.getViewport().top, 1));
    body.addEventListener("focusout", ({ relatedTarget }) => {
      if (body.contains(relatedTarget as Node | null)) return;
      queueMicrotask(() => body.contains(document.activeElement) || this.getEditorLock().commitCurrentEdit());
    });
  }

  protected override setFocus() {
    this._viewportTopL.focus({ preventScroll: true });
  }

  /** SlickGrid would close an open editor here and drop its text, as when a warning appears and the grid resizes. */
  override updateRowCount() {
    if (!this.currentEditor) super.updateRowCount();
  }

  private describeRows() {
    for (const row of this._canvasTopL.querySelectorAll<HTMLElement>(".slick-row")) {
      row.setAttribute("aria-rowindex", String(Number(row.dataset.row) + 2));
    }
    const active = this.getActiveCellNode();
    if (active?.isConnected) {
      active.id = `${this.uid}-${this.activeRow}-${this.activeCell}`;
      this._viewportTopL.setAttribute("aria-activedescendant", active.id);
    } else this._viewportTopL.removeAttribute("aria-activedescendant");
  }

  private editor = () => this.getCellEditor() as unknown as CellEditor | null;

  /** Where the cell under the editor now is. If its run or its column has gone, it gets a new one. */
  private placeNow(row: number, column: number): { row: number; column: number } {
    const [{ runs, columns }, old] = [this.sheet, this.editedSheet];
    const [run, edited] = [old.runs[row], old.columns[column]];
    const at = run === undefined ? runs.length + row - old.runs.length : runs.indexOf(run);
    const place = columns.findIndex((each) => edited && idOf(each) === idOf(edited));
    return { row: at < 0 ? runs.length : at, column: place < 0 ? columns.length : place };
  }

  private typedCell(): TypedCell | undefined {
    const editor = this.editor();
    if (!editor?.isValueChanged()) return undefined;
    return { ...this.placeNow(this.activeRow, this.activeCell - 1), text: storedCell(editor.serializeValue()) };
  }

  /** The column in which the Tabs began that led to this cell; otherwise its own. */
  private homeCell(): number {
    const { tabbed, activeRow, activeCell } = this;
    return tabbed?.row === activeRow && tabbed.to === activeCell ? tabbed.from : activeCell;
  }

  /** A spreadsheet's keys, where they differ from SlickGrid's. */
  protected override handleKeyDown(event: KeyboardEvent & { originalEvent: Event }) {
    const { key, shiftKey, ctrlKey, metaKey, altKey } = event;
    const range = this.range();
    if (event.isComposing) return;
    const [home, typed] = [this.homeCell(), this.typedCell()];
    const wraps = key === "Tab" && !shiftKey && !!this.editor() && this.activeCell === this.sheet.columns.length;
    const isSpent = key === "Enter" && this.hasWrapped;
    this.hasWrapped = wraps;
    if (key === "Tab" && !shiftKey) this.tabbed = { row: this.activeRow, from: home, to: this.activeCell + 1 };
    if (isSpent) event.preventDefault();
    else if (key === "Enter" || wraps) {
      event.preventDefault();
      this.getEditorLock().commitCurrentEdit();
      if (!shiftKey && home !== this.activeCell) this.setActiveCell(this.activeRow, home);
      if (!(shiftKey ? this.navigateUp() : this.navigateDown())) this.setFocus();
    } else if (key === "Escape" && typed) {
      super.handleKeyDown(event);
      this.events.discard(typed);
    } else if (this.editor()) {
      if (key === "Tab" || !(shiftKey || ctrlKey || metaKey)) super.handleKeyDown(event);
    } else if (key === "Tab" && this.activeCell === (shiftKey ? 1 : this.sheet.columns.length)) {
      // At the edge, the browser takes the focus out of the grid.
    } else if (key === "F2") {
      this.editActiveCell();
      this.editor()?.editInPlace();
    } else if ((key === "Delete" || key === "Backspace") && range) {
      this.fill(range, "");
    } else if (key === "a" && (ctrlKey || metaKey)) {
      event.preventDefault();
      this.selectRange({ top: 0, left: 0, bottom: this.sheet.runs.length - 1, right: this.sheet.columns.length - 1 });
    } else if (key.length === 1 && !metaKey && (!ctrlKey || altKey)) {
      this.editActiveCell();
    } else super.handleKeyDown(event);
  }

  range(): CellRange | undefined {
    const last = this.cellSelection.getSelectedRanges().at(-1);
    return (
      last && { top: last.fromRow, bottom: last.toRow, left: Math.max(0, last.fromCell - 1), right: last.toCell - 1 }
    );
  }

  selectRange({ top, left, bottom, right }: CellRange) {
    this.setActiveCell(top, left + 1, false, false, true);
    this.cellSelection.setSelectedRanges([new SlickRange(top, left + 1, Math.max(top, bottom), right + 1)]);
    this.setFocus();
  }

  fill({ top, left, bottom, right }: CellRange, value: string) {
    const last = value === "" ? Math.min(bottom, this.sheet.runs.length - 1) : bottom;
    const cells = Array<string>(right - left + 1).fill(value);
    if (last >= top) this.events.write(top, left, Array<string[]>(last - top + 1).fill(cells));
  }

  /** `headings` has one for each of the sheet's columns. */
  show(sheet: Sheet, headings: readonly string[], { picked, aside }: GridMarks) {
    [this.sheet, this.aside] = [sheet, aside];
    const isAside = (row: number) => aside.size > 0 && [...aside.values()].every((rows) => rows.has(row));
    const numeric = sheet.columns.map(({ cells }) => areMostlyNumbers(cells));
    const shown = JSON.stringify([headings, numeric, String(sheet.runs.length).length]);
    if (shown !== this.shownHeadings) {
      this.shownHeadings = shown;
      this.showColumns(headings, numeric);
    }
    const rows: Pick<CustomDataView<Row>, "getLength" | "getItem" | "getItemMetadata"> = {
      getLength: () => sheet.runs.length + SPARE_ROWS,
      getItem: (row) => ({ row }),
      getItemMetadata: (row) => ({
        cssClasses: [picked.has(row) && "picked", isAside(row) && "aside", row >= sheet.runs.length && "spare"]
          .filter(Boolean)
          .join(" "),
      }),
    };
    this.data = rows as CustomDataView<Row>;
    this._viewportTopL.ariaLabel = inWords("Data");
    this._viewportTopL.ariaRowCount = String(rows.getLength() + 1);
    if (!this.editor()) this.invalidate();
  }

  /** Fills its container. The grid lays itself out in pixels, so it must be told when the page's type changes size. */
  refit() {
    const scale = Number.parseFloat(getComputedStyle(document.documentElement).fontSize) / 16;
    if (scale !== this.typeScale) {
      const wider = scale / this.typeScale;
      this.typeScale = scale;
      this.setOptions({ rowHeight: Math.round(ROW_HEIGHT * scale) });
      this.useColumns(this.getColumns().map((column) => ({ ...column, width: wider * (column.width ?? 0) })));
    }
    const { top, bottom } = this.getViewport();
    const active = this.getActiveCell();
    this.resizeCanvas();
    // A warning that appears below takes room from the sheet.
    if (active && active.row >= top && active.row < bottom) this.scrollRowIntoView(active.row);
  }

  /** Brings a row that is at the edge or out of sight near the top, so that those after it show too. */
  reveal(row: number) {
    const { top, bottom } = this.getViewport();
    if (row < top || row >= bottom - 1) this.scrollRowToTop(Math.max(0, row - ROWS_ABOVE));
  }

  /** The rows' numbers stay at the left, where they must not cover the cursor. */
  protected override internalScrollColumnIntoView(left: number, right: number) {
    super.internalScrollColumnIntoView(left - (this.columns[0]?.width ?? 0), right);
  }

  private useColumns(columns: Column<Row>[]) {
    const active = this.getActiveCell();
    this.setColumns(columns);
    // Not prose: CSS.
    this._container.style.setProperty("--row-number", `${columns[0]?.width}px`);

    for (const handle of this._headerL.querySelectorAll("[role=separator]")) handle.ariaHidden = "true";
    if (active) this.setActiveCell(active.row, Math.min(active.cell, columns.length - 1));
  }

  private showColumns(headings: readonly string[], numeric: readonly boolean[]) {
    const columns = this.sheet.columns.map(({ cells }, i): Column<Row> => {
      const name = headings[i] ?? "";
      const longest = Math.max(name.length, ...cells.slice(0, 200).map((cell) => cell.length));
      const kind = numeric[i] ? "number" : "";
      const editor = CellEditor as unknown as EditorConstructor;
      const width = this.typeScale * Math.min(280, Math.max(76, 8 * longest + 30));
      return { id: i, field: String(i) as "row", name, width, cssClass: kind, headerCssClass: kind, editor };
    });
    const width = this.typeScale * (26 + 8 * Math.max(3, String(this.sheet.runs.length).length));
    const numbers = {
      id: "row",
      field: "row",
      name: "#",
      width,
      cssClass: "row-number",
      headerCssClass: "row-number",
    } as const;
    this.useColumns([
      { ...numbers, focusable: false, selectable: false, resizable: false, alwaysRenderColumn: true },
      ...columns,
    ]);
  }
}
