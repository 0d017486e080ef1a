// The gallery: each data set of data/, with the model that its source uses.

import type { Model } from "../engine/engine.ts";
import { say } from "../language/say.ts";
import type { Text } from "../language/text.ts";

export const DESIGNS = {
  groups: say("One or two groups"),
  doses: say("Doses and trends"),
  counts: say("Counts, proportions and grades"),
  blocks: say("Randomized blocks"),
  squares: say("Latin and Youden squares"),
  incomplete: say("Incomplete blocks"),
  factorial: say("Two-level factorials"),
  confounded: say("Factorials in small blocks"),
  fraction: say("Fractional factorials"),
  split: say("Split plots and nested samples"),
  errors: say("Repeated measures, fields and series"),
  settings: say("Best settings, mixtures and robust design"),
  gauge: say("Gauge studies"),
  table: say("Tables with one value a cell"),
};

export interface DataSet {
  /** The name of its file in data/, without ".csv". */
  id: string;
  /** A citation, which is the same in every language; "" for data that were made up. */
  source: string;
  model: Partial<Model>;
}

export interface Example extends DataSet {
  title: Text;
  story: Text;
  /** What a reader should look for in the analysis. */
  notice: Text;
  /** Where the source is wrong by more than rounding. */
  misprint?: Text;
  design: keyof typeof DESIGNS;
  /** What it illustrates, in the words that people search for. */
  methods: readonly Text[];
  /** The settings that it opens with, by their flags' names. */
  settings?: Readonly<Record<string, string | number>>;
  /** Offered on the first screen. */
  featured?: boolean;
}
