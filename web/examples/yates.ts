import { say } from "../language/say.ts";
import type { Example } from "./example.ts";

export const yates: readonly Example[] = [
  {
    id: "yates-oats-split-plot",
    title: say("Oats and nitrogen"),
    story: say("Three varieties were sown on large plots, and each plot was split for four dressings of nitrogen."),
    notice: say(`The varieties rank alike at all four dressings, and yet do not differ clearly. All four dressings
      share one large plot, so they are not four separate pieces of evidence.`),
    source: "Yates, The Design and Analysis of Factorial Experiments, sections 16b-16d",
    design: "split",
    methods: [say("two errors"), say("standard errors of a split plot"), say("polynomial parts")],
    model: { response: "yield", treatments: "variety*nitrogen", blocks: "block/whole_plot", numeric: [] },
    featured: true,
  },
  {
    id: "yates-beans-single-replicate-confounded",
    title: say("Beans at Rothamsted"),
    story: say(`Spacing (S), dung (D), nitrogen (N), phosphate (P) and potash (K) were tried in a single replicate
      of four blocks.`),
    notice: say(`No combination was repeated, so the high-order interactions serve as error. Potash helps only at
      the wide spacing.`),
    source: "Yates, The Design and Analysis of Factorial Experiments, section 7",
    design: "confounded",
    methods: [say("confounding"), say("Yates's algorithm"), say("error from high-order interactions")],
    model: { response: "yield", treatments: "(S+D+N+P+K)^2", blocks: "block", numeric: [] },
  },
  {
    id: "yates-forage-factorial-totals",
    title: say("Oats and vetches for forage"),
    story: say("Five seed mixtures were grown with and without nitrogen. Only the totals of five plots survive."),
    notice: say(`Totals hold no error of their own. Under Formulas and options, enter Yates's error variance, 788.5
      on 36 df, and the tests appear.`),
    source: "Yates, The Design and Analysis of Factorial Experiments, section 9c",
    design: "table",
    methods: [say("treatment totals"), say("outside error"), say("interaction")],
    model: {
      response: "total",
      treatments: "vetches*nitrogen",
      blocks: "",
      numeric: [],
      replication: "plots",
      totals: true,
    },
  },
  {
    id: "yates-hay-factorial-totals",
    title: say("Meadow hay"),
    story: say("This year's manure is crossed with last year's. Each figure is the total of four plots."),
    notice: say(`Artificials do more than compost in the year of application, but only compost still helps a year
      later. Yates's error variance is 6.3 on 24 df.`),
    source: "Yates, The Design and Analysis of Factorial Experiments, sections 9e-f and 11a",
    design: "table",
    methods: [say("treatment totals"), say("outside error"), say("I and J components"), say("contrasts")],
    model: {
      response: "total",
      treatments: "current*previous",
      blocks: "",
      numeric: [],
      replication: "plots",
      totals: true,
    },
  },
  {
    id: "yates-potatoes-3x2x2-blocks-of-6",
    title: say("Potatoes in blocks of six"),
    story: say(`Twelve combinations of nitrogen (N), poultry manure (M) and superphosphate (P) do not fit in a
      block, so two interactions lose a little.`),
    notice: say(`From plain averages the M × P interaction is −3.39. Adjusted for blocks it is +2.25: even its sign
      changes.`),
    misprint: say("Table 62 gives the mean square for blocks as 2017.0, which is that of N. It should be 4987.8."),
    source: "Yates, The Design and Analysis of Factorial Experiments, sections 13b-13c",
    design: "confounded",
    methods: [say("partial confounding"), say("efficiency factors"), say("adjusted means")],
    model: { response: "yield", treatments: "N*M*P", blocks: "block", numeric: [] },
  },
  {
    id: "yates-potatoes-confounded",
    title: say("Potatoes, with one interaction given up"),
    story: say(`The Wimblington plots are regrouped into blocks of four, as if N × K × D had been confounded
      throughout.`),
    notice: say(`N × K × D has moved to the stratum between blocks. Every other effect is just what it was in
      complete blocks.`),
    source: "Yates, The Design and Analysis of Factorial Experiments, sections 4a-c",
    design: "confounded",
    methods: [say("complete confounding"), say("strata")],
    model: { response: "yield", treatments: "N*K*D", blocks: "rep/block", numeric: [] },
  },
  {
    id: "yates-potatoes-factorial-rcbd",
    title: say("Potatoes at Wimblington"),
    story: say(`Nitrogen (N), potash (K) and dung (D) were given or withheld in four blocks. Potash and dung partly
      do the same job.`),
    notice: say(`Potash and dung each add much less when the other is there, so neither main effect tells the whole
      story.`),
    source: "Yates, The Design and Analysis of Factorial Experiments, sections 2-3",
    design: "factorial",
    methods: [say("RCBD"), say("Yates's algorithm"), say("effects"), say("interaction")],
    model: { response: "yield", treatments: "N*K*D", blocks: "block", numeric: [] },
  },
  {
    id: "yates-potatoes-partial-confounding",
    title: say("Potatoes, partly confounded"),
    story: say(`The Wimblington plots are regrouped so that each replicate gives up a different interaction, and all
      keep three quarters.`),
    notice: say(`Each interaction is estimated from the three replicates in which it is clear, so its standard error
      is larger than a main effect's.`),
    source: "Yates, The Design and Analysis of Factorial Experiments, sections 4d-f",
    design: "confounded",
    methods: [say("partial confounding"), say("relative information"), say("adjusted means")],
    model: { response: "yield", treatments: "N*K*D", blocks: "rep/block", numeric: [] },
  },
  {
    id: "yates-sugar-beet-3x3x3-partial-confounding",
    title: say("Sugar beet at Woburn"),
    story: say(`Sowing date (D), row spacing (S) and nitrogen (N) had three levels each, in two replicates of three
      blocks.`),
    notice: say(`All three factors matter, and no interaction clearly does. Nearly all of the effect of sowing date
      lies in its linear part.`),
    source: "Yates, The Design and Analysis of Factorial Experiments, sections 10b-c",
    design: "confounded",
    methods: [
      say("three-level factorial"),
      say("partial confounding"),
      say("W, X, Y and Z components"),
      say("polynomial parts"),
    ],
    model: { response: "sugar", treatments: "D*S*N", blocks: "rep/block", numeric: [] },
  },
  {
    id: "yates-sugar-beet-quasi-latin",
    title: say("Quasi-Latin squares"),
    story: say("Eight dummy treatments are laid over a uniformity trial in two 4 × 4 squares, so no effect is real."),
    notice: say("Nothing was applied, and nothing is found. P × K and N × P × K are lost to the rows and columns."),
    source: "Yates, The Design and Analysis of Factorial Experiments, section 8b",
    design: "squares",
    methods: [say("confounding with rows and columns"), say("uniformity trial")],
    model: { response: "yield", treatments: "N*P*K", blocks: "square/(row+column)", numeric: [] },
  },
  {
    id: "yates-sugar-beet-uniformity-trial",
    title: say("A field with no treatments"),
    story: say(`All 32 plots of sugar beet were treated alike. Try each column as the grouping, and see which leaves
      the least error.`),
    notice: say("Most of the variation lies between rows, so blocks that cut across rows remove little of it."),
    source: "Yates, The Design and Analysis of Factorial Experiments, section 8b",
    design: "blocks",
    methods: [say("uniformity trial"), say("choice of blocks"), say("relative efficiency")],
    model: { response: "yield", treatments: "half_row", blocks: "", numeric: [] },
  },
];
