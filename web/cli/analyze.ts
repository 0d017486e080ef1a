import { parse } from "node:path";
import { sectionsAsText } from "../export/text.ts";
import { say } from "../language/say.ts";
import { analysisFields, settle } from "../library/analysis.ts";
import { analyzeOptions } from "../library/analysis-options.ts";
import { asJson } from "../library/topics.ts";
import { settingOf } from "../project/options.ts";
import { analysisContext } from "../report/analysis.ts";
import { chapterSections } from "../report/chapter.ts";
import { analysisTopics } from "../report/topics/list.ts";
import { type Command, JSON_OUTPUT } from "./command.ts";
import { flagsHelp, parseArguments } from "./flags.ts";
import { readProject } from "./input.ts";
import { CHAPTER, DPI, OUT, outOptions, WITH_SOURCE, writeOut } from "./out.ts";
import { topicsAsText, topicsHelp } from "./topics.ts";

const options = [...analyzeOptions, OUT, ...outOptions, WITH_SOURCE, DPI, CHAPTER, JSON_OUTPUT];

// Not prose: the command is named as it is typed.
export const analyzeCommand: Command = {
  name: "analyze",
  usage: "runsheet analyze FILE",
  summary: say("Analyse an experiment."),
  help: () => `${flagsHelp(options)}\n\n${topicsHelp(analysisTopics)}`,
  async run(args, terminal) {
    const given = parseArguments(args, options, "runsheet analyze");
    const flags = given.settings;
    const { project, resolved } = await settle(terminal, await readProject(given, terminal), flags);
    const analyse = () => analysisContext(terminal.engine, project, resolved, flags);
    if (OUT.key in flags) {
      const title = project.title || (given.operands[0] === "-" ? "" : parse(given.operands[0] ?? "").name);
      const titled = { ...project, title };
      const { analysisWriters } = await import("./writers.ts");
      const writers = analysisWriters(titled, flags, async () => ({ ...(await analyse()), project: titled }));
      await writeOut(writers, project, flags, terminal, given.operands[0]);
      if (!settingOf(flags, JSON_OUTPUT)) return;
    }
    const context = await analyse();
    if (settingOf(flags, JSON_OUTPUT)) {
      terminal.print(asJson(await analysisFields(context, flags)));
    } else if (settingOf(flags, CHAPTER)) {
      terminal.print(sectionsAsText(await chapterSections(context)));
    } else {
      terminal.print(await topicsAsText(analysisTopics, context, flags));
    }
  },
};
