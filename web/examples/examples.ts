// The gallery: each data set of data/, with the model that its source uses.
import type { Model } from "../engine/engine.ts";

export const DESIGNS = { split: "Split plots and nested samples" };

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

export const examples: Example[] = [
  {
    id: "yates-oats-split-plot",
    title: "Oats and nitrogen",
    story: "Three varieties were sown on large plots, and each plot was split for four dressings of nitrogen.",
    source: "Yates, The Design and Analysis of Factorial Experiments",
    design: "split",
    model: { response: "yield", treatments: "variety*nitrogen", blocks: "block/whole_plot" },
    featured: true,
  },
];
