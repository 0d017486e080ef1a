import type { OutsideError, TermName } from "../../../engine/engine.ts";
import { commaList, figure, say, series, termLabel } from "../../../language/say.ts";
import type { Text } from "../../../language/text.ts";
import { DISTRIBUTION, kindAsTyped } from "../../../project/distribution.ts";
import { REPEATED, SPATIAL, VARIANCE_BY } from "../../../project/errors.ts";
import { dummiesText, MIXTURE, NOISE, ordersText } from "../../../project/model-options.ts";
import type { AnalysisTopic } from "../../analysis.ts";
import type { Block, TableRow } from "../../section.ts";

const FIRST_TERMS = 15;

/** As a reader would write them. The formulas themselves are in their fields, and in the JSON. */
const termsText = (terms: readonly TermName[]) =>
  terms.length
    ? series(
        terms.map((name, i) => (i ? " + " : "") + termLabel(name)),
        FIRST_TERMS,
      )
    : say("none");

function errorText({ variance, df }: OutsideError): Text {
  const shown = figure(variance, "exact", "given");
  return df ? say("{variance} on {df} df", { variance: shown, df }) : say("{variance}, known", { variance: shown });
}

export const modelTopic: AnalysisTopic = {
  id: "model",
  title: say("Model"),
  summary: say("The terms, and the runs that were set aside"),
  placement: "demand",
  needs: [],
  alwaysInJson: true,
  json: ({ model }) => ({ model }),
  async build({ model, overview, call }) {
    const pooled = await call("read_terms", { model, typed: model.pooled });
    const row = (label: Text, value: Text | false | null): TableRow[] => (value ? [{ cells: [label, value] }] : []);
    const { error, excluded } = model;
    const kind = DISTRIBUTION.choices.find(({ value }) => value === kindAsTyped(model.distribution.kind));
    const rows = [
      row(say("Response"), overview.measured),
      row(say("Kind of response"), kind && kind.value !== "normal" ? kind.label : ""),
      row(say("Analysed as"), overview.response !== overview.measured && overview.response),
      row(say("Treatments"), termsText(overview.terms.filter(({ derived }) => !derived).map(({ name }) => name))),
      row(say("Blocks"), termsText(overview.block_terms)),
      row(say("Fitted as slopes"), commaList(model.numeric)),
      row(say("Covariates"), commaList(model.covariates)),
      row(say("Random factors"), commaList(model.random)),
      row(MIXTURE.label, commaList(model.mixture)),
      row(NOISE.label, commaList(model.noise)),
      row(REPEATED.label, model.repeated),
      row(VARIANCE_BY.label, model.variance_by),
      row(SPATIAL.label, commaList(model.spatial)),
      row(say("Pooled into error"), commaList(pooled.map(termLabel))),
      row(say("Order of levels"), ordersText(model.orders)),
      row(say("Dummy treatments"), dummiesText(model.dummies)),
      row(model.totals ? say("Plots in each total") : say("Plots in each mean"), model.replication),
      row(say("Outside error variance"), error && errorText(error)),
      row(say("Rows set aside"), excluded.map((index) => index + 1).join(", ")),
    ].flat();
    const blocks: Block[] = [{ kind: "table", headings: [say("Part"), say("As fitted")], rows }];
    if (excluded.length) {
      blocks.push({
        kind: "actions",
        actions: [{ label: say("Bring them all back"), change: { type: "include", rows: excluded } }],
      });
    }
    return [{ id: "model", title: say("Model"), blocks }];
  },
};
