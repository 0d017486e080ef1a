import { version } from "../../package.json";
import { Refusal } from "../engine/engine.ts";
import { inWords, plainText } from "../language/plain.ts";
import { commaList, say } from "../language/say.ts";
import { adviseCommand } from "./advise.ts";
import { analyzeCommand } from "./analyze.ts";
import type { Command, Terminal } from "./command.ts";
import { glossary } from "./flags.ts";
import { planCommand } from "./plan.ts";
import { readCommand } from "./read.ts";
import { serveCommand } from "./serve.ts";

const commands: Command[] = [adviseCommand, planCommand, readCommand, analyzeCommand];

const overview = () => `${inWords("Runsheet plans experiments and analyses their results.")}

${glossary([serveCommand, ...commands].map(({ usage, summary }) => [usage, summary]))}

${inWords(`FILE may be - for standard input. "runsheet COMMAND --help" lists a command's flags.`)}
`;

export async function runCommand(args: readonly string[], terminal: Terminal): Promise<void> {
  const wantsHelp = args.some((arg) => arg === "--help" || arg === "-h") || args[0] === "help";
  const words = args.filter((arg, i) => arg !== "--help" && arg !== "-h" && !(i === 0 && arg === "help"));
  const [name, ...rest] = words;
  if (name === "--version") return terminal.print(`${version}\n`);
  if (name === undefined || name.startsWith("--")) {
    return wantsHelp ? terminal.print(overview()) : serveCommand.run(words, terminal);
  }
  const command = commands.find((known) => known.name === (name === "analyse" ? "analyze" : name));
  if (!command) {
    throw new Refusal(
      say('There is no command "{name}". Choose from {names}.', {
        name,
        names: commaList(commands.map((known) => known.name)),
      }),
    );
  }
  if (!wantsHelp) return command.run(rest, terminal);
  const usage = inWords("Usage: {usage} [flags]", { usage: command.usage });
  terminal.print(`${usage}\n\n${plainText(command.summary)}\n\n${(await command.help(rest, terminal)).trimEnd()}\n`);
}
