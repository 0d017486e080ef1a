import { type PlotOptions, plot } from "@observablehq/plot";
import { locale } from "../language/locale.ts";
import { markedNumber } from "../language/numbers.ts";

function mark(node: Node): void {
  if (node.nodeType === node.TEXT_NODE) node.textContent = markedNumber(node.textContent ?? "");
  else for (const child of node.childNodes) mark(child);
}

/** A chart keeps its levels as they are stored, since it places them by their values. They take the user's decimal mark
 * here, once they are drawn. */
export function drawnChart(options: PlotOptions) {
  const chart = plot(options);
  if (locale().mark === "comma") mark(chart);
  return chart;
}
