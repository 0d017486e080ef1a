import { figure, say } from "../../language/say.ts";
import type { Text } from "../../language/text.ts";
import type { ChartBlock, TableBlock } from "../../report/section.ts";

/** The fields of a chart's points that are worth a column, with their headings. */
const HEADINGS: Readonly<Record<string, Text>> = {
  row: say("Row"),
  plot: say("Plot"),
  shows: say("Shows"),
  factor: say("Factor"),
  panel: say("Panel"),
  level: say("Level"),
  series: say("Series"),
  term: say("Term"),
  corner: say("Corner"),
  x: "x",
  y: "y",
  mean: say("Mean"),
  fitted: say("Fitted"),
  difference: say("Difference"),
  lower: say("Lower limit"),
  upper: say("Upper limit"),
  letters: say("Letters"),
  effect: say("Effect"),
  quantile: say("Quantile"),
  model: say("In the model"),
};

/** The chart's points as a table, where it has any. */
export function numbersOf({ chart: { data } }: ChartBlock): TableBlock | undefined {
  const points: readonly Record<string, unknown>[] = "points" in data && Array.isArray(data.points) ? data.points : [];
  const labels = data as { x?: Text; y?: Text; by?: Text };
  const axes: Record<string, Text | undefined> = { level: labels.x, series: labels.by, x: labels.x, y: labels.y };
  const keys = Object.keys(points[0] ?? {}).filter((key) => key in HEADINGS);
  const cell = (key: string, value: unknown): Text => {
    if (key === "model") return value === "in" ? say("Yes") : say("No");
    if (typeof value !== "number") return (value ?? "") as Text;
    return key === "row" ? figure(value + 1, "exact", "row") : figure(value, { most: 5 });
  };
  if (keys.length === 0) return undefined;
  return {
    kind: "table",
    headings: keys.map((key) => axes[key] || (HEADINGS[key] ?? key)),
    rows: points.map((point) => ({
      cells: keys.map((key) => cell(key, point[key])),
      rows: typeof point.row === "number" ? [point.row] : undefined,
    })),
  };
}
