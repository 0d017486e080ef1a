import type { Plan } from "../../../engine/engine.ts";
import { tableForSpreadsheet } from "../../../files/csv.ts";
import { fieldBookPage, LABEL_SHEETS, labelsPage } from "../../../files/field-book.ts";
import { inWords, plainText } from "../../../language/plain.ts";
import { listed, say } from "../../../language/say.ts";
import type { Text } from "../../../language/text.ts";
import { shownHeading } from "../../../project/headings.ts";
import type { ChoiceOption, TextOption } from "../../../project/options.ts";
import { ownName } from "../../../project/own-names.ts";
import { runsForCsv } from "../../../project/sheet-for-csv.ts";
import { shownCell } from "../../../project/typed-numbers.ts";
import { MEASURE } from "../../../project/wishes.ts";
import { cellsOf } from "../../blocks/field-maps.ts";
import { paragraph } from "../../compose.ts";
import type { PlanContext } from "../../planning.ts";
import type { Block, FileAction, WorkbookAction } from "../../section.ts";
import { appliedIn, MOST_MAPPED, ofSheet, runCount } from "./field.ts";

const LABEL_SHEET: ChoiceOption<keyof typeof LABEL_SHEETS> = {
  kind: "choice",
  key: "label-sheet",
  label: say("Labels"),
  help: say("The sheet that labels are printed on."),
  choices: (["a4", "letter"] as const).map((value) => ({ value, label: LABEL_SHEETS[value].name })),
  default: "a4",
};

const BOOK_STAGE: TextOption = {
  kind: "text",
  key: "book-stage",
  label: say("Runs to print"),
  help: say("The number of one stage, to print only its runs."),
  default: "",
};

/** The plan in the sheet, with only the runs of the stage chosen. */
function chosenRuns({ plan, project, get }: PlanContext): Plan {
  const stage = project.stages[Number(get(BOOK_STAGE)) - 1];
  if (!stage) return plan;
  const ids = new Set(stage.runs);
  const isIn = project.sheet.runs.map((id) => ids.has(id));
  const columns = plan.runs.columns.map(({ name, cells }) => ({ name, cells: cells.filter((_, row) => isIn[row]) }));
  return { ...plan, runs: { columns } };
}

function stageControls({ project: { stages }, control, get }: PlanContext) {
  if (stages.length < 2) return [];
  const choices = stages.map((_, i) => ({ value: String(i + 1), label: say("Stage {number}", { number: i + 1 }) }));
  const value = choices.find((choice) => choice.value === get(BOOK_STAGE))?.value ?? "";
  return [control(BOOK_STAGE, { choices: [{ value: "", label: say("All stages") }, ...choices], value })];
}

function labelsOf(context: PlanContext) {
  const { plan, grouped } = context;
  const applied = appliedIn(context);
  const plots = cellsOf(plan.runs, "field_row") && cellsOf(plan.runs, "plot");
  const places = grouped.map((name) => ({ name, cells: cellsOf(plan.runs, name) ?? [] }));
  return (plan.runs.columns[0]?.cells ?? []).map((run, row) => ({
    number: plots ? inWords("Plot {plot}", { plot: plots[row] ?? "" }) : inWords("Run {run}", { run }),
    treatment: applied
      .map(({ name, cells, unit }) =>
        [applied.length > 1 || /^-?[\d.]+$/.test(cells[row] ?? "") ? name : "", shownCell(cells[row] ?? ""), unit]
          .filter(Boolean)
          .join(" "),
      )
      .join(", "),
    place: places.map(({ name, cells }) => `${name.replaceAll("_", " ")} ${cells[row]}`).join(", "),
  }));
}

/** The runs, with empty columns to record in. */
function bookOf(plan: Plan, measured: readonly string[]) {
  const { columns } = plan.runs;
  const hasRoom = columns.some(({ cells }) => !cells.some(Boolean));
  const results = measured.join() !== MEASURE.default.join() ? measured : hasRoom ? [] : [ownName("result")];
  const added = [...new Set([...results, ownName("notes")])].filter((name) => !cellsOf(plan.runs, name));
  return [...columns, ...added.map((name) => ({ name, cells: Array<string>(runCount(plan)).fill("") }))];
}

export const fieldBookTopic = ofSheet({
  id: "field-book",
  title: say("Field book and labels"),
  summary: say("To print, with room to record"),
  placement: "demand",
  applies: ({ plan }) => runCount(plan) <= MOST_MAPPED,
  async build(context) {
    const { project, get, control, laidOut } = context;
    const plan = chosenRuns(context);
    if (!laidOut) {
      const blocks = [
        paragraph(say("This plan is still a draft. Make its run sheet, and then print its book and labels here.")),
      ];
      return [{ id: "field-book", title: say("Field book and labels"), blocks }];
    }
    const columns = bookOf(plan, get(MEASURE));
    const printed = columns
      .filter(({ name }) => name !== "run" || !cellsOf(plan.runs, "field_row"))
      .map(({ name, cells }) => ({ name: shownHeading([{ plan }], name).replaceAll("_", " "), cells }));
    const about = inWords("{plan}, randomized from seed {seed}.", { plan: plan.name, seed: plan.seed });
    const page = (label: Text, content: string): FileAction => ({
      label,
      file: { name: plainText(label), type: "text/html", content },
    });
    const actions: (FileAction | WorkbookAction)[] = [
      page(
        say("Print the field book"),
        fieldBookPage(project.title || inWords("Field book"), about, { columns: printed }),
      ),
      {
        label: say("Save it as CSV"),
        file: {
          name: "field-book.csv",
          type: "text/csv",
          content: tableForSpreadsheet(await runsForCsv(context.engine, plan, { columns })),
        },
      },
      { label: say("Save the run sheet as a workbook"), workbook: true },
      page(say("Print the labels"), labelsPage(project.title, labelsOf({ ...context, plan }), get(LABEL_SHEET))),
    ];
    const empty = columns.filter(({ cells }) => !cells.some(Boolean)).map(({ name }) => name);
    const blocks: Block[] = [
      paragraph(
        say(
          `The field book lists the runs in order, with empty columns for {columns}. Each label gives a run's number,
          treatment and block; print labels at actual size.`,
          { columns: listed(empty) },
        ),
      ),
      { kind: "controls", controls: [...stageControls(context), control(LABEL_SHEET)] },
      { kind: "actions", actions },
    ];
    return [{ id: "field-book", title: say("Field book and labels"), blocks }];
  },
});
