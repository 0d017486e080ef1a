// Not prose: its strings are R.
// What the script calls the columns and the terms. A name that is not a plain word never stands in its code.

import type { TermName } from "../../engine/engine.ts";
import type { AnalysisContext } from "../../report/analysis.ts";

/** R's own words, and the names that the script or its packages give a meaning. The script's other names have a dot. */
const RESERVED = new RegExp(
  `^(${[
    "if|else|repeat|while|function|for|in|next|break|TRUE|FALSE|NULL|Inf|NaN|NA|NA_\\w+|pi",
    "Error|Residuals|analysed|emmean|SE|df|contrast|original|column\\d+",
  ].join("|")})$`,
);

export function namesFor({ table, made }: AnalysisContext) {
  const all = [...table.columns, ...made].map(({ name }) => name);
  const column = (name: string) => {
    // A function of a column gets a column of its own, so that means are taken at its average.
    const own = made.find((each) => each.name === name);
    const word = own ? `${own.function}_${own.column}` : name;
    const isFree = !RESERVED.test(word) && !(own && all.includes(word));
    return isFree && /^[A-Za-z][A-Za-z0-9_]*$/.test(word) ? word : `column${all.indexOf(name) + 1}`;
  };
  const variables = ({ factors, powers }: TermName) =>
    factors.map((factor, i) => ((powers[i] ?? 1) > 1 ? `I(${column(factor)}^${powers[i]})` : column(factor)));
  return { column, variables };
}
