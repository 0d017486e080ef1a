import { type AdviceRequest, type AdvisedPlan, type PlanFactor, Refusal } from "../engine/engine.ts";
import { wrapped } from "../export/text.ts";
import { commaList, say } from "../language/say.ts";
import { asJson } from "../library/topics.ts";
import { factorsOf } from "../project/factor-text.ts";
import { settingOf, type TextOption } from "../project/options.ts";
import { FIRST_WISHES, HARD_TO_CHANGE, NUMBERED_WISHES, POWER_MODEL, PURPOSE, SUSPECTED } from "../project/wishes.ts";
import { POWER_BASIS, planInFigures, planInWords } from "../report/advice.ts";
import { type Command, JSON_OUTPUT } from "./command.ts";
import { flagsHelp, parseFlags } from "./flags.ts";

const FACTORS: TextOption = {
  kind: "text",
  key: "factors",
  label: say("Factors"),
  help: say('A count, or names with or without levels: "Heat (°C)=150,180; Speed".'),
  default: "",
};

const options = [
  FACTORS,
  PURPOSE,
  HARD_TO_CHANGE,
  SUSPECTED,
  ...NUMBERED_WISHES.map(([field, option]) => ({ ...option, default: FIRST_WISHES[field] || null })),
  JSON_OUTPUT,
];

const factorText = ({ name, unit, levels }: PlanFactor) => `${name}${unit && ` (${unit})`}=${levels.join(",")}`;
const quoted = (word: string) => (/^[\w.,-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`);

/** What follows `runsheet` in the command that makes the plan. */
function argumentsFor({ request }: AdvisedPlan): string[] {
  const factors = Object.entries(request.factors).map(([key, each]) => [key, each.map(factorText).join("; ")]);
  const flags = [...factors, ...Object.entries(request.options)].flatMap(([key, value = ""]) =>
    value === "true" ? [`--${key}`] : [`--${key}`, value],
  );
  return ["plan", request.kind, ...flags];
}

// Not prose: these are typed.
const COMMAND = "runsheet advise";
const commandFor = (plan: AdvisedPlan) => `runsheet ${argumentsFor(plan).map(quoted).join(" ")}`;

export const adviseCommand: Command = {
  name: "advise",
  usage: COMMAND,
  summary: say("Compare the plans that suit your factors, purpose and budget."),
  help: () => flagsHelp(options),
  async run(args, terminal) {
    const settings = parseFlags(args, options, COMMAND);
    const wishes: AdviceRequest = {
      ...FIRST_WISHES,
      purpose: settingOf(settings, PURPOSE),
      factors: factorsOf("factor_list", settingOf(settings, FACTORS)),
      interactions: settingOf(settings, SUSPECTED),
    };
    if (wishes.factors.length === 0) {
      throw new Refusal(say('No factors are given. Add --factors 4, or --factors "Heat=150,180; Time=20,40".'));
    }
    for (const [field, option] of NUMBERED_WISHES) wishes[field] = settingOf(settings, option) ?? wishes[field];
    const names = await terminal.engine.call("factor_names", wishes);
    wishes.hard = settingOf(settings, HARD_TO_CHANGE).map((name) => {
      if (names.includes(name)) return names.indexOf(name);
      throw new Refusal(
        say('--{flag} names "{name}", which is no factor. Choose from {names}.', {
          flag: HARD_TO_CHANGE.key,
          name,
          names: commaList(names),
        }),
      );
    });

    const { plans, notes } = await terminal.engine.call("advice", wishes);
    if (settingOf(settings, JSON_OUTPUT)) {
      const fields = plans.map((plan) => {
        const { request: _, ...figures } = plan;
        return { ...figures, arguments: argumentsFor(plan) };
      });
      return terminal.print(asJson({ plans: fields, notes }));
    }
    const headline = (plan: AdvisedPlan) => {
      const values = { plan: plan.name, figures: planInFigures(plan) };
      return plan === plans[0] ? say("{plan} (advised): {figures}.", values) : say("{plan}: {figures}.", values);
    };
    const entries = plans.map((plan, i) =>
      [wrapped(headline(plan), `${i + 1}. `), wrapped(planInWords(plan), "   "), `   ${commandFor(plan)}`].join("\n"),
    );
    const [first] = plans;
    const toPower = (terms: string) =>
      say("To see a plan's power term by term, add {flags} to its command.", {
        flags: [
          "--describe",
          `--${POWER_MODEL.key}`,
          terms,
          "--sd",
          `${wishes.sd}`,
          "--difference",
          `${wishes.difference}`,
        ]
          .map(quoted)
          .join(" "),
      });
    const lines = [...notes, ...(first ? [POWER_BASIS, toPower(first.terms)] : [])].map((line) => wrapped(line));
    terminal.print(`${[...entries, ...lines].join("\n\n")}\n`);
  },
};
