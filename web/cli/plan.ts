import type { FamilyForm } from "../engine/engine.ts";
import { wrapped } from "../export/text.ts";
import { tableForProgram } from "../files/csv.ts";
import { withOrderColumns } from "../files/order-columns.ts";
import { inWords } from "../language/plain.ts";
import { say } from "../language/say.ts";
import { familyCalled, makePlan, planFields, planOptions } from "../library/plan.ts";
import { asJson, SHOW } from "../library/topics.ts";
import { applyChange } from "../project/changes.ts";
import { type SwitchOption, settingOf } from "../project/options.ts";
import { runsForCsv } from "../project/sheet-for-csv.ts";
import { MEASURE } from "../project/wishes.ts";
import { planTopics } from "../report/topics/plan/list.ts";
import { type Command, JSON_OUTPUT } from "./command.ts";
import { flagsHelp, glossary, parseFlags } from "./flags.ts";
import { OUT, outOptions, PLAN_OUT, writeOut } from "./out.ts";
import { topicsAsText, topicsHelp } from "./topics.ts";

const DESCRIBE: SwitchOption = {
  kind: "switch",
  key: "describe",
  label: say("Describe"),
  help: say("Print what the plan can show, such as its skeleton ANOVA, instead of the run sheet."),
  default: false,
};

const described = ({ label, help }: FamilyForm) => say("{label}. {help}", { label, help });
const optionsFor = (family: FamilyForm) => planOptions(family, [DESCRIBE, PLAN_OUT, ...outOptions, JSON_OUTPUT]);

/** Programs take every column of these for a number, so they are printed with no column for the model. */
const FIXED_COLUMNS = ["factorial", "fraction", "blocks", "latin", "youden", "optimal"];

// Not prose: it is typed.
const COMMAND = "runsheet plan";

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
    const flags = parseFlags(args, optionsFor(family), `${COMMAND} ${kind}`);

    const { draft, context } = await makePlan(terminal.engine, family, flags);
    const { plan } = context;
    const taken = (responses: readonly string[]) =>
      applyChange(context.project, { type: "use_plan", plan, draft, responses });
    if (OUT.key in flags) {
      const project = taken(settingOf(flags, MEASURE));
      const { planWriters } = await import("./writers.ts");
      await writeOut(planWriters(project, flags), project, flags, terminal);
    }
    if (settingOf(flags, JSON_OUTPUT)) {
      terminal.print(asJson(await planFields(context, flags)));
    } else if (settingOf(flags, DESCRIBE) || SHOW.key in flags) {
      terminal.print(await topicsAsText(planTopics, context, flags));
    } else {
      terminal.note(say("{plan}, seed {seed}.", { plan: plan.name, seed: draft.seed }));
      for (const line of plan.notes) terminal.note(line);
      if (OUT.key in flags) return;
      const runs = MEASURE.key in flags ? taken(settingOf(flags, MEASURE)).sheet : plan.runs;
      const isBare = FIXED_COLUMNS.includes(plan.kind) && !(MEASURE.key in flags);
      terminal.print(
        tableForProgram(
          isBare ? withOrderColumns(runs, plan.model.orders) : await runsForCsv(terminal.engine, plan, runs),
        ),
      );
    }
  },
};
