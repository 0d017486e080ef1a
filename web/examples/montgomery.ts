import type { Example } from "./example.ts";

export const montgomery: readonly Example[] = [
  {
    id: "montgomery-catalyst-bibd",
    title: "Four catalysts, three to a batch",
    story:
      "A batch of raw material is too small for all four catalysts. Adjusting for batches changes how the catalysts rank.",
    notice:
      "Catalyst 1 is second by its plain average, and last once batches are allowed for. Only catalyst 4 stands apart from the others.",
    source: "Montgomery, Design and Analysis of Experiments, chapter 4",
    design: "incomplete",
    methods: ["BIBD", "adjusted means", "Tukey's test", "recovery of inter-block information"],
    model: { response: "reaction_time", treatments: "catalyst", blocks: "batch", numeric: [] },
    featured: true,
  },
  {
    id: "montgomery-vascular-graft-rcbd",
    title: "Vascular grafts",
    story:
      "Tubes were extruded at four pressures from each of six batches of resin. The response is the per cent free of flaws.",
    notice: "Set the role of batch to Not used. The error mean square doubles, and the evidence for pressure weakens.",
    misprint: "Table 4.5, which ignores the batches, prints F = 3.95. Its own mean squares give 3.93.",
    source: "Montgomery, Design and Analysis of Experiments, chapter 4",
    design: "blocks",
    methods: ["RCBD", "least significant difference", "residuals", "gain from blocking"],
    model: { response: "yield", treatments: "pressure", blocks: "batch", numeric: [] },
    featured: true,
  },
  {
    id: "montgomery-rocket-propellant-graeco-latin",
    title: "Rocket propellant, three nuisances",
    story: "The propellant square gains a third grouping, the test assembly, and so becomes Graeco-Latin.",
    notice:
      "The third grouping lowers the error mean square from 10.67 to 8.25. It also costs four degrees of freedom, so P rises a little.",
    source: "Montgomery, Design and Analysis of Experiments, chapter 4",
    design: "squares",
    methods: ["Graeco-Latin square", "error degrees of freedom"],
    model: { response: "burning_rate", treatments: "formulation", blocks: "batch+operator+assembly", numeric: [] },
  },
  {
    id: "montgomery-rocket-propellant-latin-square",
    title: "Rocket propellant",
    story: "Five formulations were each mixed once from every batch of material and once by every operator.",
    notice: "Two nuisances are removed with only 25 runs. The price is that none of the three groupings may interact.",
    misprint:
      "Table 4.15, on replicated squares, gives (p − 1)(np − 1) degrees of freedom for error. Subtraction gives (p − 1)(np − 2).",
    source: "Montgomery, Design and Analysis of Experiments, chapter 4",
    design: "squares",
    methods: ["Latin square", "rows and columns"],
    model: { response: "burning_rate", treatments: "formulation", blocks: "batch+operator", numeric: [] },
  },
  {
    id: "montgomery-vascular-graft-rcbd-missing",
    title: "Grafts, with a run lost",
    story: "One of the 24 graft runs has no result, so pressures must be adjusted for batches.",
    notice:
      "Filling the gap with its estimate, 91.08, overstates the sum of squares for pressure: 166.14 against the exact 163.40.",
    misprint: "Table 4.8 gives 23 total degrees of freedom. With a run lost there are 22.",
    source: "Montgomery, Design and Analysis of Experiments, chapter 4",
    design: "blocks",
    methods: ["missing value", "adjusted sums of squares"],
    model: { response: "yield", treatments: "pressure", blocks: "batch", numeric: [] },
  },
];
