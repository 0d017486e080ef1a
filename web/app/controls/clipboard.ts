import { say } from "../../language/say.ts";

/** Safari from before 2025 copies only while something is selected. This selects a stand-in, and leaves the focus alone. */
function withSelection<Result>(act: () => Result): Result {
  const selection = getSelection();
  if (!selection?.isCollapsed) return act();
  const standIn = Object.assign(document.createElement("span"), { className: "unseen", textContent: "." });
  // Outside an open dialog nothing can be selected.
  (document.activeElement?.closest("dialog") ?? document.body).append(standIn);
  selection.selectAllChildren(standIn);
  try {
    return act();
  } finally {
    selection.removeAllRanges();
    standIn.remove();
  }
}

/** Puts text on the clipboard, in each of these media types. It must be called from a click. Unlike
 * `navigator.clipboard`, this way works on plain http too, and keeps the styles that tell a spreadsheet what is text. */
export function copy(forms: Record<string, string>): boolean {
  const fill = (event: ClipboardEvent) => {
    event.preventDefault();
    event.stopImmediatePropagation();
    for (const [type, text] of Object.entries(forms)) event.clipboardData?.setData(type, text);
  };
  addEventListener("copy", fill, true);
  const copied = withSelection(() => document.execCommand("copy"));
  removeEventListener("copy", fill, true);
  return copied;
}

export const NOT_COPIED = say("This browser does not let the page copy. Save a file instead.");
