// All that the search can find.

import type { FamilyForm } from "../../engine/engine.ts";
import { DESIGNS, type Example } from "../../examples/example.ts";
import { gallery } from "../../examples/gallery.ts";
import { plainText } from "../../language/plain.ts";
import { say, sentences } from "../../language/say.ts";
import type { Text } from "../../language/text.ts";
import { entries as explanations, generalSentences } from "../../report/explain/explain.ts";
import { analysisTopics } from "../../report/topics/list.ts";
import { planTopics } from "../../report/topics/plan/list.ts";
import { PREREQUISITES } from "../../report/topics/prerequisites.ts";
import type { ManualPage } from "../help/manual.ts";
import { PLAN_NAMES, PLAN_TOPIC_NAMES, TOPIC_NAMES, WAY_NAMES } from "./other-names.ts";
import { WAYS, type Way } from "./ways.ts";

type Target =
  | { kind: "topic"; id: string; needs: Text; example?: string }
  | { kind: "way"; way: Way }
  | { kind: "plan"; id: string }
  | { kind: "plan_topic"; id: string }
  | { kind: "example"; example: Example }
  | { kind: "explanation" }
  | { kind: "manual"; page: string; heading?: string };

export type Entry = Target & {
  title: Text;
  about: Text;
  /** What it is called elsewhere. */
  names: readonly string[];
  /** More words to find it by, which are not shown. */
  rest?: Text;
};

const namesIn = (all: string | undefined) => all?.split("; ") ?? [];

export const exampleEntries = () =>
  gallery.map((example): Entry => {
    const { title, story, notice, misprint, source, design, methods } = example;
    const rest = sentences(notice, source, ...(misprint ? [say("misprint"), misprint] : []));
    return { kind: "example", example, title, about: story, names: [DESIGNS[design], ...methods].map(plainText), rest };
  });

export const entriesOf = (families: readonly FamilyForm[], pages: readonly ManualPage[]): Entry[] => [
  ...analysisTopics.map(
    ({ id, title, summary = "", requires = "" }): Entry => ({
      kind: "topic",
      id,
      title,
      about: summary,
      needs: requires,
      example: PREREQUISITES[id]?.example,
      names: namesIn(TOPIC_NAMES[id]),
    }),
  ),
  ...WAYS.map(
    (way): Entry => ({ kind: "way", way, title: way.title, about: way.how, names: namesIn(WAY_NAMES[way.id]) }),
  ),
  ...families.map(
    ({ kind: id, label, help }): Entry => ({
      kind: "plan",
      id,
      title: label,
      about: help,
      names: namesIn(PLAN_NAMES[id]),
    }),
  ),
  ...planTopics
    .filter(({ placement }) => placement !== "head")
    .map(
      ({ id, title, summary = "" }): Entry => ({
        kind: "plan_topic",
        id,
        title,
        about: summary,
        names: namesIn(PLAN_TOPIC_NAMES[id]),
      }),
    ),
  ...exampleEntries(),
  ...Object.values(explanations).map(
    (entry): Entry => ({
      kind: "explanation",
      title: entry.title,
      about: sentences(...generalSentences(entry)),
      names: [],
    }),
  ),
  ...pages.flatMap(({ id: page, title, summary, headings }): Entry[] => [
    { kind: "manual", page, title, about: summary, names: [] },
    ...headings.map(
      ({ id, text }): Entry => ({ kind: "manual", page, heading: id, title: text, about: title, names: [] }),
    ),
  ]),
];
