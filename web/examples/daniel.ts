import { say } from "../language/say.ts";
import type { Example } from "./example.ts";

export const daniel: readonly Example[] = [
  {
    id: "daniel-drill-2x2x2x2",
    title: say("A stone drill"),
    story: say(`Load (A), flow (B), speed (C) and type of mud (D) were varied in sixteen runs. The rate of advance
      is simpler on another scale.`),
    notice: say(`The residuals fan out as the drill goes faster. Take logs, and the four main effects alone account
      for 98.5% of the variation, in place of 88.8%.`),
    misprint: say("In table 6.4, the R² of 0.9485 leaves out A; with A it is 0.9612."),
    source: "Daniel, Applications of Statistics to Industrial Experimentation, chapter 6",
    design: "factorial",
    methods: [say("transformation"), say("logs"), say("Box-Cox"), say("residuals against fitted values")],
    model: { response: "advance", treatments: "A+B+C+D", blocks: "", numeric: [] },
    featured: true,
  },
  {
    id: "daniel-air-pollution-3x3",
    title: say("Air pollution in towns and cities"),
    story: say(`An index of peak pollution is given for three sizes of community in three years, with one value a
      cell.`),
    notice: say(`On square roots, both F ratios are about four times as large. Nine values are too few to prove that
      scale better.`),
    source: "Daniel, Applications of Statistics to Industrial Experimentation, section 4.9",
    design: "table",
    methods: [say("transformation"), say("square root"), say("Tukey's non-additivity")],
    model: { response: "index", treatments: "city_size+year", blocks: "", numeric: [] },
  },
  {
    id: "daniel-barley-6x5x2",
    title: say("Barley at six places"),
    story: say(`Five varieties grew at six places in two years. At one place the years rank the other way round from
      the rest.`),
    notice: say(`At place 5, the two yields of Velvet each fit the other's year. They may have been written down the
      wrong way round.`),
    misprint: say("The text puts the reversal of the years at place 2. It is at place 3."),
    source:
      "Daniel, Applications of Statistics to Industrial Experimentation, section 8.5 (data of Immer and others, through Fisher)",
    design: "table",
    methods: [say("interchanged pair"), say("three-way table"), say("residuals")],
    model: { response: "yield", treatments: "(location+variety+year)^2", blocks: "", numeric: [] },
  },
  {
    id: "daniel-bud-take-2x2-rcbd-missing",
    title: say("Bud grafts with a lost plot"),
    story: say(`Two factors were tried in four blocks, and the share of buds that took was counted. One plot has no
      result.`),
    notice: say(`Two main effects and an interaction all look real, but one fact explains them: the untreated buds
      took, and either treatment spoiled that.`),
    source:
      "Daniel, Applications of Statistics to Industrial Experimentation, section 3.6.4 (Naik's data, through Federer 1955)",
    design: "blocks",
    methods: [say("missing value"), say("one combination differs"), say("interaction")],
    model: { response: "bud_take", treatments: "A*B", blocks: "block", numeric: [] },
  },
  {
    id: "daniel-cement-2x2x2-centre",
    title: say("How fast cement thickens"),
    story: say(`Stirring time (A), temperature (B) and pressure (C) were each set low and high, and one more run was
      made at the centre.`),
    notice: say(`Heat shortens the time by 180 minutes at low pressure, and by 85 at high. The centre run lies close
      to the mean of the corners.`),
    misprint: say("Section 5.8 has the sign of the curvature reversed."),
    source: "Daniel, Applications of Statistics to Industrial Experimentation, sections 5.2-5.11",
    design: "factorial",
    methods: [say("centre point"), say("curvature"), say("interaction"), say("contours")],
    model: { response: "time", treatments: "B*C+centre", blocks: "", numeric: ["B", "C", "centre"] },
  },
  {
    id: "daniel-component-life-split-plot",
    title: say("Components in an oven"),
    story: say(`An oven load has one temperature, and its components come out after three baking times. Temperature
      and time have separate errors.`),
    notice: say(`Longer baking shortens life in the first replicate and lengthens it in the third. One pooled error
      would hide that.`),
    misprint: say("Table 16.4a gives 158 for replicate 1 at 15 minutes. The data give 159.5."),
    source: "Daniel, Applications of Statistics to Industrial Experimentation, section 16.3 (data from Hicks)",
    design: "split",
    methods: [say("split plot"), say("strip plot"), say("block by treatment interaction")],
    model: { response: "life", treatments: "temperature*time", blocks: "rep/(temperature+time)", numeric: [] },
  },
  {
    id: "daniel-compost-3x3",
    title: say("Compost"),
    story: say("Nine means of four plots each form a two-way table. Do rows and columns simply add?"),
    notice: say(`The value 67.0 is about 13 too high for rows and columns that add. Nine means alone cannot show
      that; it takes the error from within the cells.`),
    source:
      "Daniel, Applications of Statistics to Industrial Experimentation, section 4.10 (data of Cochran and Cox 1957)",
    design: "table",
    methods: [say("outside error"), say("interaction in one cell")],
    model: { response: "response", treatments: "row_factor+column_factor", blocks: "", numeric: [] },
  },
  {
    id: "daniel-cotton-7x4",
    title: say("Cotton at seven centres"),
    story: say("Four varieties were grown at each centre. The yields are coded logarithms."),
    notice: say(`Variety D at centre 4 holds two thirds of the interaction. Without that cell, varieties and centres
      simply add.`),
    source: "Daniel, Applications of Statistics to Industrial Experimentation, section 8.2 (data of Yates 1970)",
    design: "table",
    methods: [say("bad value"), say("interaction in one cell"), say("residuals")],
    model: { response: "log_yield", treatments: "centre+variety", blocks: "", numeric: [] },
  },
  {
    id: "daniel-davies-five-factor-quarter-fraction",
    title: say("Five factors in eight runs"),
    story: say("A quarter of a 2⁵ uses every degree of freedom, so each effect stands for a string of aliases."),
    notice: say(`B and C dominate. Two strings of interactions are large too, and only more runs can say which
      member of each is at work.`),
    source: "Daniel, Applications of Statistics to Industrial Experimentation, section 12.3.1 (data from Davies)",
    design: "fraction",
    methods: [say("aliases"), say("defining relation"), say("follow-up runs")],
    model: { response: "yield", treatments: "A+B+C+D+E+B:C+C:E", blocks: "", numeric: [] },
  },
  {
    id: "daniel-davies-four-factor-half-fraction",
    title: say("Four factors in eight runs"),
    story: say("In this half of a 2⁴, main effects are clear of two-factor interactions."),
    notice: say(`A and B are large, and add. What they leave follows the signs of A × C, which this plan cannot tell
      from B × D.`),
    source: "Daniel, Applications of Statistics to Industrial Experimentation, section 11.5 (data from Davies)",
    design: "fraction",
    methods: [say("aliases"), say("resolution"), say("residuals")],
    model: { response: "y", treatments: "A+B+C+D", blocks: "", numeric: [] },
  },
  {
    id: "daniel-johnson-leone-five-factor",
    title: say("An industrial 2⁵"),
    story: say(`Five factors were run once in all 32 combinations, and a three-factor interaction turns out to
      matter.`),
    notice: say(`A, D, E and A × D × E are of nearly one size. They cancel in six of the eight combinations, so only
      two are unusual.`),
    source:
      "Daniel, Applications of Statistics to Industrial Experimentation, section 12.2.4 (data from Johnson and Leone)",
    design: "factorial",
    methods: [say("effects of equal size"), say("half against half"), say("Lenth's method")],
    model: { response: "y", treatments: "(A+B+C+D+E)^3", blocks: "", numeric: [] },
  },
  {
    id: "daniel-lettuce-3x3",
    title: say("Lettuce seedlings"),
    story: say(`Seedlings were counted at three rates each of phosphate and nitrogen. Look at the residuals for a
      cell that does not fit.`),
    notice: say(`The count of 312 is about 100 above what the other eight cells imply. That one cell holds 95% of
      the interaction.`),
    misprint: say("Table 4.3 labels the residual sum of squares, 4791.33, as having 3 degrees of freedom. It has 4."),
    source:
      "Daniel, Applications of Statistics to Industrial Experimentation, sections 4.3-4.8 (data of Cochran and Cox 1957)",
    design: "table",
    methods: [say("bad value"), say("interaction in one cell"), say("replacement value")],
    model: { response: "plants", treatments: "phosphate+nitrogen", blocks: "", numeric: [] },
  },
  {
    id: "daniel-mangolds-2to5-blocks",
    title: say("Mangolds and five manures"),
    story: say(`Sulphate of ammonia (S), superphosphate (P), potash (K), salt (N) and dung (D) were tried once in
      every combination, in four blocks.`),
    notice: say("The plot with dung alone yields about 335 lb too much, and so inflates several interactions."),
    misprint: say(`Kempthorne prints 864 for the plot with superphosphate and salt. Daniel corrects it to 964, as
      here.`),
    source:
      "Daniel, Applications of Statistics to Industrial Experimentation, section 7.4 (Rothamsted data, through Kempthorne 1952)",
    design: "confounded",
    methods: [say("confounding"), say("bad value"), say("residuals across the field")],
    model: { response: "yield", treatments: "(S+P+K+N+D)^2", blocks: "block", numeric: [] },
  },
  {
    id: "daniel-oats-8x5-rcbd",
    title: say("Eight varieties of oats"),
    story: say("A plain variety trial in five blocks, with little wrong in it."),
    notice: say("The checks give no warning. Look at the residuals, to learn how irregular sound data can be."),
    source:
      "Daniel, Applications of Statistics to Industrial Experimentation, section 8.4 (Anderson and Bancroft 1952, through Scheffe 1959)",
    design: "blocks",
    methods: [say("RCBD"), say("variety trial"), say("normal plot of residuals")],
    model: { response: "yield", treatments: "variety", blocks: "block", numeric: [] },
  },
  {
    id: "daniel-penicillin-2to5-blocks",
    title: say("Growing penicillin"),
    story: say(`Five ingredients of the medium were varied. The 32 runs took two weeks, so the five-factor
      interaction was given up to the weeks.`),
    notice: say(`The runs at high E scatter twice as much as the others. That noise hides a value about 50 too low
      among the runs at low E.`),
    misprint: say(`Section 7.3.1 says that A, C, E and C × E hold 86.5% of the variation. The data as printed give
      79.9%.`),
    source: "Daniel, Applications of Statistics to Industrial Experimentation, section 7.3 (data of Davies 1971)",
    design: "confounded",
    methods: [say("confounding"), say("spread that depends on a factor"), say("bad value")],
    model: { response: "yield", treatments: "A+C+E+C:E", blocks: "week", numeric: [] },
  },
  {
    id: "daniel-plastic-batches-nested",
    title: say("Batches of plastic"),
    story: say(`Four samples were taken from each of 22 batches in a row. How much of the variation lies between
      batches?`),
    notice: say("The ranges repeat in threes: the first batch of each three is by far the most variable."),
    misprint: say("Section 16.2 gives the mean range as 8.68. The printed ranges average 8.77."),
    source: "Daniel, Applications of Statistics to Industrial Experimentation, section 16.2 (data from Brownlee)",
    design: "split",
    methods: [say("nested samples"), say("variance components"), say("ranges")],
    model: { response: "y", treatments: "batch", blocks: "", numeric: [] },
  },
  {
    id: "daniel-rubber-5x4",
    title: say("Wear of rubber"),
    story: say(`Five fillers were compounded with four qualities of rubber. The interaction is not spread evenly
      over the table.`),
    notice: say("The four largest residuals all belong to filler A2, which holds three quarters of the interaction."),
    source: "Daniel, Applications of Statistics to Industrial Experimentation, section 8.3 (data of Davies 1971)",
    design: "table",
    methods: [say("interaction in one line"), say("residuals")],
    model: { response: "wear", treatments: "filler+rubber", blocks: "", numeric: [] },
  },
  {
    id: "daniel-sugar-cane-3x3",
    title: say("Sugar cane and nitrogen"),
    story: say("Three varieties had three rates of nitrogen. Each figure is the total of four plots."),
    notice: say(`Two varieties rise in parallel with nitrogen, and the third falls. The averages over all three
      describe none of them.`),
    misprint: say("Table 4.9 gives two tail areas as 0.9995. They are 0.979 and 0.756."),
    source:
      "Daniel, Applications of Statistics to Industrial Experimentation, section 4.11 (data of Cochran and Cox 1957)",
    design: "table",
    methods: [say("interaction in one line"), say("polynomial parts")],
    model: { response: "yield", treatments: "variety+nitrogen", blocks: "", numeric: [] },
  },
  {
    id: "daniel-variety-date-two-way",
    title: say("Judging appearance"),
    story: say("A panel scored eight varieties on four dates. Each figure is a mean of many scores."),
    notice: say("About half of the interaction comes from one score: 3.63, for variety 7 on the first date."),
    source:
      "Daniel, Applications of Statistics to Industrial Experimentation, section 16.4 (data from Kempthorne and Tischer)",
    design: "table",
    methods: [say("interaction in one cell"), say("residuals")],
    model: { response: "score", treatments: "variety+date", blocks: "", numeric: [] },
  },
];
