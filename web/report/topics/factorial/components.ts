import type { Components } from "../../../engine/engine.ts";
import { figure, say, term, termLabel } from "../../../language/say.ts";
import type { Change } from "../../../project/changes.ts";
import type { AnalysisContext, AnalysisTopic } from "../../analysis.ts";
import { figures, figureTable, words } from "../../blocks/figure-table.ts";
import { levelCount } from "../../blocks/level-count.ts";
import { note, paragraph, precisionFor } from "../../compose.ts";
import type { Block, TableBlock } from "../../section.ts";

const componentsOf = ({ call, fit }: AnalysisContext) => call("components", fit);
const squaresPrecision = ({ overview: { anova } }: AnalysisContext) =>
  precisionFor([(anova.total_ss ?? 0) / anova.total_df], 4);

function singleTable(context: AnalysisContext, { single }: Components): TableBlock {
  const tested = single.some(({ p }) => p !== null);
  const largest = single.reduce((most, { estimate }) => Math.max(most, Math.abs(estimate ?? 0)), 0);
  const precision = tested ? precisionFor(single.map(({ se }) => se)) : precisionFor([largest], 4);
  const whole = single.every(({ divisor }) => Math.abs((divisor ?? 0) - Math.round(divisor ?? 0)) < 1e-6);
  return {
    kind: "table",
    caption: say("One degree of freedom each"),
    headings: [
      say("Term"),
      say("Component"),
      say("Total"),
      say("Divisor"),
      term(say("Sum of squares"), "ss"),
      say("Contrast of means"),
      ...(tested ? [term(say("SE"), "se"), term(say("P"), "p")] : []),
    ],
    rows: single.map((part, i) => ({
      role: part.p !== null && part.p < 1 - context.confidence ? "marked" : undefined,
      cells: [
        single[i - 1]?.term.id === part.term.id ? "" : termLabel(part.term),
        part.name,
        part.total === null ? say("not estimable") : figure(part.total, precision, "total"),
        figure(part.divisor, { decimals: whole ? 0 : 2 }, "divisor"),
        figure(part.ss, squaresPrecision(context)),
        figure(part.estimate, precision, "contrast"),
        ...(tested ? [figure(part.se, precision, "se"), figure(part.p, "p", "p")] : []),
      ],
    })),
    notes: [
      say(
        `The coefficients are products of whole-number orthogonal polynomials, such as (−1, 0, 1) and (1, −2, 1). The
        sum of squares is the total squared, over the divisor.`,
      ),
    ],
  };
}

function modularTable(context: AnalysisContext, { modular }: Components): TableBlock {
  const tested = modular.some(({ p }) => p !== null);
  const ridged = modular.some(({ ridge_ss }) => ridge_ss !== null);
  const totals = precisionFor(
    modular.flatMap((part) => part.totals),
    4,
  );
  return {
    kind: "table",
    caption: say("Interactions of three-level factors, two degrees of freedom each"),
    headings: [
      say("Term"),
      say("Component"),
      say("Set 1"),
      say("Set 2"),
      say("Set 3"),
      term(say("Sum of squares"), "ss"),
      ...(ridged ? [say("Ridge"), say("Remainder")] : []),
      say("Information"),
      ...(tested ? [term(say("F"), "f"), term(say("P"), "p")] : []),
    ],
    rows: modular.map((part, i) => ({
      role: part.p !== null && part.p < 1 - context.confidence ? "marked" : undefined,
      cells: [
        modular[i - 1]?.term.id === part.term.id ? "" : termLabel(part.term),
        part.letter ? `${part.letter} (${termLabel(part.word)})` : termLabel(part.word),
        ...part.totals.map((total) => figure(total, totals, "total")),
        part.ss === null ? say("not estimable") : figure(part.ss, squaresPrecision(context)),
        ...(ridged ? [part.ridge_ss, part.remainder_ss].map((ss) => figure(ss, squaresPrecision(context), "ss")) : []),
        figure(part.information, { decimals: 2 }, "efficiency"),
        ...(tested ? [figure(part.f, { decimals: 2 }), figure(part.p, "p", "p")] : []),
      ],
    })),
    notes: [
      say(
        `With levels 0, 1, 2, the sets of AB² are the totals where A + 2B is 0, 1 and 2 modulo 3. Sums of squares
        allow for blocks.`,
      ),
      ...(ridged
        ? [
            say(
              `Ridge is the sum of squares for the long diagonal of the table against the other two sets, and
              Remainder that between those two.`,
            ),
          ]
        : []),
    ],
  };
}

function triplesTable(context: AnalysisContext, { triples }: Components): TableBlock {
  const precision = precisionFor(triples.map(({ se, effect }) => se ?? effect / 100));
  return figureTable(
    triples,
    [
      words(say("Term"), (triple) => termLabel(triple.term)),
      figures(say("Effect"), ({ effect }) => effect, precision, "contrast"),
      figures(say("SE"), ({ se }) => se, precision, "se"),
      figures(say("Sum of squares"), ({ ss }) => ss, squaresPrecision(context), "ss"),
    ],
    {
      caption: say("Linear × linear × linear, fitted alone"),
      notes: [say("This one df is now part of the error. Its estimate takes the rest of the interaction to be nil.")],
    },
  );
}

/** Yates's analysis of one replicate of 3³. It needs a whole cross of factors with three or more numbers for levels. */
async function secondOrderOffer(context: AnalysisContext): Promise<Block[]> {
  const { call, columns, treated, overview } = context;
  const fitted = overview.terms.filter(({ covariate }) => !covariate);
  const factors = [...treated];
  const isGraded = (factor: string) =>
    columns.some(({ name, numeric }) => name === factor && numeric) &&
    levelCount(context, factor) > 2 &&
    fitted.some(({ name: { factors: own } }) => own.length === 1 && own[0] === factor);
  if (!factors.every(isGraded) || fitted.some(({ numeric, random, derived }) => numeric || random || derived))
    return [];
  const treatments = await call("write_formula", { columns: factors, order: 2, squared: factors });
  const change: Change = { type: "model", model: { treatments, numeric: factors, pooled: [] }, isOwn: true };
  return [
    paragraph(
      say(
        `Where the response changes smoothly with the levels, the higher components can join the error. Decide that
        from the subject, and not because they came out small.`,
      ),
    ),
    { kind: "actions", actions: [{ label: say("Fit only slopes, curvatures and products of slopes"), change }] },
  ];
}

export const componentsTopic: AnalysisTopic = {
  id: "components",
  title: say("Components of the factorial"),
  summary: say("Every single degree of freedom; I, J and W, X, Y, Z"),
  placement: "demand",
  needs: ["strata"],
  async applies(context) {
    const { terms } = context.overview;
    if (terms.some(({ name, numeric, random }) => name.factors.length > 1 && !numeric && !random)) return true;
    return context.model.numeric.length > 2 && (await componentsOf(context)).triples.length > 0;
  },
  json: async (context) => ({ components: await componentsOf(context) }),
  async build(context) {
    const components = await componentsOf(context);
    const blocks: Block[] = [
      ...(components.single.length ? [singleTable(context, components)] : []),
      ...(components.modular.length ? [modularTable(context, components)] : []),
      ...(components.triples.length ? [triplesTable(context, components)] : []),
      ...components.notes.map(note),
      ...(await secondOrderOffer(context)),
    ];
    return [{ id: "components", title: say("Components of the factorial"), blocks }];
  },
};
