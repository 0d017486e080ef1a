// Not prose: its strings are Word's markup and the names of its styles.
// Paragraphs and formulas in Word.

import { escaped } from "../../files/markup.ts";
import { typeset } from "../../language/numbers.ts";
import { inlinesOf, plainFormula, plainText } from "../../language/plain.ts";
import type { Formula, Inline, Text } from "../../language/text.ts";
import { isSerial } from "../captions.ts";
import { formulaLines } from "../fit-formula.ts";

/** Where it `isCut` into lines, brackets are set as text: LibreOffice drops a line in which one has no partner. */
function mathXml(formula: Formula, isCut: boolean): string {
  const within = (part: Formula) => mathXml(part, isCut);
  const inside = (tag: string, part?: Formula) => `<m:${tag}>${part === undefined ? "" : within(part)}</m:${tag}>`;
  if (typeof formula !== "string" && !("kind" in formula)) return formula.map(within).join("");
  if (typeof formula === "string" || formula.kind === "figure" || formula.kind === "message") {
    const text = typeof formula !== "string" && formula.kind === "figure" ? typeset(formula) : plainFormula(formula);
    const isText = text.length > 1 || (isCut && /[()[\]]/.test(text));
    const upright = isText ? "<m:rPr><m:nor/></m:rPr>" : "";
    return `<m:r>${upright}<m:t xml:space="preserve">${escaped(text)}</m:t></m:r>`;
  }
  if (formula.kind === "fraction") return `<m:f>${inside("num", formula.over)}${inside("den", formula.under)}</m:f>`;
  if (formula.kind === "root") {
    return `<m:rad><m:radPr><m:degHide m:val="1"/></m:radPr><m:deg/>${inside("e", formula.of)}</m:rad>`;
  }
  const { base, sub, sup } = formula;
  const tag = sub === undefined ? "sSup" : sup === undefined ? "sSub" : "sSubSup";
  const scripts = (tag === "sSup" ? "" : inside("sub", sub)) + (tag === "sSub" ? "" : inside("sup", sup));
  return `<m:${tag}>${inside("e", base)}${scripts}</m:${tag}>`;
}

function runXml(part: Inline, isBold: boolean): string {
  if (typeof part !== "string" && part.kind === "math") {
    const lines = formulaLines(part.formula).map((line, i, { length }) => {
      // LibreOffice marks a line as faulty if it starts with a sign, so that gets an operand of no width.
      const xml = mathXml(i ? ["\u200b", line] : line, length > 1);
      return `<m:oMath>${xml}</m:oMath>`;
    });
    return lines.join("<w:r><w:br/></w:r>");
  }
  const kind = typeof part === "string" ? "" : part.kind;
  const text = typeof part !== "string" && part.kind === "figure" ? typeset(part) : plainText(part);
  const look = (isBold || kind === "strong" ? "<w:b/>" : "") + (kind === "emphasis" ? "<w:i/>" : "");
  return text && `<w:r><w:rPr>${look}</w:rPr><w:t xml:space="preserve">${escaped(text)}</w:t></w:r>`;
}

interface Setting {
  /** The paragraph's own, beside those of its style. */
  properties?: string;
  isBold?: boolean;
  /** The field that counts a caption's number, such as "SEQ Table", so that it renumbers in a longer document. */
  counter?: string;
}

export function paragraphXml(style: string, text: Text, { properties = "", isBold = false, counter }: Setting = {}) {
  const runs = inlinesOf(text).map((part) => {
    const run = runXml(part, isBold);
    return counter && isSerial(part) ? `<w:fldSimple w:instr=" ${counter} \\* ARABIC ">${run}</w:fldSimple>` : run;
  });
  return `<w:p><w:pPr><w:pStyle w:val="${style}"/>${properties}</w:pPr>${runs.join("")}</w:p>`;
}
