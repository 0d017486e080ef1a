import { say } from "../../language/say.ts";
/** Puts text on the clipboard, in each of these media types. It must be called from a click. Unlike
 * `navigator.clipboard`, this way works on plain http too, and keeps the styles that tell a spreadsheet what is text. */
export function copy(forms: Record<string, string>): boolean {
  const fill = (event: ClipboardEvent) => {
    event.preventDefault();
    event.stopImmediatePropagation();
    for (const [type, text] of Object.entries(forms)) event.clipboardData?.setData(type, text);
  };
  addEventListener("copy", fill, true);
  const copied = document.execCommand("copy");
  removeEventListener("copy", fill, true);
  return copied;
}

export const NOT_COPIED = say("This browser does not let the page copy. Save a file instead.");
