// Curves and gauge studies. Their stories and their figures are invented.

import { say } from "../language/say.ts";
import type { Example } from "./example.ts";

export const curvesAndGauges: readonly Example[] = [
  {
    id: "made-up-herbicide-curves",
    title: say("Has the weed become resistant?"),
    story: say("Ryegrass from a hedge and from a sprayed field got seven doses of a herbicide, on four benches."),
    notice: say("The two curves have much the same shape, but the field's plants need about four times the dose."),
    source: "",
    design: "doses",
    methods: [say("dose-response curve"), say("log-logistic"), say("ED50"), say("relative potency")],
    model: { response: "weight", treatments: "origin*dose", blocks: "bench", numeric: [] },
    settings: { curve: "log-logistic" },
  },
  {
    id: "made-up-nitrogen-plateau",
    title: say("How much nitrogen pays?"),
    story: say("Maize got seven rates of nitrogen, in kg/ha, in four blocks. Its yield is in t/ha."),
    notice: say(`A kilogram of nitrogen costs as much as 0.006 t of maize, so the rate that pays best is lower than the
      one that gives the top yield.`),
    source: "",
    design: "doses",
    methods: [say("quadratic plateau"), say("Mitscherlich"), say("economic optimum")],
    model: { response: "yield", treatments: "nitrogen", blocks: "block", numeric: [] },
    settings: { curve: "quadratic-plateau", "price-ratio": 0.006 },
  },
  {
    id: "made-up-shaft-gauge",
    title: say("Can the micrometer be trusted?"),
    story: say("Three operators each measured the diameters of ten shafts three times. The tolerance is 0.4 mm."),
    notice: say("Each operator repeats well, but one reads higher than the others, and that makes the gauge marginal."),
    source: "",
    design: "gauge",
    methods: [say("Gage R&R"), say("measurement systems analysis"), say("distinct categories")],
    model: { response: "diameter", treatments: "part*operator", blocks: "", numeric: [], random: ["part", "operator"] },
    settings: { tolerance: 0.4 },
  },
];
