// The field that opens in a cell of the grid.
import type { EditorArguments } from "slickgrid";

export type Row = { row: number };

export class CellEditor {
  private readonly input = Object.assign(document.createElement("input"), { type: "text", autocomplete: "off" });
  private before = "";
  /** Once the user has asked to edit in place, the arrow keys move the caret and not the cell. */
  keyCaptureList: number[] = [];

  constructor(private readonly args: EditorArguments) {
    this.input.setAttribute("aria-label", String(args.column.name));
    args.container.append(this.input);
  }
  init() {}
  destroy = () => this.input.remove();
  focus = () => this.input.focus();
  serializeValue = () => this.input.value;
  applyValue() {}
  isValueChanged = () => this.input.value !== this.before;
  validate = () => ({ valid: true, msg: null });
  loadValue(item: Row) {
    this.before = this.args.grid.getOptions().dataItemColumnValueExtractor?.(item, this.args.column) ?? "";
    this.input.value = this.before;
    this.input.focus();
    this.input.select();
  }
  editInPlace() {
    this.keyCaptureList = [35, 36, 37, 39];
    this.input.setSelectionRange(this.input.value.length, this.input.value.length);
  }
}
