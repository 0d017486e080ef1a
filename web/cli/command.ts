import type { Engine } from "../engine/engine.ts";
import { say } from "../language/say.ts";
import type { Text } from "../language/text.ts";
import type { SwitchOption } from "../project/options.ts";

/** What a command is given of the outside world. */
export interface Terminal {
  engine: Engine;
  /** The bytes of a file, or of standard input for "-". */
  read(path: string): Promise<Uint8Array>;
  /** The same for every path that leads to one file, and undefined where there is none. */
  identify(path: string): string | undefined;
  write(path: string, content: string | Uint8Array): Promise<void>;
  print(text: string): void;
  /** One line on standard error. */
  note(line: Text): void;
}

export interface Command {
  name: string;
  usage: string;
  summary: Text;
  /** What follows the usage and the summary under --help. */
  help(args: readonly string[], terminal: Terminal): Promise<string> | string;
  /** Throws Refusal to exit with 2. */
  run(args: readonly string[], terminal: Terminal): Promise<void>;
}

export const JSON_OUTPUT: SwitchOption = {
  kind: "switch",
  key: "json",
  label: say("JSON"),
  help: say("Print JSON at full precision, with null for what does not exist."),
  default: false,
};
