// The entry of the `runsheet` command: the one file that touches the process.
import { readFileSync } from "node:fs";
import { readFile, rename, rm, writeFile } from "node:fs/promises";
import { buffer } from "node:stream/consumers";
import { type Engine, Refusal } from "../engine/engine.ts";
import { localEngine } from "../engine/local.ts";
import { queued } from "../engine/queue.ts";
import { printable } from "../export/text.ts";
import type { Terminal } from "./command.ts";
import { runCommand } from "./commands.ts";

const FILE_FAULTS: Record<string, string> = {
  ENOENT: "there is no such file. Check its name and folder.",
  EISDIR: "it is a folder. Name a file in it.",
  EACCES: "permission is denied. Change its permissions, or use a copy.",
};

let started: Promise<Engine> | undefined;

const terminal: Terminal = {
  engine: queued({
    async call(name, request, table) {
      started ??= localEngine(readFileSync(new URL("engine.wasm", import.meta.url)));
      return (await started).call(name, request, table);
    },
  }),
  read: (path) =>
    (path === "-" ? buffer(process.stdin) : readFile(path)).catch((fault: NodeJS.ErrnoException) => {
      throw new Refusal(`Cannot read "${path}": ${FILE_FAULTS[fault.code ?? ""] ?? fault.message}`);
    }),
  // A file that is there already is replaced only once the new one is whole.
  async write(path, content) {
    const partial = `${path}.${process.pid}.part`;
    try {
      await writeFile(partial, content);
      await rename(partial, path);
    } catch (fault) {
      await rm(partial, { force: true }).catch(() => {});
      const { code = "", message } = fault as NodeJS.ErrnoException;
      const cause = code === "ENOENT" ? "there is no such folder. Make it first." : (FILE_FAULTS[code] ?? message);
      throw new Refusal(`Cannot write "${path}": ${cause}`);
    }
  },
  print: (text) => process.stdout.write(text),
  note: (line) => process.stderr.write(`${printable(line)}\n`),
};

// A reader such as `head` may close the pipe when it has had enough.
process.stdout.on("error", (fault: NodeJS.ErrnoException) => {
  if (fault.code !== "EPIPE") throw fault;
  process.exit();
});

try {
  await runCommand(process.argv.slice(2), terminal);
} catch (fault) {
  if (!(fault instanceof Refusal)) throw fault;
  terminal.note(fault.message);
  process.exitCode = 2;
}
