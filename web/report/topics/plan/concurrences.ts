import type { BlockSize } from "../../../engine/engine.ts";
import { say } from "../../../language/say.ts";
import { CONCURRENCES, concurrenceBlocks } from "../../blocks/concurrence-blocks.ts";
import type { PlanContext, PlanTopic } from "../../planning.ts";
import type { Action, Block } from "../../section.ts";

/** Buttons that change the form to a balanced size. A list of the user's own names is never replaced by a count. */
async function balancedOffers({ plan, call }: PlanContext, size: BlockSize): Promise<Block[]> {
  const isCounted = plan.factors.at(-1)?.levels.every((level, i) => level === String(i + 1));
  const sizes = (await call("nearest_balanced", size)).filter(
    ({ treatments }) => isCounted || treatments === size.treatments,
  );
  const actions = sizes.map(({ treatments, size: blockSize, reps }): Action => {
    const levels = Array.from({ length: treatments }, (_, i) => String(i + 1));
    const factors = plan.factors.slice(-1).map((factor) => (isCounted ? { ...factor, levels } : factor));
    return {
      label: say(
        `Balance with {treatments} treatments, blocks of {blockSize},
        {reps, plural, one {# replicate} other {# replicates}}`,
        { treatments, blockSize, reps },
      ),
      change: {
        type: "draft",
        factors: { treatments: factors },
        options: { "block-size": String(blockSize), reps: String(reps), "block-sizes": "", replications: "" },
      },
    };
  });
  return actions.length ? [{ kind: "actions", actions }] : [];
}

export const planConcurrencesTopic: PlanTopic = {
  ...CONCURRENCES,
  applies: ({ plan, call }) => call("has_incomplete_blocks", { model: plan.model }),
  async build(context) {
    const properties = await context.call("block_properties", { model: context.plan.model });
    if (!properties) return [];
    const { size, classes } = properties;
    const offers =
      size && classes.length > 1 && context.plan.kind === "blocks" ? await balancedOffers(context, size) : [];
    return [{ id: CONCURRENCES.id, title: CONCURRENCES.title, blocks: [...concurrenceBlocks(properties), ...offers] }];
  },
  json: async ({ plan, call }) => ({ concurrences: await call("block_properties", { model: plan.model }) }),
};
