import type { Contrasts } from "../../../engine/engine.ts";
import { commaList, say, sentences, termLabel } from "../../../language/say.ts";
import type { Text } from "../../../language/text.ts";
import type { ListOption, TextOption } from "../../../project/options.ts";
import type { AnalysisContext, AnalysisTopic } from "../../analysis.ts";
import { askedWithin, chosenTerm, pastLimit } from "../../blocks/chosen-term.ts";
import { ofTerm } from "../../blocks/comparison-options.ts";
import { figures, figureTable, markedIf, testColumns, words } from "../../blocks/figure-table.ts";
import { fold, note, paragraph, precisionFor } from "../../compose.ts";
import type { Action, Block } from "../../section.ts";
import { ratioColumns, withinControls } from "./comparisons.ts";

const CONTRASTS: TextOption = {
  kind: "text",
  key: "contrasts",
  hasNumbers: true,
  label: say("Contrasts, one to a line"),
  help: say(
    'Weights such as "1 1 -2", or "a, b vs c", or polynomial, control, helmert or successive; ";" between them.',
  ),
  default: "",
  multiline: true,
};

const side = (key: string, label: Text): ListOption => ({ kind: "list", key, label, help: "", default: [] });
const THESE = side("contrast-these", say("Compare the average of these"));
const THOSE = side("contrast-those", say("with the average of these"));
const MOST_TICKED = 24;

const typedFor = (context: AnalysisContext) => ofTerm(CONTRASTS, chosenTerm(context), context.get(CONTRASTS));

const contrastsOf = (context: AnalysisContext) => {
  const { call, fit, confidence } = context;
  return call("contrasts", {
    ...fit,
    term: chosenTerm(context)?.id,
    within: askedWithin(context)?.id,
    confidence,
    contrasts: context.get(CONTRASTS.key in context.insisted ? CONTRASTS : typedFor(context)),
  });
};

/** Tick boxes and ready-made sets, each of which adds a line to the typed contrasts. */
function picker(context: AnalysisContext, { labels, has_control }: Contrasts): Block[] {
  const [typed, first, second] = [
    typedFor(context),
    ofTerm(THESE, chosenTerm(context)),
    ofTerm(THOSE, chosenTerm(context)),
  ];
  const adding = (label: Text, line: string): Action => {
    const value = [context.get(typed), line].filter(Boolean).join("\n");
    const cleared = [first, second].map(({ key }) => ({ type: "setting", key, value: null }) as const);
    return {
      label,
      change: { type: "several", changes: [{ type: "setting", key: typed.key, value }, ...cleared] },
    };
  };
  const these = context.get(first).filter((label) => labels.includes(label));
  const those = context.get(second).filter((label) => labels.includes(label) && !these.includes(label));
  const ticks = (option: ListOption, offered: readonly string[]) =>
    context.control(option, { choices: offered.map((value) => ({ value, label: value })) });
  // Not prose: "vs" and "the rest" are the syntax of a typed contrast.
  const typedLine = `${these.join(", ")} vs ${those.join(", ") || "the rest"}`;

  const actions = [
    ...(these.length ? [adding(say("Add this contrast"), typedLine)] : []),
    ...(labels.length > 2 && labels.every((label) => Number.isFinite(Number(label)))
      ? [adding(say("Linear, quadratic, …"), "polynomial")]
      : []),
    ...(has_control ? [adding(say("The control against the rest"), "control")] : []),
    adding(say("Each against the one before"), "successive"),
    adding(say("Each against all before"), "helmert"),
  ];
  const others = labels.filter((label) => !these.includes(label));
  return [
    { kind: "controls", controls: labels.length <= MOST_TICKED ? [ticks(first, labels), ticks(second, others)] : [] },
    { kind: "actions", actions },
  ];
}

