// What `import "runsheet"` gives. The command is built on the same functions, so the two cannot disagree.

import { readFile } from "node:fs/promises";
import { type Engine, Refusal } from "../engine/engine.ts";
import { localEngine } from "../engine/local.ts";
import { queued } from "../engine/queue.ts";
import { tableAsCsv } from "../files/csv.ts";
import { ENGLISH, setLocale } from "../language/locale.ts";
import { plainText } from "../language/plain.ts";
import { say } from "../language/say.ts";
import type { Text } from "../language/text.ts";
import type { Option, Settings } from "../project/options.ts";
import { analysisContext } from "../report/analysis.ts";
import { analysisFields, openProject, settle } from "./analysis.ts";
import { analyzeOptions } from "./analysis-options.ts";
import { optionCalled, withFlag } from "./flags.ts";
import { LANGUAGE, localeCalled } from "./languages.ts";
import { familyCalled, makePlan, planFields, planOptions } from "./plan.ts";
import type * as Public from "./runsheet.d.ts";
import { asData } from "./topics.ts";

export { Refusal };

let started: Promise<Engine> | undefined;

async function engineForCall(): Promise<Engine> {
  started ??= readFile(new URL("engine.wasm", import.meta.url)).then(localEngine);
  return queued(await started);
}

let lastCall: Promise<unknown> = Promise.resolve();

/** One locale holds at a time, so calls take turns, as they must at the engine in any case. */
function inLanguage<Result>({ language, decimalMark }: Public.Flags, call: () => Promise<Result>): Promise<Result> {
  const result = lastCall.then(() => {
    setLocale(localeCalled(import.meta.url, String(language ?? LANGUAGE.default), decimalMark));
    return call().finally(() => setLocale(ENGLISH));
  });
  lastCall = result.catch(() => {});
  return result;
}

/** These flags of the command say only how to print. */
const PRINTING = [LANGUAGE.key, "json", "describe", "decimal-mark", "with-notes"];

/** A list is its flag with commas between the items, unless the flag is given once for each. */
function settingsOf(given: Public.Flags, options: readonly Option[], command: string): Settings {
  let settings: Settings = {};
  for (const [key, value] of Object.entries(given)) {
    const flag = key.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);
    if (value === undefined || PRINTING.includes(flag)) continue;
    if (flag === "out") throw new Refusal(say('The library writes no files. Leave out "out", or use the command.'));
    const option = optionCalled(flag, options, command);
    for (const each of option.kind === "list" && option.repeated ? [value].flat() : [value])
      settings = withFlag(settings, option, String(each));
  }
  return settings;
}

function bytesOf(data: Public.Data): Uint8Array {
  if (data instanceof Uint8Array) return data;
  if (typeof data === "string") return new TextEncoder().encode(data);
  if (!Array.isArray(data) || data.some((run) => typeof run !== "object" || run === null || Array.isArray(run))) {
    throw new Refusal(say("The data are not a table. Give text, the bytes of a file, or an object for each run."));
  }
  const names = new Set<string>();
  for (const run of data) for (const name in run) names.add(name);
  const cellOf = (value: Public.Cell) => (Number.isNaN(value) ? "" : String(value ?? ""));
  const columns = [...names].map((name) => ({ name, cells: data.map((run) => cellOf(run[name])) }));
  return new TextEncoder().encode(tableAsCsv({ columns }));
}

// Not prose: the command is named as it is typed.
export const analyze: typeof Public.analyze = (data, options = {}) =>
  inLanguage(options, async () => {
    const flags = settingsOf(options, analyzeOptions, "runsheet analyze");
    const remarks: string[] = [];
    const analyst = { engine: await engineForCall(), note: (line: Text) => void remarks.push(plainText(line)) };
    const { project, resolved } = await settle(analyst, await openProject(analyst, bytesOf(data), "-", flags), flags);
    const fields = await analysisFields(await analysisContext(analyst.engine, project, resolved, flags), flags);
    return asData({ ...fields, remarks }) as Public.Analysis;
  });

// Not prose: the command is named as it is typed.
export const plan: typeof Public.plan = (kind, options = {}) =>
  inLanguage(options, async () => {
    const engine = await engineForCall();
    const family = await familyCalled(engine, kind);
    const flags = settingsOf(options, planOptions(family), `runsheet plan ${kind}`);
    return asData(await planFields((await makePlan(engine, family, flags)).context, flags)) as Public.Plan;
  });
