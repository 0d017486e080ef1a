import { type FamilyForm, type Plan, Refusal } from "../engine/engine.ts";
import { wrapped } from "../export/text.ts";
import { tableAsCsv } from "../files/csv.ts";
import { withOrderColumns } from "../files/order-columns.ts";
import { inWords } from "../language/plain.ts";
import { say } from "../language/say.ts";
import { familyCalled, makePlan, planFields, planOptions } from "../library/plan.ts";
import { asJson, SHOW } from "../library/topics.ts";
import { applyChange } from "../project/changes.ts";
import { takeIn } from "../project/intake.ts";
import { type SwitchOption, settingOf } from "../project/options.ts";
import { MEASURE } from "../project/wishes.ts";
import { unlessRefused } from "../report/topic.ts";
import { planTopics } from "../report/topics/plan/list.ts";
import { type Command, JSON_OUTPUT, type Terminal } from "./command.ts";
import { flagsHelp, glossary, parseArguments } from "./flags.ts";
import { OUT, outOptions, writeOut } from "./out.ts";
import { topicsAsText, topicsHelp } from "./topics.ts";

const DESCRIBE: SwitchOption = {
  kind: "switch",
  key: "describe",
  label: say("Describe"),
  help: say("Print what the plan can show, such as its skeleton ANOVA, instead of the run sheet."),
  default: false,
};

const described = ({ label, help }: FamilyForm) => say("{label}. {help}", { label, help });
const optionsFor = (family: FamilyForm) => planOptions(family, [DESCRIBE, ...outOptions, JSON_OUTPUT]);

// Not prose: it is typed.
const COMMAND = "runsheet plan";

/** Making a plan again, after its run sheet has been filled in, must not wipe the results. */
async function requireNoResults(path: string, plan: Plan, { engine, read }: Terminal): Promise<void> {
  if (!/\.(runsheet|xlsx|csv)$/i.test(path)) return;
  const held = await unlessRefused(read(path).then((bytes) => takeIn(engine, bytes, path)));
  if (held instanceof Refusal) return;
  const { sheet, stages } = held.project;
  const planned = [plan, ...stages.map((stage) => stage.plan)].flatMap(({ runs }) =>
    runs.columns.map(({ name }) => name),
  );
  const results = sheet.columns.findLast(({ name, cells }) => !planned.includes(name) && cells.some(Boolean));
  if (!results) return;
  throw new Refusal(
    say(
      '"{path}" has values in its column "{column}", which a new plan would wipe. Choose another name, or delete that file.',
      { path, column: results.name },
    ),
  );
}

export const planCommand: Command = {
  name: "plan",
  usage: `${COMMAND} KIND`,
  summary: say("Print a randomized run sheet as CSV."),
  async help([kind], { engine }) {
    const families = await engine.call("families", {});
    const family = families.find((known) => known.kind === kind);
    if (family) return [wrapped(described(family)), flagsHelp(optionsFor(family)), topicsHelp(planTopics)].join("\n\n");
    const kinds = glossary(families.map((known) => [known.kind, described(known)]));
    return `${inWords("Kinds:")}\n${kinds}\n\n${inWords('"runsheet plan KIND --help" lists a kind\'s flags.')}`;
  },
  async run([kind, ...args], terminal) {
    const family = await familyCalled(terminal.engine, kind);
    const { operands, settings: flags } = parseArguments(args, optionsFor(family), `${COMMAND} ${kind}`);
    if (operands.length)
      throw new Refusal(
        say('"{word}" was not expected. Put quotes around a value with spaces in it.', { word: operands[0] ?? "" }),
      );

    const { draft, context } = await makePlan(terminal.engine, family, flags);
    const { plan } = context;

    if (OUT.key in flags) {
      await requireNoResults(settingOf(flags, OUT), plan, terminal);
      const project = applyChange(context.project, {
        type: "use_plan",
        plan,
        draft,
        responses: settingOf(flags, MEASURE),
      });
      const { planWriters } = await import("./writers.ts");
      await writeOut(planWriters(project, flags), flags, terminal);
    }
    if (settingOf(flags, JSON_OUTPUT)) {
      terminal.print(asJson(await planFields(context, flags)));
    } else if (settingOf(flags, DESCRIBE) || SHOW.key in flags) {
      terminal.print(await topicsAsText(planTopics, context, flags));
    } else {
      terminal.note(say("{plan}, seed {seed}.", { plan: plan.name, seed: draft.seed }));
      for (const line of plan.notes) terminal.note(line);
      if (!(OUT.key in flags)) terminal.print(tableAsCsv(withOrderColumns(plan.runs, plan.model.orders)));
    }
  },
};