function results(context: AnalysisContext, found: Contrasts): Block[] {
  const within = termLabel(askedWithin(context));
  const precision = precisionFor(
    found.results.map(({ se, estimate }) => se ?? (estimate ?? 0) / 100).filter(Number.isFinite),
  );
  const isClear = (p: number | null | undefined) => markedIf(p != null && p < 1 - context.confidence);
  const tests = (caption: Text, heading: Text, items: Contrasts["simple_effects"]) =>
    items.some(({ test }) => test)
      ? [
          figureTable(
            items,
            [words(heading, ({ name }) => name), ...testColumns<(typeof items)[0]>(({ test }) => test)],
            {
              caption,
              row: ({ test }) => isClear(test?.p),
              notes: items.length > 1 ? [say("The P values do not allow for the number of tests.")] : [],
            },
          ),
        ]
      : [];
  const table = figureTable(
    found.results,
    [
      words(say("Contrast"), ({ name }) => name),
      words(within, (result) => result.within),
      words("", ({ estimate }) => (estimate === null ? say("not estimable") : null)),
      figures(say("Estimate"), ({ estimate }) => estimate, precision, "contrast"),
      figures(say("SE"), ({ se }) => se, precision, "se"),
      figures(say("df"), ({ df }) => df, "df", "df"),
      figures("t", ({ t }) => t, { decimals: 2 }, "t"),
      figures(say("P"), ({ p }) => p, "p", "p"),
      figures(say("from"), ({ lower }) => lower, precision, "interval"),
      figures(say("to"), ({ upper }) => upper, precision, "interval"),
      figures(
        say("Sum of squares"),
        ({ ss }) => ss,
        precisionFor([Math.max(...found.results.map(({ ss }) => ss ?? 0))], 5),
        "ss",
      ),
      ...ratioColumns(context, found.results),
    ],
    {
      row: ({ p }) => isClear(p),
      notes: [
        sentences(
          context.overview.measure === "difference"
            ? ""
            : say("The estimates are in {scale}.", { scale: context.overview.response }),
          say("The P values are right for contrasts that were chosen before the data were seen."),
        ),
      ],
    },
  );
  const weights = figureTable(found.labels, [
    words(say("Level"), (label) => label),
    ...found.contrasts.map(({ name, weights }) =>
      figures(
        name,
        (label: string) => weights[found.labels.indexOf(label)],
        weights.every(Number.isInteger) ? "exact" : { decimals: 3 },
        "weight",
      ),
    ),
  ]);
  return [
    ...(found.results.length ? [table, ...found.notes.map(note), fold(say("The weights"), [weights])] : []),
    ...tests(say("Does each contrast change with {factor}?", { factor: within }), say("Contrast"), found.interactions),
    ...tests(
      say("Simple effects: do the means differ at each level of {factor}?", { factor: within }),
      within,
      found.simple_effects,
    ),
  ];
}

export const contrastsTopic: AnalysisTopic = {
  id: "contrasts",
  title: say("Contrasts and simple effects"),
  summary: say("Your own questions about the means"),
  placement: "demand",
  needs: [],
  options: [CONTRASTS],
  applies: (context) => chosenTerm(context) !== undefined,
  async json(context) {
    if (pastLimit(context)) return { contrasts: [], contrast_interactions: [], simple_effects: [] };
    const { results, interactions, simple_effects } = await contrastsOf(context);
    return { contrasts: results, contrast_interactions: interactions, simple_effects };
  },
  async build(context) {
    const unshown = pastLimit(context);
    if (unshown) return [{ id: "contrasts", title: this.title, blocks: unshown }];
    const found = await contrastsOf(context);
    const shown = results(context, found);
    const order =
      found.labels.length <= MOST_TICKED
        ? say("Typed weights follow the order {levels}.", { levels: commaList(found.labels) })
        : "";
    const blocks: Block[] = [
      { kind: "controls", controls: withinControls(context) },
      paragraph(
        sentences(say("A contrast is a weighted comparison of means, tested against the error that suits it."), order),
      ),
      ...picker(context, found),
      { kind: "controls", controls: [context.control(typedFor(context))] },
      ...shown,
    ];
    return [{ id: "contrasts", title: say("Contrasts and simple effects"), blocks }];
  },
};
