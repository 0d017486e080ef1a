import { type FamilyForm, type Plan, type PlanOption, Refusal } from "../engine/engine.ts";
import { wrapped } from "../export/text.ts";
import { tableAsCsv } from "../files/csv.ts";
import { applyChange } from "../project/changes.ts";
import { type Option, type SwitchOption, settingOf } from "../project/options.ts";
import { emptyProject } from "../project/project.ts";
import { freshSeed, SEED } from "../project/seed.ts";
import { MEASURE } from "../project/wishes.ts";
import { planTopics } from "../report/topics/plan/list.ts";
import { planContext } from "../report/planning.ts";
import { optionsOf } from "../report/topic.ts";
import { asJson, type Command, JSON_OUTPUT } from "./command.ts";
import { flagsHelp, glossary, parseArguments } from "./flags.ts";
import { OUT, outOptions, writeOut } from "./out.ts";
import { SHOW, topicsAsJson, topicsAsText, topicsHelp } from "./topics.ts";

const DESCRIBE: SwitchOption = {
  kind: "switch",
  key: "describe",
  label: "Describe",
  help: "Print what the plan can show, such as its skeleton ANOVA, instead of the run sheet.",
  default: false,
};

const FORMS: Partial<Record<PlanOption["kind"], string>> = {
  entries: 'A count, a list, or a name and a list: "Dose (mg)=0,5,10".',
  factors: 'Counts of levels, 2,2,3, or names and levels: "Heat (°C)=150,180; Catalyst=A,B".',
  factor_list: 'A count, or names with or without levels: "Heat (°C)=150,180; Speed".',
};

/** The engine checks a family's options, so their values pass as text. */
function flagOf({ name: key, kind, label, help, initial, choices }: PlanOption): Option {
  const shared = { key, label, help: [help || `${label}.`, FORMS[kind] ?? ""].join(" ").trim() };
  if (kind === "flag") return { ...shared, kind: "switch", default: initial === "true" };
  if (kind === "choice") return { ...shared, kind: "choice", choices, default: initial };
  return { ...shared, kind: "text", default: initial, placeholder: kind === "count" || kind === "number" ? "N" : "" };
}

const topicOptions = optionsOf(planTopics);
const optionsFor = (family: FamilyForm) =>
  optionsOf([
    { options: [SEED, DESCRIBE, ...topicOptions, SHOW, ...outOptions, MEASURE, JSON_OUTPUT] },
    { options: family.options.map(flagOf) },
  ]);

function planFields({ runs: { columns }, ...plan }: Plan) {
  const rows = columns[0]?.cells ?? [];
  return {
    ...plan,
    runs: rows.map((_, row) => Object.fromEntries(columns.map(({ name, cells }) => [name, cells[row]]))),
  };
}

export const planCommand: Command = {
  name: "plan",
  usage: "runsheet plan KIND",
  summary: "Print a randomized run sheet as CSV.",
  async help([kind], { engine }) {
    const families = await engine.call("families", {});
    const family = families.find((known) => known.kind === kind);
    if (family)
      return `${wrapped(`${family.label}. ${family.help}`)}\n\n${flagsHelp(optionsFor(family))}\n\n${topicsHelp(planTopics)}`;
    const kinds = glossary(families.map((known) => [known.kind, `${known.label}. ${known.help}`]));
    return `Kinds:\n${kinds}\n\n"runsheet plan KIND --help" lists a kind's flags.`;
  },
  async run([kind, ...args], terminal) {
    const families = await terminal.engine.call("families", {});
    const family = families.find((known) => known.kind === kind);
    if (!family) {
      const cause =
        kind === undefined || kind.startsWith("--") ? "No kind of plan is named" : `There is no plan "${kind}"`;
      throw new Refusal(`${cause}. Choose from ${families.map((known) => known.kind).join(", ")}.`);
    }
    const { operands, settings: flags } = parseArguments(args, optionsFor(family), `runsheet plan ${kind}`);
    if (operands.length)
      throw new Refusal(`"${operands[0]}" was not expected. Put quotes around a value with spaces in it.`);

    const given = family.options.filter(({ name }) => name in flags);
    const options = Object.fromEntries(given.map(({ name }) => [name, String(flags[name])]));
    const seed = settingOf(flags, SEED) ?? freshSeed();
    const draft = { kind: family.kind, options, factors: {}, seed };
    const plan = await terminal.engine.call("plan", draft);
    const planSettings = Object.fromEntries(
      Object.entries(flags).filter(([key]) => [MEASURE, ...topicOptions].some((option) => option.key === key)),
    );
    const context = planContext(terminal.engine, { ...emptyProject, draft, planSettings }, plan);

    if (OUT.key in flags) {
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
      terminal.print(asJson({ ...planFields(plan), ...(await topicsAsJson(planTopics, context, flags)) }));
    } else if (settingOf(flags, DESCRIBE) || SHOW.key in flags) {
      terminal.print(await topicsAsText(planTopics, context, flags));
    } else {
      terminal.note(`${plan.name}, seed ${seed}.`);
      for (const line of plan.notes) terminal.note(line);
      if (!(OUT.key in flags)) terminal.print(tableAsCsv(plan.runs));
    }
  },
};
