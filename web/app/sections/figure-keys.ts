// The arrow keys move among the words and numbers that explain themselves. Enter or Down goes into a table.
const EXPLAINED = "[data-explain]";

// Not prose: selectors.
function inColumn(from: Element, step: number): Element | undefined {
  const cell = from.closest<HTMLTableCellElement>("td, th");
  const rows = [...(from.closest("table")?.rows ?? [])];
  const at = rows.findIndex((row) => row.contains(from));
  const further = step > 0 ? rows.slice(at + 1) : rows.slice(0, at).reverse();
  return further.map((row) => row.cells[cell?.cellIndex ?? 0]?.querySelector(EXPLAINED)).find(Boolean) ?? undefined;
}

function inOrder(from: Element, step: number): Element | undefined {
  const all = [...(from.closest(".section")?.querySelectorAll(EXPLAINED) ?? [])];
  return all[all.indexOf(from) + step];
}

function destination(from: Element, key: string): Element | null | undefined {
  if (from.matches(".scroller")) return key === "Enter" || key === "ArrowDown" ? from.querySelector(EXPLAINED) : null;
  if (!from.matches(EXPLAINED)) return null;
  if (key === "ArrowLeft" || key === "ArrowRight") return inOrder(from, key === "ArrowLeft" ? -1 : 1);
  return key === "ArrowUp" || key === "ArrowDown" ? inColumn(from, key === "ArrowUp" ? -1 : 1) : null;
}

export function moveAmongFigures(event: KeyboardEvent): void {
  if (!(event.target instanceof Element) || event.altKey || event.ctrlKey || event.metaKey || event.shiftKey) return;
  const next = destination(event.target, event.key);
  if (!(next instanceof HTMLElement || next instanceof MathMLElement)) return;
  event.preventDefault();
  next.focus();
}
