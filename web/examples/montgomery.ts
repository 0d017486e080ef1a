import { say } from "../language/say.ts";
import type { Example } from "./example.ts";

export const montgomery: readonly Example[] = [
  {
    id: "montgomery-catalyst-bibd",
    title: say("Four catalysts, three to a batch"),
    story: say(`A batch of raw material is too small for all four catalysts. Adjusting for batches changes how the
      catalysts rank.`),
    notice: say(`Catalyst 1 is second by its plain average, and last once batches are allowed for. Only catalyst 4
      stands apart from the others.`),
    source: "Montgomery, Design and Analysis of Experiments, chapter 4",
    design: "incomplete",
    methods: [say("BIBD"), say("adjusted means"), say("Tukey's test"), say("recovery of inter-block information")],
    model: { response: "reaction_time", treatments: "catalyst", blocks: "batch", numeric: [] },
    featured: true,
  },
  {
    id: "montgomery-vascular-graft-rcbd",
    title: say("Vascular grafts"),
    story: say(`Tubes were extruded at four pressures from each of six batches of resin. The response is the per
      cent free of flaws.`),
    notice: say(`Set the role of batch to Not used. The error mean square doubles, and the evidence for pressure
      weakens.`),
    misprint: say("Table 4.5, which ignores the batches, prints F = 3.95. Its own mean squares give 3.93."),
    source: "Montgomery, Design and Analysis of Experiments, chapter 4",
    design: "blocks",
    methods: [say("RCBD"), say("least significant difference"), say("residuals"), say("gain from blocking")],
    model: { response: "yield", treatments: "pressure", blocks: "batch", numeric: [] },
    featured: true,
  },
  {
    id: "montgomery-rocket-propellant-graeco-latin",
    title: say("Rocket propellant, three nuisances"),
    story: say("The propellant square gains a third grouping, the test assembly, and so becomes Graeco-Latin."),
    notice: say(`The third grouping lowers the error mean square from 10.67 to 8.25. It also costs four degrees of
      freedom, so P rises a little.`),
    source: "Montgomery, Design and Analysis of Experiments, chapter 4",
    design: "squares",
    methods: [say("Graeco-Latin square"), say("error degrees of freedom")],
    model: { response: "burning_rate", treatments: "formulation", blocks: "batch+operator+assembly", numeric: [] },
  },
  {
    id: "montgomery-rocket-propellant-latin-square",
    title: say("Rocket propellant"),
    story: say("Five formulations were each mixed once from every batch of material and once by every operator."),
    notice: say(`Two nuisances are removed with only 25 runs. The price is that none of the three groupings may
      interact.`),
    misprint: say(`Table 4.15, on replicated squares, gives (p − 1)(np − 1) degrees of freedom for error.
      Subtraction gives (p − 1)(np − 2).`),
    source: "Montgomery, Design and Analysis of Experiments, chapter 4",
    design: "squares",
    methods: [say("Latin square"), say("rows and columns")],
    model: { response: "burning_rate", treatments: "formulation", blocks: "batch+operator", numeric: [] },
  },
  {
    id: "montgomery-vascular-graft-rcbd-missing",
    title: say("Grafts, with a run lost"),
    story: say("One of the 24 graft runs has no result, so pressures must be adjusted for batches."),
    notice: say(`Filling the gap with its estimate, 91.08, overstates the sum of squares for pressure: 166.14
      against the exact 163.40.`),
    misprint: say("Table 4.8 gives 23 total degrees of freedom. With a run lost there are 22."),
    source: "Montgomery, Design and Analysis of Experiments, chapter 4",
    design: "blocks",
    methods: [say("missing value"), say("adjusted sums of squares")],
    model: { response: "yield", treatments: "pressure", blocks: "batch", numeric: [] },
  },
];
