import type { GroupTests, Overview, PracticeEntry } from "../../engine/engine.ts";
import { inWords, plainText } from "../../language/plain.ts";
import type { Text } from "../../language/text.ts";
import { loneFigure } from "../typesetting.ts";
import { leadingTable } from "./anova-table.ts";

const COLUMNS = ["df", "error_df", "ss", "ms", "f", "p"] as const;

/** `key` is what the project keeps the entry under. */
export type Blank = Omit<PracticeEntry, "typed"> & { key: string; label: string; answer: number | null };

export type BlankTable = ReturnType<typeof blankTable>;

/** One line, for a t test. */
export function blankTTest(source: string, { factor, tests: [test] }: GroupTests): BlankTable {
  const columns = [
    ["estimate", factor ? inWords("Difference") : inWords("Mean"), test?.estimate],
    ["se", inWords("SE"), test?.se],
    ["t", "t", test?.statistic],
    ["t_df", inWords("df"), test?.df],
    ["t_p", inWords("P"), test?.p],
  ] as const;
  const blanks = columns.map(([column, heading, answer = null]) => ({
    ...{ stratum: "", term: "", column, key: `//${column}`, answer },
    label: inWords("{source}, {heading}", { source, heading }),
  }));
  return {
    headings: [inWords("Of"), ...columns.map(([, heading]) => heading)],
    rows: [{ source, role: undefined, blanks }],
  };
}

/** The table that the analysis would show, with a blank for each figure. An F with no P is only a guide, which hand
 * working leaves out. */
export function blankTable(overview: Overview) {
  const table = leadingTable(overview);
  const isEfficiency = (column: number) =>
    table.rows.some(({ cells }) => loneFigure(cells[column] ?? "")?.explain === "efficiency");
  const headings = table.headings.filter((_, column) => !isEfficiency(column)).map(plainText);
  let group = "";
  const rows = table.rows.map(({ cells, role }) => {
    const source = plainText(cells[0] ?? "");
    if (role === "heading") group = source;
    const isTested = cells.map(loneFigure).some((each) => each?.explain === "p" && each.value !== null);
    const blankOf = (cell: Text, i: number): Blank | undefined => {
      const { value, explain, about } = loneFigure(cell) ?? {};
      const column = COLUMNS.find((each) => each === explain);
      if (value == null || !column || !about?.term || (column === "f" && !isTested)) return undefined;
      const [stratum, term] = [about.stratum ?? "", about.term?.id ?? ""];
      const heading = headings[i + 1] ?? "";
      const label =
        role === "error" && group
          ? inWords("{source} ({group}), {heading}", { source, group, heading })
          : inWords("{source}, {heading}", { source, heading });
      return { stratum, term, column, key: [stratum, term, column].join("/"), label, answer: value };
    };
    return { source, role, blanks: cells.slice(1, headings.length).map(blankOf) };
  });
  return { headings, rows };
}
