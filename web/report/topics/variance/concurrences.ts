import type { AnalysisTopic } from "../../analysis.ts";
import { CONCURRENCES, concurrenceBlocks } from "../../blocks/concurrence-blocks.ts";

export const concurrencesTopic: AnalysisTopic = {
  ...CONCURRENCES,
  needs: [],
  applies: ({ model, call }) => model.blocks !== "" && call("has_incomplete_blocks", { model }),
  async build({ model, call }) {
    const properties = await call("block_properties", { model });
    return properties
      ? [{ id: CONCURRENCES.id, title: CONCURRENCES.title, blocks: concurrenceBlocks(properties) }]
      : [];
  },
  json: async ({ model, call }) => ({ concurrences: await call("block_properties", { model }) }),
};
