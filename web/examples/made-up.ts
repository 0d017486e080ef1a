// Everyday experiments that the classic texts lack. Their stories and their figures are invented.

import type { Distribution } from "../engine/engine.ts";
import { say } from "../language/say.ts";
import type { Example } from "./example.ts";

const asKind = (kind: Distribution["kind"], out_of = ""): Distribution => ({
  ...{ kind, out_of },
  ...{ link: null, failures: "", exposure: "", dispersion: null },
});

export const madeUp: readonly Example[] = [
  {
    id: "made-up-fill-weights",
    title: say("Are the bags filled to 500 g?"),
    story: say("Eleven bags were taken from a filling line and weighed."),
    notice: say("Type 500 under Test against. The mean is a little higher, but 500 lies within its limits."),
    source: "",
    design: "groups",
    methods: [say("one-sample t test"), say("confidence interval"), say("interval for σ")],
    model: { response: "fill", treatments: "", blocks: "", numeric: [] },
  },
  {
    id: "made-up-mortar-two-groups",
    title: say("Plain and modified mortar"),
    story: say("Nine specimens of a plain mortar and twelve of a modified one were pulled until they broke."),
    notice: say(`The modified mortar varies more, so the pooled t test and Welch's differ. One low value causes that,
      and the checks point to it.`),
    source: "",
    design: "groups",
    methods: [say("two-sample t test"), say("Welch's test"), say("Mann–Whitney test"), say("effect size")],
    model: { response: "strength", treatments: "mortar", blocks: "", numeric: [] },
  },
  {
    id: "made-up-blood-pressure-paired",
    title: say("Blood pressure, before and after"),
    story: say("The blood pressure of ten volunteers was taken before and after a month of daily walks."),
    notice: say(`People differ far more than the walks change them. Set the role of volunteer to Not used, which ignores
      the pairing, and the effect is lost.`),
    source: "",
    design: "groups",
    methods: [say("paired t test"), say("Wilcoxon signed-rank test"), say("before and after")],
    model: { response: "pressure", treatments: "time", blocks: "volunteer", numeric: [] },
  },
  {
    id: "made-up-seedlings-in-pots",
    title: say("Three composts, with four seedlings to a pot"),
    story: say("Each compost filled five pots, and the four seedlings in each pot were measured."),
    notice: say(`The pots are the replicates, so n is 5 and not 20. The figure draws the pots and their seedlings
      differently.`),
    source: "",
    design: "split",
    methods: [say("subsamples"), say("pseudoreplication"), say("figure for publication")],
    model: { response: "height", treatments: "compost", blocks: "pot", numeric: [] },
  },
  {
    id: "made-up-nitrogen-doses",
    title: say("Three cultivars at five doses of nitrogen"),
    story: say("Grain and biomass were weighed in four randomized blocks, as for a thesis."),
    notice: say(`Each cultivar has a curve of its own. Open Slices and Trends, and then save the chapter from the Report
      step.`),
    source: "",
    design: "doses",
    methods: [say("polynomial regression"), say("dose response"), say("slices"), say("several traits")],
    model: { response: "grain", treatments: "cultivar*dose", blocks: "block", numeric: [] },
  },
  {
    id: "made-up-bean-lines",
    title: say("Fourteen lines of beans"),
    story: say("Fourteen breeding lines were grown in randomized blocks."),
    notice: say("Tukey's letters overlap. Under Comparisons, choose Scott–Knott, whose groups never do."),
    source: "",
    design: "blocks",
    methods: [say("Scott–Knott test"), say("variety trial")],
    model: { response: "yield", treatments: "line", blocks: "block", numeric: [] },
  },
  {
    id: "made-up-germination",
    title: say("Four ways to wake hard seeds"),
    story: say(
      "About fifty seeds were sown in each dish, and each shelf of the cabinet held a dish of each treatment.",
    ),
    notice:
      say(`A count beside its total is a proportion, and the treatments are compared by odds ratios. The textbook's
      angular analysis can be set beside it.`),
    source: "",
    design: "counts",
    methods: [say("binomial"), say("logistic regression"), say("odds ratio"), say("germination")],
    model: {
      ...{ response: "germinated", treatments: "treatment", blocks: "shelf", numeric: [] },
      distribution: asKind("binomial", "sown"),
    },
  },
  {
    id: "made-up-aphids",
    title: say("Sprays against aphids"),
    story: say("Aphids were counted on ten shoots of each plot, in five randomized blocks."),
    notice: say("One spray left no aphids at all. Its mean is 0, and still has an upper limit and letters."),
    source: "",
    design: "counts",
    methods: [say("Poisson regression"), say("overdispersion"), say("analysis of deviance"), say("zeros")],
    model: {
      ...{ response: "aphids", treatments: "spray", blocks: "block", numeric: [] },
      distribution: asKind("poisson"),
    },
  },
  {
    id: "made-up-weeds-split-plot",
    title: say("Weeds under three kinds of tillage"),
    story: say("Whole plots were tilled in three ways and split for four varieties. Weeds were counted in a quadrat."),
    notice: say("Tillage is tested on the 6 degrees of freedom of the whole plots, as it would be for a measurement."),
    source: "",
    design: "counts",
    methods: [say("generalized linear mixed model"), say("pseudo-likelihood"), say("split plot")],
    model: {
      ...{ response: "weeds", treatments: "tillage*variety", blocks: "block/plot", numeric: [] },
      distribution: asKind("poisson"),
    },
  },
  {
    id: "made-up-blight-grades",
    title: say("Grades of blight"),
    story: say("Thirty potted plants were sprayed with each fungicide, and later graded from clean to severe."),
    notice: say("The grades are words with an order, and the steps between them need not be equal."),
    source: "",
    design: "counts",
    methods: [say("ordinal regression"), say("proportional odds"), say("disease scores")],
    model: {
      ...{ response: "blight", treatments: "fungicide", blocks: "", numeric: [] },
      distribution: asKind("ordinal"),
      orders: { blight: ["clean", "slight", "moderate", "severe"] },
    },
  },
  {
    id: "made-up-lambs-repeated",
    title: say("Lambs weighed every second week"),
    story: say("Eighteen lambs were put on three diets, and each was weighed at the start and then four more times."),
    notice: say(`The lambs drift apart as they grow, so the tests with week are corrected. Open Profiles over time, and
      take the first weighing as a baseline.`),
    source: "",
    design: "errors",
    methods: [say("repeated measures"), say("Greenhouse–Geisser"), say("baseline"), say("growth curves")],
    model: { response: "weight", treatments: "diet*week", blocks: "lamb", numeric: [], repeated: "week" },
  },
  {
    id: "made-up-enzyme-unequal",
    title: say("A large control and two small, noisy groups"),
    story: say("An enzyme was measured in twenty control mice and in six at each of two doses."),
    notice: say(
      "The pooled error is mostly the quiet control's. Take the cure that the checks offer, and watch the limits.",
    ),
    source: "",
    design: "errors",
    methods: [say("unequal variances"), say("Welch's test")],
    model: { response: "enzyme", treatments: "treatment", blocks: "", numeric: [] },
  },
  {
    id: "made-up-wheat-patchy-field",
    title: say("Thirty wheats on patchy ground"),
    story: say(
      "Twenty-eight new lines and two checks were sown in three replicates, in a field of 9 rows of 10 plots.",
    ),
    notice: say(
      "Open The ground of the field to see the patches that the replicates miss, and then Entries to select.",
    ),
    source: "",
    design: "errors",
    methods: [say("spatial analysis"), say("variogram"), say("heritability"), say("checks")],
    model: { response: "yield", treatments: "variety", blocks: "rep", numeric: [], spatial: ["row", "col"] },
  },
  {
    id: "made-up-maize-series",
    title: say("Ten maize hybrids at six sites"),
    story: say("One trial in three blocks was repeated at six sites, from a dry ridge to a rich valley."),
    notice: say("One site is far noisier than the rest. Give each its own variance, and open Stability over sites."),
    source: "",
    design: "errors",
    methods: [say("series of trials"), say("Finlay–Wilkinson"), say("AMMI"), say("GGE biplot")],
    model: { response: "yield", treatments: "site*hybrid", blocks: "site/block", numeric: [] },
  },
  {
    id: "made-up-weld-aliased",
    title: say("The strongest weld, from 16 runs"),
    story: say("Seven settings of a welder were screened in a fraction of 16 runs, with four more at the centre."),
    notice: say(
      "Open The best settings. One interaction is large, and which alias it is decides how to set the welder.",
    ),
    source: "",
    design: "settings",
    methods: [say("optimisation"), say("aliases"), say("confirmation runs"), say("Cpk")],
    model: {
      response: "strength",
      treatments: "(current+gap+speed+angle+flow+preheat+wire)^2+I(current^2)",
      blocks: "",
      numeric: ["current", "gap", "speed", "angle", "flow", "preheat", "wire"],
    },
  },
  {
    id: "made-up-extraction-screening",
    title: say("Six factors and their curves, in 14 runs"),
    story: say("An extraction was studied in a definitive screening plan, with each factor at three levels."),
    notice: say(
      "The main effects leave a large error. Open Search for squares and interactions to find what is in it.",
    ),
    source: "",
    design: "settings",
    methods: [say("definitive screening"), say("heredity"), say("model search")],
    model: {
      response: "yield",
      treatments: "heat+time+pH+enzyme+stir+salt",
      blocks: "",
      numeric: ["heat", "time", "pH", "enzyme", "stir", "salt"],
    },
  },
  {
    id: "made-up-reaction-surface",
    title: say("The best heat and time for a reaction"),
    story: say("A reaction was run 13 times in a central composite plan, near the top of its yield."),
    notice: say("The contours close around a maximum. They slant, because a hotter reaction needs less time."),
    source: "",
    design: "settings",
    methods: [say("response surface"), say("central composite"), say("contours")],
    model: { response: "yield", treatments: "heat*time+I(heat^2)+I(time^2)", blocks: "", numeric: ["heat", "time"] },
  },
  {
    id: "made-up-moulding-robust",
    title: say("A moulding that ignores damp resin"),
    story: say("Nine settings of a moulding machine were each run with dry and damp resin, in a cool and a warm room."),
    notice: say(
      "Heat calms the noise, and pressure moves only the length. So set heat high, and steer to the target by pressure.",
    ),
    source: "",
    design: "settings",
    methods: [say("Taguchi"), say("signal-to-noise ratio"), say("inner and outer arrays")],
    model: {
      response: "length",
      treatments: "(heat+pressure+cooling)*(resin+room)",
      blocks: "",
      numeric: [],
      noise: ["resin", "room"],
    },
  },
  {
    id: "made-up-juice-mixture",
    title: say("Three juices in one drink"),
    story: say("A panel scored ten blends of orange, mango and lime. Seven of the blends were made twice."),
    notice: say(
      "Orange and mango are better together than either is alone, so the best blend lies on their edge of the triangle.",
    ),
    source: "",
    design: "settings",
    methods: [say("mixture"), say("Scheffé's polynomial"), say("ternary contours"), say("trace plot")],
    model: {
      response: "liking",
      treatments: "(orange+mango+lime)^2",
      blocks: "",
      numeric: ["orange", "mango", "lime"],
      mixture: ["orange", "mango", "lime"],
    },
  },
];
