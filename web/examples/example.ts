// The gallery: each data set of data/, with the model that its source uses.
import type { Model } from "../engine/engine.ts";

export const DESIGNS = {
  blocks: "Randomized blocks",
  squares: "Latin and Youden squares",
  incomplete: "Incomplete blocks",
  factorial: "Two-level factorials",
  confounded: "Factorials in small blocks",
  fraction: "Fractional factorials",
  split: "Split plots and nested samples",
  table: "Tables with one value a cell",
};

export interface DataSet {
  /** The name of its file in data/, without ".csv". */
  id: string;
  source: string;
  model: Partial<Model>;
}

export interface Example extends DataSet {
  title: string;
  story: string;
  /** What a reader should look for in the analysis. */
  notice: string;
  /** Where the source is wrong by more than rounding. */
  misprint?: string;
  design: keyof typeof DESIGNS;
  /** What it illustrates, in the words that people search for. */
  methods: readonly string[];
  /** Offered on the first screen. */
  featured?: boolean;
}
