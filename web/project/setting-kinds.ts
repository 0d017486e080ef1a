// What a project must know of a setting: whom it belongs to, and how it mentions columns and levels.
// A key may have a subject after a colon, as in aim:yield. A setting that is not here mentions nothing, and is shared.

/** Of these, `column`, `level`, `held` and `goal` are kept as ids. The others are text, and use names. */
export type Mention =
  | "column"
  /** Of the column that is the key's subject. */
  | "level"
  /** A column, "=" and a level. */
  | "held"
  /** A column, "," and its aim and limits. */
  | "goal"
  | "term"
  | "formula"
  /** Text with the names of columns in it. */
  | "rules"
  /** A level, or a cell such as a:b, of the term on show. */
  | "cell"
  | "contrasts";

interface SettingKind {
  subject?: Mention;
  value?: Mention;
  /** It belongs to one response. */
  isOwn?: true;
  /** The user types it, so a fault in it is pointed out. Any other setting that does not apply lies idle. */
  isTyped?: true;
}

const COLUMN: SettingKind = { value: "column" };
const OWN: SettingKind = { isOwn: true };
const TYPED: SettingKind = { isTyped: true };
const OF_GOAL: SettingKind = { subject: "column" };
const FORMULA: SettingKind = { value: "formula", isTyped: true };
const TICKED: SettingKind = { subject: "term", value: "cell" };

const KINDS = new Map<string, SettingKind>(
  Object.entries({
    ...{ over: COLUMN, cube: COLUMN, sites: { value: "term" }, time: COLUMN, subsets: COLUMN },
    ...{ "unit-factor": OWN, subtract: OWN, descend: OWN, step: OWN, ranked: OWN, "split-runs": OWN },
    ...{ goal: { value: "goal" }, aim: OF_GOAL, lower: OF_GOAL, upper: OF_GOAL, target: OF_GOAL },
    term: { value: "term", isOwn: true },
    within: { value: "term", isOwn: true },
    split: { value: "term", isOwn: true },
    ...{ alternative: OWN, null: OWN, difference: OWN, degree: OWN, "chapter-traits": COLUMN },
    ...{ "trend-of": COLUMN, "trend-by": { value: "column", isOwn: true }, "percent-of": { value: "cell" } },
    ...{ "figure-across": COLUMN, "figure-x-title": { subject: "column" }, "figure-y-title": OWN },
    ...{ "figure-low": OWN, "figure-high": OWN, "figure-inks": { isTyped: true } },
    ...{ dose: COLUMN, curve: OWN, "curve-lower": OWN, "curve-upper": OWN, "price-ratio": OWN, ed: TYPED },
    ...{ gauge: COLUMN, tolerance: OWN },
    "chosen-from": { value: "formula", isOwn: true },
    predict: { value: "term" },
    "split-on": { value: "term" },
    "alias-fitted": FORMULA,
    "alias-omitted": FORMULA,
    control: TICKED,
    checks: { value: "cell" },
    "lowest-first": OWN,
    "contrast-these": TICKED,
    "contrast-those": TICKED,
    contrasts: { subject: "term", value: "contrasts", isTyped: true },
    at: { subject: "column", value: "held" },
    hold: { subject: "column", value: "held" },
    today: { subject: "column", value: "held" },
    constraints: { value: "rules", isTyped: true },
    // Those of a plan.
    measure: COLUMN,
    "hard-to-change": COLUMN,
    suspected: { value: "rules" },
    influence: { subject: "rules", value: "rules" },
    "power-term": { value: "term" },
    "power-model": { value: "formula" },
    ...{ "true-means": TYPED, "control-mean": TYPED, "treated-mean": TYPED, dispersion: TYPED },
  } satisfies Record<string, SettingKind>),
);

/** The key up to its first colon, and the subject after it. */
export function partsOfKey(key: string): [stem: string, subject?: string] {
  const at = key.indexOf(":");
  return at < 0 ? [key] : [key.slice(0, at), key.slice(at + 1)];
}

export function kindOf(key: string): SettingKind {
  const [stem, subject] = partsOfKey(key);
  const kind = KINDS.get(stem) ?? {};
  // Contrasts that name no term are for whichever term they fit.
  if (subject === undefined) return kind.subject ? { ...kind, isTyped: undefined } : kind;
  return kind.value === "held" ? { ...kind, value: "level" } : kind;
}

export const isGoal = (key: string) => ["goal", "aim", "lower", "upper", "target"].includes(partsOfKey(key)[0]);
