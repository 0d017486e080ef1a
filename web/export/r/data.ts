// Not prose: its strings are R. Its comments are messages.
// The data, and the steps that make of them the runs that are analysed.

import type { Scale } from "../../engine/engine.ts";
import { say } from "../../language/say.ts";
import { levelsInOrder } from "../../project/resolve.ts";
import type { AnalysisContext } from "../../report/analysis.ts";
import { comment, type Line, NUMBER, quoted, vector, when } from "./code.ts";
import { type Design, NONE, REST } from "./design.ts";

function onScale(column: string, { kind, shift, power, whole }: Scale): string {
  const y = shift ? `(${column} + ${shift})` : column;
  return {
    identity: y,
    log: `log10(${y})`,
    square_root: `sqrt(${y})`,
    reciprocal: `1 / ${y}`,
    power: power ? `(${y}^(${power}) - 1) / ${power}` : `log(${y})`,
    logit: `log(${y} / (${whole} - ${y}))`,
    arcsine: `asin(sqrt(${y} / ${whole})) * 180 / pi`,
  }[kind];
}

export function carriedBack(y: string, { kind, shift, power, whole }: Scale): string {
  const back = {
    identity: y,
    log: `10^${y}`,
    square_root: `${y}^2`,
    reciprocal: `1 / ${y}`,
    power: power ? `(${power} * ${y} + 1)^(1 / ${power})` : `exp(${y})`,
    logit: `${whole} * plogis(${y})`,
    arcsine: `${whole} * sin(${y} * pi / 180)^2`,
  }[kind];
  return shift ? `${back} - ${shift}` : back;
}

function frameLines(
  context: AnalysisContext,
  { column, isSlope, replication, spreads, response, errorColumns }: Design,
): Line[] {
  const { table, model, treated, grouped, made, columns: summaries } = context;
  const isMeasured = (name: string) =>
    [model.response, response.beside, replication, spreads?.spread].includes(name) || isSlope(name);
  const isIdle = (name: string) => model.numeric.includes(name) && !treated.includes(name);
  const columns = table.columns.filter(
    ({ name }) =>
      [...treated, ...grouped, ...errorColumns, ...model.mixture].includes(name) || (isMeasured(name) && !isIdle(name)),
  );
  const written = columns.map(({ name, cells }) => {
    const summary = summaries.find((each) => each.name === name);
    const numbers = summary?.numeric;
    const asNumbers = name === model.response ? !response.isWords : numbers || isMeasured(name);
    const values = vector(
      cells.map((cell) => (asNumbers ? (NUMBER.test(cell) ? cell : "NA") : cell ? quoted(cell) : "NA")),
    );
    const isListed = summary && !numbers && summary.levels.length === summary.distinct;
    const order = isListed ? `,\n    levels = ${vector(levelsInOrder(summary, model.orders).map(quoted))}` : "";
    return `  ${column(name)} = ${isMeasured(name) ? values : `factor(${values}${order})`}`;
  });
  return [
    ...[...columns, ...made].flatMap(({ name }) =>
      when(column(name) !== name, comment(say("{code} is {name}", { code: column(name), name: quoted(name) }))),
    ),
    `runs <- data.frame(\n${written.join(",\n")}\n)`,
  ];
}

function controlLines({ column, level, dummies, controls }: Design): Line[] {
  return [
    ...dummies.flatMap(({ factor, when: other, level: at }) => {
      const [own, none] = [`runs$${column(factor)}`, quoted(NONE)];
      return [
        comment(
          say("At {other} = {level} all levels of {factor} count as one treatment.", { other, level: at, factor }),
        ),
        `${own} <- factor(${own}, c(${none}, levels(${own})))`,
        `${own}[runs$${column(other)} == ${level(other, at)}] <- ${none}`,
        "runs <- droplevels(runs)",
      ];
    }),
    ...controls.flatMap(({ name, of, levels }) => [
      comment(say("This factor sets the added control apart from the rest.")),
      `is_control <- runs$${column(of)} %in% ${vector(levels.map((each) => level(of, each)))}`,
      `runs$${column(name)} <- factor(ifelse(is_control, paste(${quoted(of)}, runs$${column(of)}), ${quoted(REST)}))`,
    ]),
  ];
}

export function dataLines(context: AnalysisContext, design: Design): Line[] {
  const { model, made } = context;
  const { column, response, spreads, isSlope } = design;
  const aside = vector(model.excluded.map((row) => `${row + 1}`));
  return [
    ...frameLines(context, design),
    ...when(model.excluded.length, `runs <- runs[-${aside}, , drop = FALSE]  ${comment(say("set aside"))}`),
    `runs$analysed <- with(runs, ${onScale(response.value, model.scale)})`,
    ...made.map((each) => {
      const values = isSlope(each.column) ? column(each.column) : `as.numeric(paste(${column(each.column)}))`;
      return `runs$${column(each.name)} <- with(runs, ${each.function}(${values}))`;
    }),
    spreads
      ? `runs <- droplevels(runs[complete.cases(runs[names(runs) != "${column(spreads.spread)}"]), ])`
      : "runs <- droplevels(na.omit(runs))",
    ...controlLines(design),
    ...(response.isCounted ? coded(design) : []),
    ...response.lines,
  ];
}

/** Every slope is then 0 where the means are taken. Where single results are counted, that was done before. */
export const codingLines = (design: Design) => (design.response.isCounted ? [] : coded(design));

const coded = ({ slopes }: Design): Line[] =>
  slopes.map(({ name: x, isCovariate }) => {
    const value = isCovariate ? `(${x} - mean(${x})) / sd(${x})` : `2 * (${x} - mean(range(${x}))) / diff(range(${x}))`;
    const how = isCovariate ? say("about its average") : say("from -1 to 1");
    return `runs$${x} <- with(runs, ${value})  ${comment(how)}`;
  });

/** The variance of single runs in each row of a table of means. */
export function rowVariances({ spreads, column, weights }: Design): string {
  const spread = `runs$${column(spreads?.spread ?? "")}`;
  return { variance: spread, sd: `${spread}^2`, se: `${spread}^2 * runs$${weights}` }[spreads?.kind ?? "sd"];
}
