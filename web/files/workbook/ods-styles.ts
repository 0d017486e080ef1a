// What an OpenDocument spreadsheet says only through its styles: which sheets are hidden, and how times are shown.
import type { Attributes } from "./archive.ts";
import { timeFormat } from "./times.ts";

const FIELDS: Attributes = { "number:hours": "h", "number:minutes": "m", "number:seconds": "s" };

/** Give `open` each element that is outside the sheets. */
export function odsStyles() {
  const hidden = new Set<string | undefined>();
  const cellStyles = new Map<string | undefined, Attributes>();
  /** Each format of times, as Excel would write it. */
  const codes = new Map<string | undefined, string>();
  let style: string | undefined;
  return {
    open(name: string, attributes: Attributes): void {
      if (/^(style:style|number:\w+-style)$/.test(name)) style = attributes["style:name"];
      if (attributes["style:family"] === "table-cell") cellStyles.set(style, attributes);
      if (name === "style:table-properties" && attributes["table:display"] === "false") hidden.add(style);
      if (name === "number:time-style")
        codes.set(style, attributes["number:truncate-on-overflow"] === "false" ? "[m]" : "");
      if (FIELDS[name] && codes.has(style)) codes.set(style, `${codes.get(style)}${FIELDS[name]}`);
    },
    hides: (name?: string) => hidden.has(name),
    formatOf(name?: string) {
      const own = cellStyles.get(name);
      const inherited = cellStyles.get(own?.["style:parent-style-name"]);
      return timeFormat(codes.get(own?.["style:data-style-name"] ?? inherited?.["style:data-style-name"]) ?? "");
    },
  };
}
