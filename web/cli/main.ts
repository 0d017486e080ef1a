#!/usr/bin/env node
import { existsSync, readFileSync, renameSync, rmSync, statSync, writeFileSync } from "node:fs";
import { type Engine, Refusal } from "../engine/engine.ts";
import { localEngine } from "../engine/local.ts";
import { queued } from "../engine/queue.ts";
import { printable } from "../export/text.ts";
import { requireReadable } from "../files/limits.ts";
// The entry of the `runsheet` command: its arguments, files and streams.
import { plainText } from "../language/plain.ts";
import { say, sentences } from "../language/say.ts";
import type { Text } from "../language/text.ts";
import type { Terminal } from "./command.ts";
import { runCommand } from "./commands.ts";
import { print } from "./standard-output.ts";

const FILE_FAULTS: Record<string, Text> = {
  ENOENT: say("There is no such file. Check its name and folder."),
  EISDIR: say("It is a folder. Name a file in it."),
  EACCES: say("Permission is denied. Change its permissions, or use a copy."),
};

async function standardInput(): Promise<Uint8Array> {
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of process.stdin) {
    size += chunk.length;
    requireReadable(size);
    chunks.push(chunk);
  }
  return Buffer.concat(chunks);
}

let started: Promise<Engine> | undefined;

const terminal: Terminal = {
  engine: queued({
    async call(name, request, table) {
      started ??= localEngine(readFileSync(new URL("engine.wasm", import.meta.url)));
      return (await started).call(name, request, table);
    },
  }),
  async read(path) {
    try {
      if (path === "-") return await standardInput();
      requireReadable(statSync(path).size);
      return readFileSync(path);
    } catch (fault) {
      if (fault instanceof Refusal) throw fault;
      const { code = "", message } = fault as NodeJS.ErrnoException;
      throw new Refusal(sentences(say('Cannot read "{path}".', { path }), FILE_FAULTS[code] ?? message));
    }
  },
  // A file that is there already is replaced only once the new one is whole.
  async write(path, content) {
    const partial = `${path}.${process.pid}.part`;
    try {
      writeFileSync(partial, content);
      renameSync(partial, path);
    } catch (fault) {
      if (existsSync(partial)) rmSync(partial);
      const { code = "", message } = fault as NodeJS.ErrnoException;
      const cause = code === "ENOENT" ? say("There is no such folder. Make it first.") : (FILE_FAULTS[code] ?? message);
      throw new Refusal(sentences(say('Cannot write "{path}".', { path }), cause));
    }
  },
  print,
  note: (line) => process.stderr.write(`${printable(plainText(line))}\n`),
};

runCommand(process.argv.slice(2), terminal).catch((fault) => {
  if (!(fault instanceof Refusal)) throw fault;
  terminal.note(fault.text);
  process.exitCode = 2;
});
