// Reading and writing files, with each of the system's faults in our own words.
import { existsSync, readFileSync, realpathSync, renameSync, rmSync, statSync, writeFileSync } from "node:fs";
import { Refusal } from "../engine/engine.ts";
import { requireReadable } from "../files/limits.ts";
import { say, sentences } from "../language/say.ts";
import type { Text } from "../language/text.ts";

const FAULTS: readonly (readonly [string[], Text])[] = [
  [["EISDIR"], say("It is a folder. Name a file in it.")],
  [["EACCES", "EPERM", "EROFS"], say("Permission is denied. Change its permissions, or use a copy.")],
  [["EBUSY"], say("Another program has it open. Close it there.")],
  [["ENOSPC", "EDQUOT", "EFBIG"], say("The disk is full. Make room, or choose another place.")],
];

/** `absent` is what to say where the path leads nowhere. */
export function causeOf(fault: unknown, absent: Text = ""): Text {
  const { code = "" } = fault as NodeJS.ErrnoException;
  if (absent && (code === "ENOENT" || code === "ENOTDIR")) return absent;
  return (
    FAULTS.find(([codes]) => codes.includes(code))?.[1] ?? say("The system refuses it. Check the name and the disk.")
  );
}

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

export async function read(path: string): Promise<Uint8Array> {
  try {
    if (path === "-") return await standardInput();
    requireReadable(statSync(path).size);
    return readFileSync(path);
  } catch (fault) {
    if (fault instanceof Refusal) throw fault;
    const cause = causeOf(fault, say("There is no such file. Check its name and folder."));
    throw new Refusal(sentences(say('Cannot read "{path}".', { path }), cause));
  }
}

export function identify(path: string): string | undefined {
  try {
    return path === "-" ? undefined : realpathSync.native(path);
  } catch {
    return undefined;
  }
}

/** A file that is there already is replaced only once the new one is whole, and stays as private as it was. */
export async function write(path: string, content: string | Uint8Array): Promise<void> {
  const partial = `${path}.${process.pid}.part`;
  try {
    writeFileSync(partial, content, { mode: statSync(path, { throwIfNoEntry: false })?.mode });
    renameSync(partial, path);
  } catch (fault) {
    if (existsSync(partial)) rmSync(partial);
    const cause = causeOf(fault, say("There is no such folder. Make it first."));
    throw new Refusal(sentences(say('Cannot write "{path}".', { path }), cause));
  }
}
