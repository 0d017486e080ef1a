// Maps of a field, for a plan and for its harvest alike.

import type { FieldData } from "../../charts/field.ts";
import type { FieldMap, Table } from "../../engine/engine.ts";
import { say, sentences } from "../../language/say.ts";
import type { Text } from "../../language/text.ts";
import type { ChartBlock } from "../section.ts";

export const cellsOf = ({ columns }: Table, name: string) => columns.find((column) => column.name === name)?.cells;

/** A quick look that spares the engine a call: only a table with a column of rows can be located. */
export const mayBeLocated = ({ columns }: Table) =>
  columns.some(({ name }) => /^((field_)?row|fila|hilera|linha)$/i.test(name));

export interface Shading {
  title: Text;
  /** What the plots show, as a sentence. */
  key: Text;
  tinting: FieldData["tinting"];
  shows(row: number): string;
  tint(row: number): number | null;
  /** What else to say of a plot that is pointed at. */
  more?(row: number): string;
}

const OUTLINED = new Map(Object.entries({ rep: say("replicate"), cell: say("cell") }));

function outlinesKey({ outlines }: FieldMap): Text {
  const [outer, inner] = outlines.map(({ name }) => OUTLINED.get(name) ?? name.replaceAll("_", " "));
  if (!outer) return "";
  return inner
    ? say("Heavy lines enclose each {outer}, and light lines each {inner}.", { outer, inner })
    : say("Lines enclose each {outer}.", { outer });
}

/** A chart for each site. */
export function fieldMaps(map: FieldMap, table: Table, shading: Shading): ChartBlock[] {
  // In a split plot that was not laid out here, "plot" may be the whole plot.
  const numbers = cellsOf(table, "field_row") && cellsOf(table, "plot");
  const key = sentences(shading.key, outlinesKey(map));
  return map.panels.map(({ site, runs, places }, panel) => {
    const points = runs.map((row, i) => {
      const [plot, shows] = [numbers?.[row], shading.shows(row)];
      const place = plot ? say("Plot {plot}", { plot }) : say("Run {run}", { run: row + 1 });
      const label = [place, ...[shading.more?.(row), shows].flatMap((part) => (part ? `: ${part}` : []))];
      return {
        row,
        ...(plot && { plot }),
        y: (places.rows[i] ?? 0) + 1,
        x: (places.columns[i] ?? 0) + 1,
        shows,
        label,
      };
    });
    const data: FieldData = {
      x: map.numbered ? say("Column") : "",
      y: map.numbered ? say("Row") : "",
      points,
      tints: runs.map(shading.tint),
      tinting: shading.tinting,
      outlines: map.outlines.map(({ groups }) => runs.map((row) => groups[row] ?? 0)),
    };
    return {
      kind: "chart",
      chart: { type: "field", data },
      title: site ? say("{title}, site {site}", { title: shading.title, site }) : shading.title,
      description: sentences(
        say("A map of {plots, plural, one {# plot} other {# plots}}.", { plots: runs.length }),
        key,
      ),
      ...(panel === map.panels.length - 1 && { caption: key }),
    };
  });
}
