// Topics in the page: the first view is built in one go, so that it appears at once; the rest is built when needed.

import type { Engine } from "../../engine/engine.ts";
import { inWords, plainText } from "../../language/plain.ts";
import type { Text } from "../../language/text.ts";
import type { Section } from "../../report/section.ts";
import { builtSections } from "../../report/standing.ts";
import { applicable, type Context, type Topic } from "../../report/topic.ts";
import { Fold } from "../controls/fold.tsx";
import { useWork, WorkStatus } from "../controls/work.tsx";
import { messageOf } from "../shell/workspace.ts";
import { Sections } from "./blocks.tsx";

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
    if (!topic.slow) sections.set(topic.id, await sectionsOf(topic, context));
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

/** In the order in which each group first stands. Topics of one group have the same message for its heading. */
function inGroups<Each extends { group?: Text }>(topics: readonly Each[]) {
  const groups = new Map<string, { group: Text; topics: Each[] }>();
  for (const topic of topics) {
    const { group = "" } = topic;
    const key = JSON.stringify(group);
    groups.set(key, { group, topics: [...(groups.get(key)?.topics ?? []), topic] });
  }
  return [...groups.values()];
}

function TopicFolds<Given extends Context>({ shown, context }: { shown: readonly Topic<Given>[]; context: Given }) {
  return shown.length === 0 ? null : (
    <section class="more">
      <h2>{inWords("In more depth")}</h2>
      {inGroups(shown).map(({ group, topics }) => (
        <div key={plainText(group)}>
          {group && <h3 class="topic-group">{plainText(group)}</h3>}
          {topics.map((topic) => (
            <Fold
              key={topic.id}
              id={`topic-${topic.id}`}
              class="topic"
              summary={
                <>
                  <span class="topic-title">{plainText(topic.title)}</span>{" "}
                  <span class="topic-summary">{plainText(topic.summary ?? "")}</span>
                </>
              }
            >
              <LateTopic topic={topic} context={context} />
            </Fold>
          ))}
        </div>
      ))}
    </section>
  );
}

/** The topics on demand. Finding which of them apply takes calls of its own, for which the first view does not wait. */
export function MoreTopics<Given extends Context>({ all, context }: { all: readonly Topic<Given>[]; context: Given }) {
  const offered = all.filter(({ placement }) => placement === "demand");
  const work = useWork(
    async (engine) => ({ shown: await applicable(offered, through(engine, context)), context }),
    [context],
  );
  return (
    <div aria-busy={work.busy} class={work.busy ? "stale" : undefined}>
      {work.value && <TopicFolds {...work.value} />}
      {work.error && <WorkStatus work={work} />}
    </div>
  );
}
