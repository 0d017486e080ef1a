// Text as plain data. It becomes words only when it is shown, in plain.ts.

/** A term of a model. `model/term_name.hpp` says what its id is for. */
export interface TermName {
  id: string;
  /** Its columns, or the words that stand for them. */
  factors: string[];
  /** Of each factor; empty when all are 1. */
  powers: number[];
  negative: boolean;
}

/** `most` counts significant digits and drops trailing zeros; `p` is a P value in a table and `brief_p` one in a
 * sentence; `df` is whole where it can be; `percent` shows a fraction of 1, and
 * `even_percent` does so with one decimal always, and `stated_percent` with all that a user may have typed; `exact` keeps every digit. */
export type Precision =
  | { decimals: number }
  | { digits: number }
  | { most: number }
  | "p"
  | "brief_p"
  | "df"
  | "percent"
  | "even_percent"
  | "stated_percent"
  | "exact";

export interface Figure {
  kind: "figure";
  /** Null when it does not exist; a table leaves its cell empty. */
  value: number | null;
  precision: Precision;
  /** The key of its explanation: "ss", "f", "sed", ... */
  explain?: string;
  /** What the explanation needs to know besides: the term, the stratum, ... */
  about?: Readonly<{ term?: TermName; stratum?: string; level?: string; pairs?: string }>;
  /** The rows of the table that it comes from, counted from 0. */
  rows?: readonly number[];
  /** For a total in the working: those of its rows that it takes off. */
  subtracted?: readonly number[];
}

/** A string is set as it is: a single letter in italics, all else upright. */
export type Formula =
  | string
  | Message
  | Figure
  | readonly Formula[]
  | { kind: "fraction"; over: Formula; under: Formula }
  | { kind: "root"; of: Formula }
  | { kind: "script"; base: Formula; sub?: Formula; sup?: Formula };

/** What a renderer sets, once messages have been put into words. */
export type Inline =
  | string
  | Figure
  /** A word of the field, with the key of its explanation. */
  | { kind: "term"; text: string; explain: string }
  /** One of the user's names: a column, a level, a term of the model. */
  | { kind: "name"; text: string }
  | { kind: "strong" | "emphasis" | "code"; text: string }
  /** The rest of a long series, which the page shows on demand. Each item starts with its separator. */
  | { kind: "more"; items: readonly string[] }
  | { kind: "math"; formula: Formula };

export type MessageValue = Text | number | boolean;

/** One whole sentence or label. Its English template is the key of its translations. */
export interface Message {
  kind: "message";
  key: string;
  values: Readonly<Record<string, MessageValue>>;
}

export interface List {
  kind: "joined";
  joint: "and" | "or" | "comma" | "sentences";
  items: readonly Text[];
}

/** A number in a sentence that has no explanation of its own. */
export interface Rounded {
  kind: "rounded";
  value: number;
  precision: Precision;
}

/** A text that is set as one word of the field, or in bold. */
export type Marked = { kind: "marked"; content: Text } & ({ as: "strong" } | { as: "term"; explain: string });

/** A bare string is the same in every language: the user's own text, or symbols. "" is no text. */
export type Text = Inline | Message | List | Rounded | Marked | readonly Text[];

/** Whether two texts are the same message with the same values. */
export const isSameText = (one: Text, other: Text) => JSON.stringify(one) === JSON.stringify(other);

/** Each text once, in the order in which it first comes. */
export const distinctTexts = (texts: readonly Text[]): Text[] => [
  ...new Map(texts.map((text) => [JSON.stringify(text), text])).values(),
];
