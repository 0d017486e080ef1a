// The types of `import { analyze, plan } from "runsheet"`. What does not exist is null.

/** The data or the request cannot be used. The message gives the place, the cause and the cure. */
export class Refusal extends Error {}

export type Cell = string | number | null | undefined;

/** Text as it would be pasted, the bytes of a file (CSV, xlsx, xls, ods or a project), or an object for each run. */
export type Data = string | Uint8Array | readonly Readonly<Record<string, Cell>>[];

/** Any flag of the command, in camel case: `--block-size 4` is `blockSize: 4`. */
export interface Flags {
  /** Of sentences and refusals, such as "es" or "pt-BR". Keys, ids and numbers are the same in every language. */
  language?: string;
  readonly [flag: string]: string | number | boolean | readonly (string | number)[] | undefined;
}

export interface AnalyzeOptions extends Flags {
  response?: string;
  /** A formula, such as "variety*nitrogen". Without it, the design is recognised. */
  treatments?: string;
  /** A formula, such as "block/plot". */
  blocks?: string;
  /** Columns to fit as slopes. */
  numeric?: readonly string[];
  ss?: "sequential" | "adjusted" | "type3";
  method?: "anova" | "reml";
  errorVariance?: number;
  errorDf?: number | "known";
  distribution?: "normal" | "poisson" | "binomial" | "negative-binomial" | "gamma" | "ordinal";
  /** The number of trials behind each count, or the column that holds it. */
  outOf?: string | number;
  exposure?: string;
  /** For one or two groups, and for Dunnett's test. */
  alternative?: "two-sided" | "greater" | "less";
  /** The mean, or the later level less the earlier, under the null hypothesis. */
  null?: number;
  /** Columns to work out from others, such as "index = 100 * grain / biomass". */
  compute?: string | readonly string[];
}

export interface PlanOptions extends Flags {
  /** The same seed gives the same plan everywhere. Without it, one is drawn. */
  seed?: number;
}

export interface Model {
  response: string;
  treatments: string;
  blocks: string;
  numeric: string[];
}

export interface AnovaRow {
  /** The lowest is "units". */
  stratum: string;
  /** An interaction is "A:B", and a stratum's error is "residual". */
  term: string;
  df: number;
  ss: number | null;
  ms: number | null;
  /** Of a count, a proportion or a grade, in place of `ss`. */
  deviance: number | null;
  f: number | null;
  p: number | null;
  efficiency: number | null;
}

/** A one-sided test has one limit. */
export interface GroupTest {
  test: "one-sample-t" | "t" | "welch" | "variance-ratio" | "mann-whitney" | "paired-t" | "wilcoxon";
  estimate: number;
  statistic: number;
  df: number | null;
  p: number;
  lower: number | null;
  upper: number | null;
}

export interface Analysis {
  model: Model;
  design: { kind: string; description: string; alternatives: { model: Model; why: string }[] };
  anova: AnovaRow[];
  effects: { term: string; estimate: number | null; se: number | null; aliases: string[] }[];
  means: { term: string; level: string; mean: number | null; se: number | null; letters: string }[];
  /** With no treatments, or one at two levels. */
  tests?: GroupTest[];
  variances: { term: string; variance: number }[];
  /** `rows` count from 1. */
  findings: { kind: string; level: "warning" | "hint"; rows: number[]; message: string }[];
  /** What was guessed or repaired in reading the data. */
  remarks: string[];
  /** Those of the topics that were asked for. */
  [field: string]: unknown;
}

export interface Plan {
  name: string;
  kind: string;
  seed: number;
  /** Its response is empty. */
  model: Model;
  /** In the order of running. */
  runs: Record<string, string>[];
  /** The skeleton: only the degrees of freedom and efficiency factors are known. */
  anova: AnovaRow[];
  notes: string[];
  [field: string]: unknown;
}

/** What `runsheet analyze --json` prints. Rejects with a Refusal. */
export function analyze(data: Data, options?: AnalyzeOptions): Promise<Analysis>;

/** What `runsheet plan KIND --json` prints. Rejects with a Refusal. */
export function plan(kind: string, options?: PlanOptions): Promise<Plan>;
