// The means of two or three factors in rows and columns, with the means over each factor in the margins.

import type { MeansTable } from "../../engine/engine.ts";
import { plainText } from "../../language/plain.ts";
import { figure, listed, say, termLabel } from "../../language/say.ts";
import type { Precision, Text } from "../../language/text.ts";
import type { AnalysisContext } from "../analysis.ts";
import type { TableBlock, TableRow } from "../section.ts";
import { factorHeading, meansOf, meansPrecision } from "./means-blocks.ts";
import { unitsNote } from "./units.ts";

const MARGIN = say("Mean");

/** A level of each factor of the table, or null where the mean is over that factor. */
type Cell = readonly (string | null)[];

export const hasMargins = ({ factors }: MeansTable) => factors.length === 2 || factors.length === 3;

function errorsNote(tables: readonly MeansTable[], precision: Precision): Text[] {
  const each = tables.flatMap(({ term: name, factors, means }) => {
    const errors = means.flatMap(({ se }) => se ?? []);
    if (errors.length === 0) return [];
    const [least = "", most = ""] = [Math.min(...errors), Math.max(...errors)].map((se) => figure(se, precision, "se"));
    const size = plainText(least) === plainText(most) ? least : say("{least} to {most}", { least, most });
    return [
      factors.length ? say("{size} for {term}", { size, term: termLabel(name) }) : say("{size} overall", { size }),
    ];
  });
  return each.length ? [say("<se>SE of a mean</se>: {sizes}.", { sizes: listed(each) })] : [];
}

/** The last factor runs across. With three, there is a group of rows for each level of the first, and one over them. */
export async function marginsTable(context: AnalysisContext, table: MeansTable): Promise<TableBlock> {
  const { factors } = table;
  const tables = [table, ...(await Promise.all(table.margins.map((margin) => meansOf(context, margin))))];
  const precision = meansPrecision(table);
  const means = new Map(
    tables.flatMap(({ factors: own, means }) =>
      means.map(({ levels, mean }) => {
        const cell: Cell = factors.map((factor) => levels[own.indexOf(factor)] ?? null);
        return [JSON.stringify(cell), mean] as const;
      }),
    ),
  );
  const levelsOf = (factor = "") => {
    const alone = tables.find(({ factors: own }) => own.length === 1 && own[0] === factor);
    return [...(alone?.means.map(({ levels: [level = ""] }) => level) ?? []), null];
  };
  const [down = "", across = ""] = factors.slice(-2);
  const columns = levelsOf(across);
  const rowsAt = (group: Cell) =>
    levelsOf(down).flatMap((level): TableRow[] => {
      const keys = columns.map((column) => JSON.stringify([...group, level, column]));
      const cells = [level ?? MARGIN, ...keys.map((key) => figure(means.get(key), precision, "mean"))];
      // A level that is nested in another has no row in the other groups.
      return keys.some((key) => means.has(key)) ? [{ cells, ...(level === null && { role: "total" }) }] : [];
    });
  const outer = factorHeading(context, factors[0] ?? "");
  const groupOf = (level: string | null): TableRow[] => [
    { role: "heading", cells: [level === null ? say("Mean over {factor}", { factor: outer }) : [`${outer}: `, level]] },
    ...rowsAt([level]),
  ];
  return {
    kind: "table",
    spans: [
      { heading: "", columns: 1 },
      { heading: factorHeading(context, across), columns: columns.length - 1 },
      { heading: "", columns: 1 },
    ],
    headings: [factorHeading(context, down), ...columns.map((level) => level ?? MARGIN)],
    rows: factors.length === 2 ? rowsAt([]) : levelsOf(factors[0]).flatMap(groupOf),
    notes: [
      ...errorsNote(tables, precision),
      ...[unitsNote(context)].filter(Boolean),
      ...(tables.some(({ avoids_bounds }) => avoids_bounds)
        ? [say("Some margins are worked out around results at the end of the scale. Their own tables say how.")]
        : []),
    ],
  };
}
