import { version } from "../../package.json";
import { Refusal } from "../engine/engine.ts";
import { setLocale } from "../language/locale.ts";
import { inWords, plainText } from "../language/plain.ts";
import { commaList, say } from "../language/say.ts";
import { LANGUAGE, localeCalled } from "../library/languages.ts";
import { adviseCommand } from "./advise.ts";
import { analyzeCommand } from "./analyze.ts";
import type { Command, Terminal } from "./command.ts";
import { flagsHelp, glossary, takeFlag } from "./flags.ts";
import { DECIMAL } from "./out.ts";
import { planCommand } from "./plan.ts";
import { readCommand } from "./read.ts";
import { serveCommand } from "./serve.ts";

const commands: Command[] = [adviseCommand, planCommand, readCommand, analyzeCommand];

const overview = () => `${inWords("Runsheet plans experiments and analyses their results.")}

${glossary([serveCommand, ...commands].map(({ usage, summary }) => [usage, summary]))}

${flagsHelp([LANGUAGE])}

${inWords(`FILE may be - for standard input. "runsheet COMMAND --help" lists a command's flags.`)}
`;

export async function runCommand(given: readonly string[], terminal: Terminal): Promise<void> {
  const [language, args] = takeFlag(given, LANGUAGE);
  const [mark] = takeFlag(args, DECIMAL);
  setLocale(localeCalled(import.meta.url, language ?? LANGUAGE.default, mark));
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
  const help = (await command.help(rest, terminal)).trimEnd();
  terminal.print(`${[usage, plainText(command.summary), help, flagsHelp([LANGUAGE])].join("\n\n")}\n`);
}
