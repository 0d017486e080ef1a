import { termLabel } from "../../../language/say.ts";
import type { Change } from "../../../project/changes.ts";
import type { AnalysisTopic } from "../../analysis.ts";
import { paragraph } from "../../compose.ts";
import type { Action, Block } from "../../section.ts";

const MOST_BUTTONS = 16;

const pooling = (pooled: string[]): Change => ({ type: "model", model: { pooled } });

export const poolingTopic: AnalysisTopic = {
  id: "pooling",
  title: "Pool interactions",
  summary: "Take chosen interactions as error",
  placement: "demand",
  needs: [],
  applies: ({ overview, model }) =>
    model.pooled.length > 0 || overview.terms.some(({ name }) => name.factors.length > 1),
  build({ overview, model }) {
    const interactions = overview.terms.filter(({ name, derived }) => name.factors.length > 1 && !derived);
    const ofOrder = (order: number) =>
      interactions.filter(({ name }) => name.factors.length === order).map(({ name }) => name.id);
    const byOrder = [...new Set(interactions.map(({ name }) => name.factors.length))]
      .filter((order) => ofOrder(order).length > 1)
      .map(
        (order): Action => ({
          label: `All of ${order} or more factors`,
          change: pooling([...model.pooled, ...ofOrder(order)]),
        }),
      );
    const singly = interactions
      .slice(-MOST_BUTTONS)
      .map(({ name }): Action => ({ label: termLabel(name), change: pooling([...model.pooled, name.id]) }));
    const blocks: Block[] = [
      paragraph(
        "An interaction that you can take as negligible joins the error of its own stratum, with all that contain it. Decide from what you know of the subject: pooling terms because they came out small makes the P values of the rest too small.",
      ),
      { kind: "actions", actions: [...byOrder, ...singly] },
      {
        kind: "actions",
        actions: model.pooled.length ? [{ label: "Bring the pooled terms back", change: pooling([]) }] : [],
      },
    ];
    return [{ id: "pooling", title: "Pool interactions", blocks }];
  },
};
