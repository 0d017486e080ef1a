import { resolve as absolute, parse } from "node:path";
import { Refusal } from "../engine/engine.ts";
import { applyChange, type Change } from "../project/changes.ts";
import { modelChoices, modelOptions, TREATMENTS } from "../project/model-options.ts";
import { type ListOption, type Settings, settingOf, type TextOption } from "../project/options.ts";
import type { Project } from "../project/project.ts";
import { resolve } from "../project/resolve.ts";
import { analysisContext, analysisOptions } from "../report/analysis.ts";
import { optionsOf } from "../report/topic.ts";
import { analysisTopics } from "../report/topics/list.ts";
import { guessAsLine, requireAnswered } from "./answers.ts";
import { asJson, type Command, JSON_OUTPUT } from "./command.ts";
import { flagsHelp, parseArguments } from "./flags.ts";
import { readingOptions, readProject } from "./input.ts";
import { OUT, outOptions, writeOut } from "./out.ts";
import { SHOW, topicsAsJson, topicsAsText, topicsHelp } from "./topics.ts";

const RESPONSE: TextOption = {
  kind: "text",
  key: "response",
  label: "Response",
  help: "The column to analyse.",
  default: "",
};

const EXCLUDE: ListOption = {
  kind: "list",
  key: "exclude",
  label: "Rows set aside",
  help: "Rows to set aside, counting data rows from 1.",
  default: [],
};

const settingOptions = optionsOf([{ options: analysisOptions }, ...analysisTopics]);
const options = [
  RESPONSE,
  ...modelOptions,
  EXCLUDE,
  ...settingOptions,
  ...readingOptions,
  SHOW,
  ...outOptions,
  JSON_OUTPUT,
];

function excludedRows(flags: Settings, count: number): number[] {
  return settingOf(flags, EXCLUDE).map((typed) => {
    if (/^[1-9]\d*$/.test(typed) && Number(typed) <= count) return Number(typed) - 1;
    throw new Refusal(`--exclude: there is no row "${typed}". Give row numbers from 1 to ${count}.`);
  });
}

function withFlags(project: Project, flags: Settings): Project {
  // Treatments that are given say that the design is not to be recognised, so what is not given is not there.
  const stated = TREATMENTS.key in flags ? { blocks: "", numeric: [], covariates: [] } : {};
  const changes: Change[] = [
    { type: "response", name: settingOf(flags, RESPONSE) || project.response },
    { type: "model", model: { ...stated, ...modelChoices(flags) } },
    { type: "exclude", rows: excludedRows(flags, project.sheet.runs.length) },
    ...settingOptions.flatMap(({ key }): Change[] => {
      const value = flags[key];
      return value === undefined ? [] : [{ type: "setting", key, value }];
    }),
  ];
  return changes.reduce(applyChange, project);
}

export const analyzeCommand: Command = {
  name: "analyze",
  usage: "runsheet analyze FILE",
  summary: "Analyse an experiment.",
  help: () => `${flagsHelp(options)}\n\n${topicsHelp(analysisTopics)}`,
  async run(args, terminal) {
    const given = parseArguments(args, options, "runsheet analyze");
    const flags = given.settings;
    const project = withFlags(await readProject(given, terminal), flags);
    const resolved = await resolve(terminal.engine, project);
    requireAnswered(project, resolved.recognition);
    for (const question of resolved.recognition.questions) terminal.note(guessAsLine(question));
    const analyse = () => analysisContext(terminal.engine, project, resolved);
    if (OUT.key in flags) {
      if (
        absolute(settingOf(flags, OUT)) === absolute(given.operands[0] ?? "") &&
        !/\.runsheet$/i.test(settingOf(flags, OUT))
      ) {
        throw new Refusal("--out names the file that holds the data. Choose another name.");
      }
      const title = project.title || (given.operands[0] === "-" ? "" : parse(given.operands[0] ?? "").name);
      const titled = { ...project, title };
      const { analysisWriters } = await import("./writers.ts");
      const writers = analysisWriters(titled, flags, async () => ({ ...(await analyse()), project: titled }));
      await writeOut(writers, flags, terminal);
      if (!settingOf(flags, JSON_OUTPUT)) return;
    }
    const context = await analyse();
    if (settingOf(flags, JSON_OUTPUT)) {
      // The contract's lists are always there, even when no topic has anything to put in them.
      const lists = { anova: [], effects: [], means: [], variances: [] };
      terminal.print(asJson({ model: null, ...lists, ...(await topicsAsJson(analysisTopics, context, flags)) }));
    } else {
      terminal.print(await topicsAsText(analysisTopics, context, flags));
    }
  },
};
