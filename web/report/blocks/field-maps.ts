// Maps of a field, for a plan and for its harvest alike.
import type { FieldData } from "../../charts/field.ts";
import type { FieldMap, Table } from "../../engine/engine.ts";
import type { ChartBlock } from "../section.ts";

export const cellsOf = ({ columns }: Table, name: string) => columns.find((column) => column.name === name)?.cells;

/** A quick look that spares the engine a call: only a table with a column of rows can be located. */
export const mayBeLocated = ({ columns }: Table) => columns.some(({ name }) => /^(field_)?row$/i.test(name));

export interface Shading {
  title: string;
  /** What the plots show, as a sentence. */
  key: string;
  tinting: FieldData["tinting"];
  shows(row: number): string;
  tint(row: number): number | null;
  /** What else to say of a plot that is pointed at. */
  more?(row: number): string;
}

function outlinesKey({ outlines }: FieldMap): string {
  const [outer, inner] = outlines.map(({ name }) => name.replace(/^rep$/, "replicate").replaceAll("_", " "));
  if (inner) return ` Heavy lines enclose each ${outer}, and light lines each ${inner}.`;
  return outer ? ` Lines enclose each ${outer}.` : "";
}

/** A chart for each site. */
export function fieldMaps(map: FieldMap, table: Table, shading: Shading): ChartBlock[] {
  // In a split plot that was not laid out here, "plot" may be the whole plot.
  const numbers = cellsOf(table, "field_row") && cellsOf(table, "plot");
  const key = shading.key + outlinesKey(map);
  return map.panels.map(({ site, runs, places }, panel) => {
    const points = runs.map((row, i) => {
      const [plot, shows] = [numbers?.[row], shading.shows(row)];
      const label = [plot ? `Plot ${plot}` : `Run ${row + 1}`, shading.more?.(row), shows].filter(Boolean).join(": ");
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
      x: map.numbered ? "Column" : "",
      y: map.numbered ? "Row" : "",
      points,
      tints: runs.map(shading.tint),
      tinting: shading.tinting,
      outlines: map.outlines.map(({ groups }) => runs.map((row) => groups[row] ?? 0)),
    };
    return {
      kind: "chart",
      chart: { type: "field", data },
      title: site ? `${shading.title}, site ${site}` : shading.title,
      description: `A map of ${runs.length} plots. ${key}`,
      ...(panel === map.panels.length - 1 && { caption: key }),
    };
  });
}
