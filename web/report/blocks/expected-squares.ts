// The table of expected mean squares, for a plan or for data.

import type { ExpectedSquare, ExpectedSquares, TermName } from "../../engine/engine.ts";
import { say, term, termLabel } from "../../language/say.ts";
import { precisionFor } from "../compose.ts";
import type { TableBlock } from "../section.ts";
import { RESIDUAL, UNITS } from "./anova-table.ts";
import { figures, figureTable, words } from "./figure-table.ts";

export const varianceLabel = (name: TermName) =>
  name.id === RESIDUAL ? say("Residual") : name.id === "field" ? say("field") : termLabel(name);

export const varianceRow = ({ term: name }: { term: TermName }) =>
  name.id === RESIDUAL ? ({ role: "error" } as const) : {};

export function expectedSquaresTable({ lines, variances }: ExpectedSquares): TableBlock {
  const expectation = ({ multipliers, fixed, term: name }: ExpectedSquare) => {
    const parts = variances.flatMap(({ term: source }, i) =>
      multipliers[i] ? [source.id === RESIDUAL ? "σ²" : `${multipliers[i]} σ²(${termLabel(source)})`] : [],
    );
    return [...parts.reverse(), ...(fixed ? [`Q(${termLabel(name)})`] : [])].join(" + ");
  };
  const source = ({ term: name, stratum }: ExpectedSquare) =>
    name.id === RESIDUAL && stratum.id !== UNITS ? termLabel(stratum) : varianceLabel(name);
  return figureTable(
    lines,
    [
      words(say("Source"), source),
      figures(say("df"), ({ df }) => df, "df", "df"),
      figures(say("Mean square"), ({ ms }) => ms, precisionFor([lines.at(-1)?.ms], 4), "ms"),
      words(term(say("Expected value"), "expected_ms"), expectation),
      figures(say("F"), ({ test }) => test?.f, { decimals: 2 }, "f"),
      figures(say("Error df"), ({ test }) => test?.error_df, "df", "error_df"),
      figures(say("P"), ({ test }) => test?.p, "p", "p"),
    ],
    {
      row: (line) => (line.stratum.id === UNITS ? varianceRow(line) : {}),
      caption: say("Expected mean squares"),
      notes: [
        say(
          "σ² is a variance, and Q is what a fixed term's own effects add. A line is tested against the mean square, or the combination of them, that lacks only its last part.",
        ),
      ],
    },
  );
}
