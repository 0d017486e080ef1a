// The results of one response: warnings, the conclusion beside its figure, the tables, and the topics on demand.

import { useMemo } from "preact/hooks";
import type { AnalysisContext } from "../../report/analysis.ts";
import { applicable } from "../../report/topic.ts";
import { dataTopic } from "../../report/topics/checks/data.ts";
import { effectChartsTopic } from "../../report/topics/factorial/screening.ts";
import { analysisTopics } from "../../report/topics/list.ts";
import { responsesTopic } from "../../report/topics/means/responses.ts";
import { whyTopic } from "../../report/topics/overview/why.ts";
import { equationTopic } from "../../report/topics/surface/equation.ts";
import { useWork, WorkStatus } from "../controls/work.tsx";
import { Blocks, Sections } from "../sections/blocks.tsx";
import { FactsContext } from "../sections/explainer.tsx";
import { MoreTopics, useOffer } from "../sections/more-topics.tsx";
import { type FirstView, sectionsOf, through, useWantedSections } from "../sections/topics.tsx";
import { type Arrangement, arranged, chartsIn } from "./arrangement.ts";
import { Contents } from "./contents.tsx";
import { RESULTS, Traits } from "./traits.tsx";

/** The evidence for the design stands beside the roles. */
const LISTED = analysisTopics.filter(({ id }) => id !== whyTopic.id);

/** For a first view that has no chart, as when every factor is a slope. */
async function standInFigure(context: AnalysisContext): Promise<Arrangement["figure"]> {
  for (const topic of await applicable([effectChartsTopic, equationTopic, dataTopic], context)) {
    const [chart] = chartsIn((await sectionsOf(topic, context)).flatMap(({ blocks }) => blocks));
    if (chart) return { chart, from: topic.id };
  }
  return undefined;
}

/** While `isStale`, the view is that of the project before its last change. */
export function Results({ view, isStale }: { view: FirstView<AnalysisContext>; isStale: boolean }) {
  const { context } = view;
  const topics = view.topics.filter(({ placement }) => placement === "first");
  const slow = topics.filter((topic) => topic.slow);
  const late = useWork(
    async (engine) =>
      new Map(
        await Promise.all(
          slow.map(async (each) => [each.id, await sectionsOf(each, through(engine, context))] as const),
        ),
      ),
    [view],
  );
  const offer = useOffer(LISTED, context);
  // While the slow topics are being built, what `late` holds is of the view before.
  const sectionsFor = (id: string) =>
    (late.busy ? undefined : late.value?.get(id)) ?? view.sections.get(id) ?? late.value?.get(id) ?? [];
  const { warnings, conclusion, figure, rows } = useMemo(
    () => arranged(topics.flatMap(({ id }) => sectionsFor(id))),
    [view, late.value, late.busy],
  );
  useWantedSections(new Map(isStale || late.busy ? [] : [...view.sections, ...(late.value ?? [])]));
  const standIn = useWork(async (engine) => (figure ? undefined : standInFigure(through(engine, context))), [view]);
  const shown = figure ?? standIn.value;
  const questions = offer.value?.questions ?? [];
  const hasTable = questions.some((question) => question.topics.some(({ id }) => id === responsesTopic.id));
  return (
    <FactsContext.Provider value={context}>
      <Contents
        sections={[...conclusion, ...rows.flat()].filter(({ title }) => title)}
        questions={questions.map(({ id, heading }) => ({ id, title: heading }))}
      />
      <Traits resolved={context} hasTable={hasTable} />
      <div id={RESULTS} class={isStale ? "stale" : undefined}>
        <div class={late.busy ? "warnings stale" : "warnings"} aria-busy={late.busy}>
          <Blocks blocks={warnings} />
        </div>
        <div class="answer" aria-busy={standIn.busy}>
          <Sections sections={conclusion} />
          {shown && (
            <div data-figure-of={shown.from}>
              <Blocks blocks={[shown.chart]} />
            </div>
          )}
        </div>
        {rows.map((row) => (
          <div key={row[0]?.id} class={row.length > 1 ? "side-by-side" : undefined}>
            <Sections sections={row} />
          </div>
        ))}
        <WorkStatus work={late} label={slow.find(({ draft }) => !draft)?.title} />
        <MoreTopics offer={offer} />
      </div>
    </FactsContext.Provider>
  );
}
