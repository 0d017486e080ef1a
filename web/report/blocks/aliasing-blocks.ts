// What a design mixes up, for a plan and for data alike.

import type { Aliasing, AliasRow, AliasTerm, TermName } from "../../engine/engine.ts";
import { plainFigure } from "../../language/numbers.ts";
import { commaList, factorLabels, figure, say, sentences, series, term } from "../../language/say.ts";
import type { Text } from "../../language/text.ts";
import { fold, innermost, note, paragraph } from "../compose.ts";
import type { Block, TableBlock } from "../section.ts";

const ROWS_SHOWN = 20;
const NUMERALS = ["", "I", "II", "III", "IV", "V", "VI", "VII", "VIII", "IX", "X", "XI", "XII", "XIII"];

export const resolutionLabel = (resolution: number) => NUMERALS[resolution] ?? String(resolution);

export type Labeller = (word: TermName) => string;

/** Names terms as AB when every factor is one letter, and otherwise as heat × time. It shows no sign. */
export function wordLabeller(factors: readonly string[]): Labeller {
  const letters = factors.every((factor) => factor.length === 1);
  return (word) => factorLabels(word).join(letters && word.factors.every((factor) => factor.length === 1) ? "" : " × ");
}

/** A + BC − DE, from a term and its signed aliases. */
export const stringLabel = (label: Labeller, first: TermName, aliases: readonly TermName[]): Text => [
  label(first),
  series(aliases.map((alias) => ` ${alias.negative ? "−" : "+"} ${label(alias)}`)),
];

/** The engine lists the shortest words of a string, and with many factors leaves out the longer ones. */
export const stringNotes = (effects: readonly { aliases: readonly TermName[] }[]) =>
  effects.some(({ aliases }) => aliases.length > 7)
    ? [say("Of a long alias string, only the shortest words are listed.")]
    : [];

export const hasAliases = ({ words, regular, rows }: Aliasing) =>
  regular ? words.length > 0 : rows.some(({ aliases }) => aliases.length > 0);

function measured({ aliases, more }: AliasRow, label: Labeller): Text {
  const part = ({ term: word, weight }: AliasTerm) => {
    const size = plainFigure({ value: Math.abs(weight), precision: { most: 2 } });
    return [weight < 0 ? "−" : "+", ...(size === "1" ? [] : [size]), label(word)].join("\u00a0");
  };
  const listedPart = series(
    aliases.map((alias, i) => (i ? " " : "") + part(alias)),
    6,
  );
  return more
    ? say("{aliases} ({more, plural, one {# other is} other {# others are}} not listed)", { aliases: listedPart, more })
    : listedPart;
}

function relationBlocks({ words, word_count, word_counts, resolution, factors }: Aliasing): Block[] {
  const items = words.map((word) => ` = ${word.negative ? "−" : ""}${wordLabeller(factors)(word)}`);
  const relation = series(word_count > words.length ? items.with(-1, `${items.at(-1)} = …`) : items, 7);
  const pattern = word_counts.flatMap((count, length) =>
    length && count
      ? [say("{count, number} with {length, plural, one {# letter} other {# letters}}", { count, length })]
      : [],
  );
  const longer = word_counts.reduce((sum, count) => sum + count, -1) < word_count;
  const counts = commaList(pattern);
  const lengths = longer
    ? say("Defining words: {counts}, and longer ones.", { counts })
    : say("Defining words: {counts}.", { counts });
  return [
    paragraph(
      sentences(
        say("<resolution>Resolution</resolution> {numeral}.", { numeral: resolutionLabel(resolution) }),
        counts && lengths,
      ),
    ),
    paragraph(
      say("<defining_relation>Defining relation</defining_relation>: {relation}", { relation: ["I", relation] }),
    ),
  ];
}

const OF_MAIN_EFFECTS = say(
  "The alias matrix: each two-factor interaction left out of the model adds this share of itself to the main effect.",
);

/** `reading` stands under an alias matrix. */
export function aliasBlocks(aliasing: Aliasing, reading: Text = OF_MAIN_EFFECTS): Block[] {
  const { rows, regular, order, factors } = aliasing;
  const label = wordLabeller(factors);
  const blocked = rows.some(({ blocks }) => blocks.id);
  const table = (shown: readonly AliasRow[]): TableBlock => ({
    kind: "table",
    headings: [say("Estimate of"), term(say("Also measures"), "alias"), ...(blocked ? [say("Confounded with")] : [])],
    rows: shown.map((row) => ({
      cells: [label(row.term), measured(row, label), ...(blocked ? [innermost(row.blocks)] : [])],
    })),
    notes: [
      !regular
        ? reading
        : order < factors.length
          ? say("Aliases of more than {order} factors are not listed.", { order })
          : say("These strings are whole."),
    ],
  });
  const strings = regular ? 2 ** (factors.length - Math.round(Math.log2(aliasing.word_count + 1))) - 1 : 0;
  const shown = rows.length > 1.5 * ROWS_SHOWN ? ROWS_SHOWN : rows.length;
  return [
    ...(regular ? relationBlocks(aliasing) : []),
    table(rows.slice(0, shown)),
    ...(shown < rows.length
      ? [
          fold(say("The other {count, plural, one {estimate} other {# estimates}}", { count: rows.length - shown }), [
            table(rows.slice(shown)),
          ]),
        ]
      : []),
    ...(rows.length < strings
      ? [
          note(
            say(
              `Of the {strings, number} alias strings, {count, number} are listed. The others hold only higher
              interactions.`,
              { strings, count: rows.length },
            ),
          ),
        ]
      : []),
    ...aliasing.notes.map(note),
  ];
}

export function correlationBlocks({ correlations: { terms, values, main_effects }, factors }: Aliasing): Block[] {
  if (terms.length === 0) {
    return factors.length > 1
      ? [note(say("There are too many contrasts, or too many runs, for a map of their correlations."))]
      : [];
  }
  const pairs = values.flatMap((correlation, i) => {
    const [first, second] = [Math.floor(i / terms.length), i % terms.length];
    return first < second && correlation !== 0 ? [{ first, second, correlation }] : [];
  });
  const largest = pairs.reduce((most, { correlation }) => Math.max(most, Math.abs(correlation)), 0);
  const hasInteractions = terms.length > main_effects;
  return [
    {
      kind: "chart",
      title: hasInteractions
        ? say("Correlations between main effects and two-factor interactions")
        : say("Correlations between main effects"),
      description: pairs.length
        ? say("{count, plural, one {# pair is} other {# pairs are}} correlated.", { count: pairs.length })
        : say("No two are correlated."),
      chart: {
        type: "correlations",
        data: { terms: terms.map(wordLabeller(factors)), mainEffects: main_effects, pairs },
      },
      caption: sentences(
        pairs.length
          ? say(
              `Blank squares are uncorrelated, and the darkest are wholly aliased. The largest correlation off the
              diagonal is {largest}.`,
              { largest: figure(largest, { decimals: 2 }, "correlation") },
            )
          : say("All are uncorrelated, blocks apart."),
        hasInteractions ? "" : say("The two-factor interactions are too many to map."),
      ),
    },
  ];
}
