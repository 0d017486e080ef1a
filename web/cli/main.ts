#!/usr/bin/env node
// The entry of the `runsheet` command: its arguments, files and streams.
import { readFileSync } from "node:fs";
import { type Engine, Refusal } from "../engine/engine.ts";
import { localEngine } from "../engine/local.ts";
import { queued } from "../engine/queue.ts";
import { printable } from "../export/text.ts";
import { plainText } from "../language/plain.ts";
import { say, sentences } from "../language/say.ts";
import type { Text } from "../language/text.ts";
import type { Terminal } from "./command.ts";
import { runCommand } from "./commands.ts";
import { causeOf, identify, read, write } from "./files.ts";
import { printer } from "./standard-output.ts";

const note = (line: Text) => process.stderr.write(`${printable(plainText(line))}\n`);

/** A reader such as `head` may close the pipe when it has had enough. */
function endOn(fault: NodeJS.ErrnoException): never {
  if (fault.code === "EPIPE") process.exit();
  note(sentences(say("The results cannot be printed."), causeOf(fault)));
  process.exit(2);
}

let started: Promise<Engine> | undefined;

const terminal: Terminal = {
  engine: queued({
    async call(name, request, table) {
      started ??= localEngine(readFileSync(new URL("engine.wasm", import.meta.url)));
      return (await started).call(name, request, table);
    },
  }),
  read,
  identify,
  write,
  print: printer(endOn),
  note,
};

runCommand(process.argv.slice(2), terminal).catch((fault) => {
  if (!(fault instanceof Refusal)) throw fault;
  note(fault.text);
  process.exitCode = 2;
});
