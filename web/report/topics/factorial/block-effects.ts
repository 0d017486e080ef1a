import { figure, name, say, termLabel } from "../../../language/say.ts";
import type { AnalysisContext, AnalysisTopic } from "../../analysis.ts";
import { note, paragraph, precisionFor } from "../../compose.ts";
import type { Block } from "../../section.ts";

const title = say("Effects block by block");

const blockEffectsOf = ({ call, fit }: AnalysisContext) => call("block_effects", fit);

export const blockEffectsTopic: AnalysisTopic = {
  id: "block-effects",
  title,
  summary: say("Whether the blocks agree on each two-level effect"),
  placement: "demand",
  needs: ["strata"],
  async applies(context) {
    if (context.model.blocks === "") return false;
    const { terms, why_none } = await blockEffectsOf(context);
    return terms.length > 0 || why_none !== "";
  },
  async build(context) {
    const { blocks: labels, terms, effects, why_none } = await blockEffectsOf(context);
    if (why_none) return [{ id: "block-effects", title, blocks: [note(why_none)] }];
    const order = [...labels.entries()].sort(([, a], [, b]) => a.localeCompare(b, "en", { numeric: true }));
    const all = effects.flat();
    const precision = precisionFor([Math.max(...all.map(({ estimate }) => Math.abs(estimate ?? 0)))], 3);
    const ratio = context.overview.anova.strata.at(-2)?.variance_ratio;
    const blocks: Block[] = [
      {
        kind: "table",
        spans: [
          { heading: "", columns: 1 },
          { heading: say("Block"), columns: labels.length },
        ],
        headings: [say("Term"), ...order.map(([, label]) => name(label))],
        rows: terms.map((term, i) => ({
          cells: [
            name(termLabel(term)),
            ...order
              .flatMap(([block]) => effects[i]?.[block] ?? [])
              .map(({ estimate, mixed }) => [figure(estimate, precision, "effect"), mixed ? "*" : ""]),
          ],
        })),
        notes: [
          say("A cell is empty where the block confounds the term, or has more runs at one sign than at the other."),
          ...(all.some(({ mixed }) => mixed)
            ? [say("A starred estimate also holds other terms of the model, which that block cannot part from it.")]
            : []),
        ],
      },
      ...(ratio == null
        ? []
        : [
            paragraph(
              say(
                `The residual mean square between blocks is {ratio} times that within them. Daniel advises blocks as
                small as pairs only above about 3.`,
                { ratio: figure(ratio, { decimals: 1 }, "variance_ratio") },
              ),
            ),
          ]),
    ];
    return [{ id: "block-effects", title, blocks }];
  },
};
