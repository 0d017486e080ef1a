import type { Overview, PracticeEntry } from "../../engine/engine.ts";
import { inWords, plainText } from "../../language/plain.ts";
import type { Text } from "../../language/text.ts";
import { loneFigure } from "../typesetting.ts";
import { leadingTable } from "./anova-table.ts";

const COLUMNS = ["df", "error_df", "ss", "ms", "f", "p"] as const;

/** `key` is what the project keeps the entry under. */
export type Blank = Omit<PracticeEntry, "typed"> & { key: string; label: string };

export type BlankTable = ReturnType<typeof blankTable>;

/** One line, for a t test. */
export function blankTTest(source: string, isOfMean: boolean): BlankTable {
  const columns = [
    ["estimate", isOfMean ? inWords("Mean") : inWords("Difference")],
    ["se", inWords("SE")],
    ["t", "t"],
    ["t_df", inWords("df")],
    ["t_p", inWords("P")],
  ] as const;
  const blanks = columns.map(([column, heading]) => ({
    ...{ stratum: "", term: "", column, key: `//${column}` },
    label: inWords("{source}, {heading}", { source, heading }),
  }));
  return {
    headings: [inWords("Of"), ...columns.map(([, heading]) => heading)],
    rows: [{ source, role: undefined, blanks }],
  };
}

/** The table that the analysis would show, with a blank for each figure. */
export function blankTable(overview: Overview) {
  const table = leadingTable(overview);
  const isEfficiency = (column: number) =>
    table.rows.some(({ cells }) => loneFigure(cells[column] ?? "")?.explain === "efficiency");
  const headings = table.headings.filter((_, column) => !isEfficiency(column)).map(plainText);
  let group = "";
  const rows = table.rows.map(({ cells, role }) => {
    const source = plainText(cells[0] ?? "");
    if (role === "heading") group = source;
    const blankOf = (cell: Text, i: number): Blank | undefined => {
      const { value, explain, about } = loneFigure(cell) ?? {};
      const column = COLUMNS.find((each) => each === explain);
      if (value == null || !column || !about?.term) return undefined;
      const [stratum, term] = [about.stratum ?? "", about.term?.id ?? ""];
      const heading = headings[i + 1] ?? "";
      const label =
        role === "error" && group
          ? inWords("{source} ({group}), {heading}", { source, group, heading })
          : inWords("{source}, {heading}", { source, heading });
      return { stratum, term, column, key: [stratum, term, column].join("/"), label };
    };
    return { source, role, blanks: cells.slice(1, headings.length).map(blankOf) };
  });
  return { headings, rows };
}
