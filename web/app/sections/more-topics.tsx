// The topics on demand. Those that answer one question stand in one fold, as its tabs.

import { useState } from "preact/hooks";
import { inWords, plainText } from "../../language/plain.ts";
import { commaList } from "../../language/say.ts";
import type { Text } from "../../language/text.ts";
import { applicable, type Context, type Topic } from "../../report/topic.ts";
import { Fold } from "../controls/fold.tsx";
import { Tabs } from "../controls/tabs.tsx";
import { useWork, type Work, WorkStatus } from "../controls/work.tsx";
import { LateTopic, through } from "./topics.tsx";

export interface Question<Given extends Context> {
  /** Its fold's id in the page. */
  id: string;
  heading: Text;
  topics: readonly [Topic<Given>, ...Topic<Given>[]];
}

export interface Offer<Given extends Context> {
  context: Given;
  questions: readonly Question<Given>[];
}

/** In the order of their first topics. A topic with no group stands under its own title. */
function questionsOf<Given extends Context>(all: readonly Topic<Given>[], shown: readonly Topic<Given>[]) {
  const leaderOf = (topic: Topic<Given>) => (topic.group && all.find(({ group }) => group === topic.group)) || topic;
  return all.flatMap((leader): Question<Given>[] => {
    const [first, ...rest] = shown.filter((topic) => leaderOf(topic) === leader);
    return first
      ? [{ id: `question-${leader.id}`, heading: leader.group ?? leader.title, topics: [first, ...rest] }]
      : [];
  });
}

/** Finding which topics apply takes calls of its own, for which the first view does not wait. */
export function useOffer<Given extends Context>(all: readonly Topic<Given>[], context: Given): Work<Offer<Given>> {
  const onDemand = all.filter(({ placement }) => placement === "demand");
  return useWork(
    async (engine) => ({
      context,
      questions: questionsOf(onDemand, await applicable(onDemand, through(engine, context))),
    }),
    [context],
  );
}

function QuestionFold<Given extends Context>({ question, context }: { question: Question<Given>; context: Given }) {
  const { id, heading, topics } = question;
  const [chosen, choose] = useState("");
  const topic = topics.find((each) => each.id === chosen) ?? topics[0];
  const ids = topics.map((each) => each.id);
  const panel = `topic-${topic.id}`;
  const hasTabs = topic.group !== undefined;
  return (
    <Fold
      id={id}
      class="topic"
      answers={[id, ...ids]}
      onWanted={(asked) => asked === id || choose(asked)}
      summary={
        <>
          <span class="topic-title">{plainText(heading)}</span>{" "}
          <span class={hasTabs ? "topic-summary holds" : "topic-summary"} data-topics={ids.join(" ")}>
            {plainText(hasTabs ? commaList(topics.map(({ title }) => title)) : (topic.summary ?? ""))}
          </span>
        </>
      }
    >
      {hasTabs && (
        <Tabs
          label={heading}
          class="topic-tabs"
          tabs={topics.map((each) => ({ value: each.id, label: each.title }))}
          chosen={topic.id}
          panel={panel}
          onChoose={choose}
        />
      )}
      <div id={panel} {...(hasTabs && { role: "tabpanel", "aria-label": plainText(topic.title) })}>
        {hasTabs && <h3 class="paper-only">{plainText(topic.title)}</h3>}
        {hasTabs && <p class="topic-summary">{plainText(topic.summary ?? "")}</p>}
        <LateTopic key={topic.id} topic={topic} context={context} />
      </div>
    </Fold>
  );
}

export function MoreTopics<Given extends Context>({ offer }: { offer: Work<Offer<Given>> }) {
  const { value, busy, error } = offer;
  return (
    <div aria-busy={busy} class={busy ? "stale" : undefined}>
      {value && value.questions.length > 0 && (
        <section class="more">
          <h2>{inWords("In more depth")}</h2>
          {value.questions.map((question) => (
            <QuestionFold key={question.id} question={question} context={value.context} />
          ))}
        </section>
      )}
      {error && <WorkStatus work={offer} />}
    </div>
  );
}
