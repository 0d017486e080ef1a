// What a design mixes up, for a plan and for data alike.

import type { Aliasing, AliasRow, AliasTerm, TermName } from "../../engine/engine.ts";
import { factorLabels, figure, series, term } from "../../language/say.ts";
import type { Text } from "../../language/text.ts";
import { counted, fold, innermost, note, paragraph, text } from "../compose.ts";
import type { Block, TableBlock } from "../section.ts";

const ROWS_SHOWN = 20;
const NUMERALS = ["", "I", "II", "III", "IV", "V", "VI", "VII", "VIII", "IX", "X", "XI", "XII", "XIII"];

export const resolutionLabel = (resolution: number) => NUMERALS[resolution] ?? String(resolution);

export type Labeller = (word: TermName) => string;

/** Names terms as AB when every factor is one letter, and otherwise as heat × time. It shows no sign. */
export function wordLabeller(factors: readonly string[]): Labeller {
  const letters = factors.every((factor) => factor.length === 1);
  return (word) => factorLabels(word).join(letters && !word.id.includes(" ") ? "" : " × ");
}

/** A + BC − DE, from a term and its signed aliases. */
export const stringLabel = (label: Labeller, first: TermName, aliases: readonly TermName[]): Text => [
  label(first),
  series(aliases.map((alias) => ` ${alias.negative ? "−" : "+"} ${label(alias)}`)),
];

/** The engine lists the shortest words of a string, and with many factors leaves out the longer ones. */
export const stringNotes = (effects: readonly { aliases: readonly TermName[] }[]) =>
  effects.some(({ aliases }) => aliases.length > 7)
    ? ["Of a long alias string, only the shortest words are listed."]
    : [];

export const hasAliases = ({ words, regular, rows }: Aliasing) =>
  regular ? words.length > 0 : rows.some(({ aliases }) => aliases.length > 0);

function measured({ aliases, more }: AliasRow, label: Labeller): Text {
  const part = ({ term: word, weight }: AliasTerm) => {
    const size = Number(Math.abs(weight).toPrecision(2));
    return [weight < 0 ? "−" : "+", ...(size === 1 ? [] : [size]), label(word)].join("\u00a0");
  };
  const items = aliases.map((alias, i) => (i ? " " : "") + part(alias));
  return series(more ? items.with(-1, `${items.at(-1)} (${more} others are not listed)`) : items, 6);
}

function relationBlocks({ words, word_count, word_counts, resolution, factors }: Aliasing): Block[] {
  const items = words.map((word) => ` = ${word.negative ? "−" : ""}${wordLabeller(factors)(word)}`);
  const relation = series(word_count > words.length ? items.with(-1, `${items.at(-1)} = …`) : items, 7);
  const pattern = word_counts.flatMap((count, length) =>
    length && count ? [`${count.toLocaleString("en")} with ${counted(length, "letter")}`] : [],
  );
  const longer = word_counts.reduce((sum, count) => sum + count, -1) < word_count;
  const lengths = pattern.length ? ` Defining words: ${pattern.join(", ")}${longer ? ", and longer ones" : ""}.` : "";
  return [
    paragraph(text`${term("Resolution", "resolution")} ${resolutionLabel(resolution)}.${lengths}`),
    paragraph(text`${term("Defining relation", "defining_relation")}: I${relation}`),
  ];
}

const OF_MAIN_EFFECTS =
  "The alias matrix: each two-factor interaction left out of the model adds this share of itself to the main effect.";

/** `reading` stands under an alias matrix. */
export function aliasBlocks(aliasing: Aliasing, reading = OF_MAIN_EFFECTS): Block[] {
  const { rows, regular, order, factors } = aliasing;
  const label = wordLabeller(factors);
  const blocked = rows.some(({ blocks }) => blocks.id);
  const table = (shown: readonly AliasRow[]): TableBlock => ({
    kind: "table",
    headings: ["Estimate of", term("Also measures", "alias"), ...(blocked ? ["Confounded with"] : [])],
    rows: shown.map((row) => ({
      cells: [label(row.term), measured(row, label), ...(blocked ? [innermost(row.blocks)] : [])],
    })),
    notes: [
      !regular
        ? reading
        : order < factors.length
          ? `Aliases of more than ${order} factors are not listed.`
          : "These strings are whole.",
    ],
  });
  const shown = rows.length > 1.5 * ROWS_SHOWN ? ROWS_SHOWN : rows.length;
  return [
    ...(regular ? relationBlocks(aliasing) : []),
    table(rows.slice(0, shown)),
    ...(shown < rows.length
      ? [fold(`The other ${counted(rows.length - shown, "estimate")}`, [table(rows.slice(shown))])]
      : []),
    ...aliasing.notes.map(note),
  ];
}

export function correlationBlocks({ correlations: { terms, values, main_effects }, factors }: Aliasing): Block[] {
  if (terms.length === 0) return [];
  const pairs = values.flatMap((correlation, i) => {
    const [first, second] = [Math.floor(i / terms.length), i % terms.length];
    return first < second && correlation !== 0 ? [{ first, second, correlation }] : [];
  });
  const largest = pairs.reduce((most, { correlation }) => Math.max(most, Math.abs(correlation)), 0);
  const which = terms.length > main_effects ? "main effects and two-factor interactions" : "main effects";
  return [
    {
      kind: "chart",
      title: `Correlations between ${which}`,
      description: pairs.length
        ? `${counted(pairs.length, "pair is", "pairs are")} correlated.`
        : "No two are correlated.",
      chart: {
        type: "correlations",
        data: { terms: terms.map(wordLabeller(factors)), mainEffects: main_effects, pairs },
      },
      caption: pairs.length
        ? text`Blank squares are uncorrelated, and the darkest are wholly aliased. The largest correlation off the diagonal is ${figure(largest, { decimals: 2 }, "correlation")}.`
        : "All are uncorrelated, blocks apart.",
    },
  ];
}
