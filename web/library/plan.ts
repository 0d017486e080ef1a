// From a kind of plan and flags to the plan.

import { type Engine, type FamilyForm, type PlanOption, Refusal } from "../engine/engine.ts";
import { commaList, say, sentences } from "../language/say.ts";
import type { Text } from "../language/text.ts";
import { type Option, type Settings, settingOf } from "../project/options.ts";
import { emptyProject } from "../project/project.ts";
import { freshSeed, SEED } from "../project/seed.ts";
import { MEASURE } from "../project/wishes.ts";
import { type PlanContext, planContext } from "../report/planning.ts";
import { optionsOf } from "../report/topic.ts";
import { planTopics } from "../report/topics/plan/list.ts";
import { SHOW, topicsAsJson } from "./topics.ts";

const FORMS: Partial<Record<PlanOption["kind"], Text>> = {
  entries: say('A count, a list, or a name and a list: "Dose (mg)=0,5,10".'),
  factors: say('Counts of levels, 2,2,3, or names and levels: "Heat (°C)=150,180; Catalyst=A,B".'),
  factor_list: say('A count, or names with or without levels: "Heat (°C)=150,180; Speed".'),
};

/** The engine checks a family's options, so their values pass as text. */
function flagOf({ name: key, kind, label, help, initial, choices }: PlanOption): Option {
  const shared = { key, label, help: sentences(help || say("{label}.", { label }), FORMS[kind] ?? "") };
  if (kind === "flag") return { ...shared, kind: "switch", default: initial === "true" };
  if (kind === "choice") return { ...shared, kind: "choice", choices, default: initial };
  return { ...shared, kind: "text", default: initial, placeholder: kind === "count" || kind === "number" ? "N" : "" };
}

const topicOptions = optionsOf(planTopics);
/** `more` are the caller's own. */
export const planOptions = (family: FamilyForm, more: readonly Option[] = []) =>
  optionsOf([{ options: [SEED, ...topicOptions, SHOW, MEASURE, ...more] }, { options: family.options.map(flagOf) }]);

export async function familyCalled(engine: Engine, kind: string | undefined): Promise<FamilyForm> {
  const families = await engine.call("families", {});
  const family = families.find((known) => known.kind === kind);
  if (family) return family;
  const cause =
    kind === undefined || kind.startsWith("--")
      ? say("No kind of plan is named.")
      : say('There is no plan "{kind}".', { kind });
  throw new Refusal(
    sentences(cause, say("Choose from {kinds}.", { kinds: commaList(families.map((known) => known.kind)) })),
  );
}

export async function makePlan(engine: Engine, family: FamilyForm, flags: Settings) {
  const given = family.options.filter(({ name }) => name in flags);
  const options = Object.fromEntries(given.map(({ name }) => [name, String(flags[name])]));
  const seed = settingOf(flags, SEED) ?? freshSeed();
  const draft = { kind: family.kind, options, factors: {}, seed };
  const plan = await engine.call("plan", draft);
  const planSettings = Object.fromEntries(
    Object.entries(flags).filter(([key]) => [MEASURE, ...topicOptions].some((option) => option.key === key)),
  );
  return { draft, context: await planContext(engine, { ...emptyProject, draft, planSettings }, plan, plan, flags) };
}

export async function planFields(context: PlanContext, flags: Settings) {
  const { runs, ...plan } = context.plan;
  const rows = runs.columns[0]?.cells ?? [];
  return {
    ...plan,
    facts: plan.facts.map(({ label, text, value }) => ({ label, text, value })),
    runs: rows.map((_, row) => Object.fromEntries(runs.columns.map(({ name, cells }) => [name, cells[row]]))),
    ...(await topicsAsJson(planTopics, context, flags)),
  };
}
