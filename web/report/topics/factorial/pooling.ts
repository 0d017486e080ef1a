import { say, termLabel } from "../../../language/say.ts";
import type { Change } from "../../../project/changes.ts";
import type { AnalysisTopic } from "../../analysis.ts";
import { note, paragraph, screenOnly } from "../../compose.ts";
import type { Action, Block } from "../../section.ts";

const MOST_BUTTONS = 16;

const pooling = (pooled: string[]): Change => ({ type: "model", model: { pooled } });

export const poolingTopic: AnalysisTopic = {
  id: "pooling",
  title: say("Pool interactions"),
  summary: say("Take chosen interactions as error"),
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
          label: say("All of {order} or more factors", { order }),
          change: pooling([...model.pooled, ...ofOrder(order)]),
        }),
      );
    const singly = interactions
      .slice(-MOST_BUTTONS)
      .map(({ name }): Action => ({ label: termLabel(name), change: pooling([...model.pooled, name.id]) }));
    const blocks: Block[] = [
      paragraph(
        say(
          `An interaction that you can take as negligible joins the error of its own stratum, with all that contain
          it. Decide from what you know of the subject: pooling terms because they came out small makes the P values
          of the rest too small.`,
        ),
      ),
      { kind: "actions", actions: [...byOrder, ...singly] },
      ...(singly.length < interactions.length
        ? [
            note(
              say(
                `Only the last {shown} of the {count, number} interactions have buttons of their own. Pool these to
                reach the others, or take a term out of the formula.`,
                { shown: singly.length, count: interactions.length },
              ),
            ),
          ].map(screenOnly)
        : []),
      {
        kind: "actions",
        actions: model.pooled.length ? [{ label: say("Bring the pooled terms back"), change: pooling([]) }] : [],
      },
    ];
    return [{ id: "pooling", title: say("Pool interactions"), blocks }];
  },
};
