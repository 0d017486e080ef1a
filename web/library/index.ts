// The library is the command without a process, so the two cannot disagree.
import { readFile } from "node:fs/promises";
import { analyzeCommand } from "../cli/analyze.ts";
import type { Command } from "../cli/command.ts";
import { planCommand } from "../cli/plan.ts";
import { type Engine, Refusal } from "../engine/engine.ts";
import { localEngine } from "../engine/local.ts";
import { queued } from "../engine/queue.ts";
import { tableAsCsv } from "../files/csv.ts";
import type * as Public from "./runsheet.d.ts";

export { Refusal };

let started: Promise<Engine> | undefined;

/** A list is its flag with commas between the items, but for `answer`, which is given once for each. */
function argumentsOf(options: Public.Flags): string[] {
  return Object.entries(options).flatMap(([key, value]) => {
    const flag = key.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);
    const values = value === undefined ? [] : flag === "answer" ? [value].flat() : [value];
    return values.map((each) => `--${flag}=${each}`);
  });
}

function bytesOf(data: Public.Data): Uint8Array {
  if (data instanceof Uint8Array) return data;
  if (typeof data === "string") return new TextEncoder().encode(data);
  if (!Array.isArray(data) || data.some((run) => typeof run !== "object" || run === null || Array.isArray(run))) {
    throw new Refusal("The data are not a table. Give text, the bytes of a file, or an object for each run.");
  }
  const names = new Set<string>();
  for (const run of data) for (const name in run) names.add(name);
  const cellOf = (value: Public.Cell) => (Number.isNaN(value) ? "" : String(value ?? ""));
  const columns = [...names].map((name) => ({ name, cells: data.map((run) => cellOf(run[name])) }));
  return new TextEncoder().encode(tableAsCsv({ columns }));
}

async function resultOf(command: Command, operand: string, options: Public.Flags, input?: Uint8Array) {
  started ??= readFile(new URL("engine.wasm", import.meta.url)).then(localEngine);
  const remarks: string[] = [];
  let printed = "";
  await command.run([operand, ...argumentsOf(options), "--json"], {
    engine: queued(await started),
    read: async () => input ?? new Uint8Array(),
    write: () => Promise.reject(new Refusal('The library writes no files. Leave out "out", or use the command.')),
    print: (text) => {
      printed += text;
    },
    note: (line) => remarks.push(line),
  });
  return { result: JSON.parse(printed), remarks };
}

export const analyze: typeof Public.analyze = async (data, options = {}) => {
  const { result, remarks } = await resultOf(analyzeCommand, "-", options, bytesOf(data));
  return { ...result, remarks };
};

export const plan: typeof Public.plan = async (kind, options = {}) =>
  (await resultOf(planCommand, kind, options)).result;
