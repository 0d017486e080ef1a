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

export interface Example {
  /** The name of its file in data/, without ".csv". */
  id: string;
  title: string;
  story: string;
  source: string;
  design: keyof typeof DESIGNS;
  model: Partial<Model>;
  /** Offered on the first screen. */
  featured?: boolean;
  /** A part or a copy of another data set, which the gallery does not list. */
  variant?: boolean;
}
