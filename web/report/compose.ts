// Short ways to write the parts of a section.

import type { TermName } from "../engine/engine.ts";
import { figure } from "../language/say.ts";
import type { Precision, Text } from "../language/text.ts";
import type { Block } from "./section.ts";

/** The last column of a block term, which names its units: whole_plot of block:whole_plot. */
export const innermost = ({ factors }: TermName) => factors.at(-1) ?? "";

export const paragraph = (content: Text): Block => ({ kind: "paragraph", text: content });
export const note = (content: Text): Block => ({ kind: "note", level: "note", text: content });
export const warning = (content: Text): Block => ({ kind: "note", level: "warning", text: content });
export const fold = (summary: Text, blocks: readonly Block[]): Block => ({ kind: "fold", summary, blocks });

/** Left out of a report that is printed or saved. */
export const screenOnly = (block: Block): Block => ({ ...block, onPaper: [] });

/** The decimals that show the smallest of these sizes to `digits` significant digits. With standard errors and two
 * digits, it is the precision that the estimates warrant. */
export function precisionFor(sizes: readonly (number | null | undefined)[], digits = 2): Precision {
  const smallest = sizes.reduce<number>((least, size) => (size ? Math.min(least, Math.abs(size)) : least), Infinity);
  if (smallest === Infinity) return { digits: 5 };
  return { decimals: Math.max(0, digits - 1 - Math.floor(Math.log10(smallest))) };
}

/** 95%, and the 5% that goes with it. Neither is rounded, or 99.99% would be 100%. */
export const confidenceLevel = (confidence: number) => figure(confidence, "stated_percent", "confidence");
export const testLevel = (confidence: number) => figure(1 - confidence, "stated_percent", "level");
