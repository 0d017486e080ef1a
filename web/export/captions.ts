// The words above a table and below a figure.

import { inlinesOf, plainText } from "../language/plain.ts";
import { figure, say, sentences } from "../language/say.ts";
import type { Figure, Inline, Text } from "../language/text.ts";
import type { ChartBlock, TableBlock } from "../report/section.ts";

const serials = new WeakSet<Figure>();

function serial(value: number): Figure {
  const made = figure(value, "exact");
  serials.add(made);
  return made;
}

/** Whether this is the number of a table or figure in its caption, for a format that can count them itself. */
export const isSerial = (part: Inline): part is Figure => typeof part === "object" && serials.has(part as Figure);

/** "Table 3. Mean yields", or for a later part of a split table "Table 3 (continued). Mean yields". */
export function tableCaption({ number, caption = "", continues }: TableBlock & { continues?: boolean }): Text {
  if (number !== undefined) {
    const label = continues
      ? say("Table {number} (continued).", { number: serial(number) })
      : say("Table {number}.", { number: serial(number) });
    return sentences(label, caption);
  }
  if (!continues) return caption;
  return inlinesOf(caption).some(plainText) ? say("{caption} (continued)", { caption }) : say("Continued");
}

/** What stands above a chart. A numbered figure has its title below it. */
export const chartHeading = ({ number, title }: ChartBlock): Text => (number === undefined ? title : "");

/** What stands below a chart: its caption, or for a numbered one "Figure 2. Title. Caption". */
export function chartLegend({ number, title, caption = "" }: ChartBlock): Text {
  if (number === undefined) return caption;
  const isClosed = /(^|\p{Sentence_Terminal})$/u.test(plainText(title));
  return sentences(
    say("Figure {number}.", { number: serial(number) }),
    isClosed ? title : say("{title}.", { title }),
    caption,
  );
}

/** What stands for a chart where there can be no picture. */
export const chartInWords = (block: ChartBlock): Text =>
  block.number === undefined
    ? say("<b>Chart:</b> {title}. {description}", { title: block.title, description: block.description })
    : sentences(chartLegend(block), block.description);
