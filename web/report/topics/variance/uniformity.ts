import { plainText } from "../../../language/plain.ts";
import { figure, name, say } from "../../../language/say.ts";
import type { AnalysisTopic } from "../../analysis.ts";
import { mayBeLocated } from "../../blocks/field-maps.ts";
import { note, paragraph, precisionFor } from "../../compose.ts";
import type { Block } from "../../section.ts";

export const uniformityTopic: AnalysisTopic = {
  id: "uniformity",
  title: say("Uniformity trial"),
  summary: say("For untreated plots: which shape of block would suit this ground"),
  placement: "demand",
  needs: ["strata"],
  applies: async ({ table, project, call }) =>
    project.stages.length === 0 && mayBeLocated(table) && (await call("field_map", {})).located,
  async build({ model, overview, call, treated }) {
    const blockings = await call("blockings", { model });
    const precision = precisionFor(
      blockings.map(({ ms }) => ms),
      4,
    );
    const blocks: Block[] = [
      paragraph(
        say(
          `Each line shows the error that an experiment on this ground would have had in {response}. Choose the
          smallest mean square among the blockings that have room for your treatments.`,
          { response: name(overview.response) },
        ),
      ),
      ...(treated.length
        ? [
            note(
              say(
                `The model's treatments are not removed here. If the plots were treated differently, that inflates
                every line.`,
              ),
            ),
          ]
        : []),
      {
        kind: "table",
        headings: [say("Blocking"), say("Room for"), say("df"), say("Mean square"), say("Efficiency")],
        rows: blockings.map((blocking) => ({
          cells: [
            blocking.from_column ? say("By {column}", { column: name(plainText(blocking.name)) }) : blocking.name,
            figure(blocking.block_size, "df", "block_size"),
            figure(blocking.df, "df", "df"),
            figure(blocking.ms, precision, "ms"),
            figure(blocking.efficiency, { decimals: 2 }, "blocking_efficiency"),
          ],
        })),
        notes: [
          say(
            `Efficiency is the mean square with no blocks over the line's own: 2 means that half as many plots would
            do.`,
          ),
        ],
      },
    ];
    return [{ id: "uniformity", title: say("Uniformity trial"), blocks }];
  },
  json: async ({ model, call }) => ({ blockings: await call("blockings", { model }) }),
};
