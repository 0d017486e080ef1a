import { say } from "../language/say.ts";
import type { Example } from "./example.ts";

export const natrella: readonly Example[] = [
  {
    id: "natrella-flame-factorial",
    title: say("Flame tests of cloth"),
    story: say(`Fabric (A), treatment (B), laundering (C) and direction of the weave (D) were varied, and the length
      burned was measured.`),
    notice: say(`The fabric matters most, and the better treatment depends on the fabric. The five interactions of
      three or more factors serve as error.`),
    source: "Natrella, Experimental Statistics, data sample 12-2",
    design: "factorial",
    methods: [say("Yates's algorithm"), say("pooled interactions"), say("interaction chart")],
    model: { response: "inches_burned", treatments: "(A+B+C+D)^2", blocks: "", numeric: [] },
  },
  {
    id: "natrella-flame-half-fraction",
    title: say("Flame tests in eight runs"),
    story: say(`Half of the flame tests leave no error of their own, so effects are judged against duplicates made
      elsewhere.`),
    notice: say(`Laundering now looks real, though it did not in all sixteen runs. Here its estimate also carries A
      × B × D.`),
    misprint: say(`Section 12-4.2.2 gives the threshold as 0.9 in the copy that we read. Its own factors multiply to
      1.18.`),
    source: "Natrella, Experimental Statistics, data sample 12-4",
    design: "fraction",
    methods: [say("aliases"), say("defining relation"), say("outside error")],
    model: {
      response: "inches_burned",
      treatments: "A+B+C+D+A:B+A:C+B:C",
      blocks: "",
      numeric: [],
      error: { variance: 0.0408, df: 24 },
    },
  },
  {
    id: "natrella-nickel-chain-block",
    title: say("Nickel in 42 rods"),
    story: say(`Three photographic plates hold 54 exposures. A few rods appear on two plates, and link the plates
      into a chain.`),
    notice: say("Thirty rods were measured only once, so the whole error comes from the twelve that link the plates."),
    misprint: say("Section 13-4.3.2.2 shows 11.8667 in the copy that we read, where its working uses 118.667."),
    source: "Natrella, Experimental Statistics, data sample 13-4.3.2",
    design: "incomplete",
    methods: [say("chain blocks"), say("adjusted means")],
    model: { response: "nickel", treatments: "rod", blocks: "plate", numeric: [] },
  },
  {
    id: "natrella-reference-cells-latin-square",
    title: say("Temperature reference cells"),
    story: say("Four cells were read with four thermometers over four days. All three groupings are of interest."),
    notice: say("Days do not differ clearly. Show the means for cell and for thermometer too: cell 2 reads low."),
    source: "Natrella, Experimental Statistics, data sample 13-5.2",
    design: "squares",
    methods: [say("Latin square"), say("Tukey's test"), say("studentized range allowance")],
    model: { response: "reading", treatments: "day", blocks: "cell+thermometer", numeric: [] },
  },
  {
    id: "natrella-resistor-gain-rcbd",
    title: say("Do six test sets agree?"),
    story: say("Each set measured the conversion gain of the same four resistors."),
    notice: say(`The resistors differ a great deal and the test sets hardly at all. Without the blocks, that
      variation would be counted as error.`),
    source: "Natrella, Experimental Statistics, data sample 13-3.2",
    design: "blocks",
    methods: [say("RCBD"), say("Tukey's test"), say("studentized range allowance")],
    model: { response: "gain", treatments: "test_set", blocks: "resistor", numeric: [] },
  },
  {
    id: "natrella-resistor-noise-bibd",
    title: say("Noise in resistors"),
    story: say("A ceramic plate holds three resistors, and there are four shapes to compare."),
    notice: say(`Each shape missed one plate, and plate 1 reads low. Compare the plain averages with the adjusted
      means.`),
    source: "Natrella, Experimental Statistics, data sample 13-4.2.2",
    design: "incomplete",
    methods: [say("BIBD"), say("adjusted means"), say("Tukey's test")],
    model: { response: "log_noise", treatments: "shape", blocks: "plate", numeric: [] },
  },
  {
    id: "natrella-thermometers-youden",
    title: say("Thermometers in a drifting bath"),
    story: say(`Seven thermometers were read three at a time. A Youden square takes out both the drift and the order
      of reading.`),
    notice: say(`Show the means for set. They climb almost all the way from the first to the last, as a warming bath
      would make them.`),
    misprint: say(`Section 13-6.2.6 gives the allowance for sets as 5.41, by dividing by √k. The divisor should be
      √(Er), which gives 6.13.`),
    source: "Natrella, Experimental Statistics, data sample 13-6.2 (after Youden, Statistical Methods for Chemists)",
    design: "squares",
    methods: [say("Youden square"), say("adjusted means"), say("block effects")],
    model: { response: "reading", treatments: "thermometer", blocks: "set+order", numeric: [] },
  },
];
