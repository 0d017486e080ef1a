// Topics in the page: the first view is built in one go, so that it appears at once; the rest is built when needed.

import type { Engine } from "../../engine/engine.ts";
import { inWords } from "../../language/plain.ts";
import type { Section } from "../../report/section.ts";
import { builtSections } from "../../report/standing.ts";
import { applicable, type Context, type Topic } from "../../report/topic.ts";
import { useWork, WorkStatus } from "../controls/work.tsx";
import { bringIntoView, useWanted } from "../shell/wanted.ts";
import { messageOf } from "../shell/workspace.ts";
import { Sections, sectionElement } from "./blocks.tsx";

/** A topic that fails says so in its own place, with the controls that were set within reach, and spoils no other. */
export async function sectionsOf<Given extends Context>(topic: Topic<Given>, context: Given): Promise<Section[]> {
  try {
    return await builtSections(topic, context);
  } catch (fault) {
    if (fault instanceof DOMException && fault.name === "AbortError") throw fault;
    const set = (topic.options ?? []).filter(({ key, kind }) => key in context.settings && kind !== "list");
    const blocks = [
      { kind: "controls", controls: set.map((option) => context.control(option)) },
      { kind: "note", level: "note", text: messageOf(fault) },
    ] as const;
    return [{ id: topic.id, title: topic.title, blocks }];
  }
}

export interface FirstView<Given extends Context> {
  context: Given;
  /** Those that apply, of the ones that are not on demand. */
  topics: readonly Topic<Given>[];
  sections: ReadonlyMap<string, readonly Section[]>;
}

export async function firstView<Given extends Context>(all: readonly Topic<Given>[], context: Given) {
  const topics = await applicable(
    all.filter(({ placement }) => placement !== "demand"),
    context,
  );
  const sections = new Map<string, Section[]>();
  for (const topic of topics) {
    const build = topic.slow ? topic.draft : topic.build;
    if (build) sections.set(topic.id, await sectionsOf({ ...topic, build }, context));
  }
  return { context, topics, sections } satisfies FirstView<Given>;
}

/** The same context, with its calls going through another engine. */
export const through = <Given extends Context>(engine: Engine, context: Given): Given => ({
  ...context,
  engine,
  call: (name, request) => engine.call(name, request, context.table),
});

export function LateTopic<Given extends Context>({ topic, context }: { topic: Topic<Given>; context: Given }) {
  const work = useWork((engine) => sectionsOf(topic, through(engine, context)), [topic, context]);
  const folded = topic.placement === "demand";
  return (
    <div aria-busy={work.busy} class={work.busy ? "stale" : undefined}>
      <Sections sections={work.value ?? []} under={folded ? topic.title : undefined} />
      {folded && work.value?.length === 0 && (
        <p class="footnote">{inWords("There is nothing to show for this design.")}</p>
      )}
      <WorkStatus work={work} label={topic.title} />
    </div>
  );
}

/** Brings a topic of the first view into view when it is asked for. `shown` has the sections of each. */
export const useWantedSections = (shown: ReadonlyMap<string, readonly Section[]>) =>
  useWanted([...shown.keys()], (id) => bringIntoView(sectionElement(shown.get(id)?.[0]?.id)));

export function Topics<Given extends Context>(props: { view: FirstView<Given>; placement: "head" | "first" }) {
  const { context, topics, sections } = props.view;
  return (
    <>
      {topics
        .filter(({ placement }) => placement === props.placement)
        .map((topic) => {
          const built = sections.get(topic.id);
          return built ? (
            <Sections key={topic.id} sections={built} />
          ) : (
            <LateTopic key={topic.id} topic={topic} context={context} />
          );
        })}
    </>
  );
}
