import { useState } from "preact/hooks";
import type { ExerciseForm, TermName } from "../../engine/engine.ts";
import { inWords, plainText } from "../../language/plain.ts";
import { listed, say, sentences } from "../../language/say.ts";
import type { Text } from "../../language/text.ts";
import { layoutOf } from "../../project/class-list.ts";
import type { Exercise } from "../../project/exercise.ts";
import { inputsOf } from "../../project/project.ts";
import { freshSeed } from "../../project/seed.ts";
import { UNITS } from "../../report/blocks/anova-table.ts";
import { Linked } from "../controls/linked.tsx";
import { SideForm } from "../controls/side-form.tsx";
import { useWork, WorkStatus } from "../controls/work.tsx";
import { documentHost, HostContext } from "../sections/host.ts";
import { useWorkspace } from "../shell/workspace.ts";
import { ClassSetView } from "./class-set.tsx";
import { ExerciseFields } from "./exercise-form.tsx";
import { projectFrom, startingPoints, withOwnExercise } from "./starting-points.ts";

const HOST = { ...documentHost, whole: false };

const INVITATION = say(`Every student gets different data from the same experiment, and you get one key. Choose a layout
  here, or first <plan>make any plan</plan> or <examples>open an example</examples>.`);

function StartingPoints({ onChosen }: { onChosen(): void }) {
  const { engine, project, dispatch, open, refuse } = useWorkspace();
  const card = (label: Text, about: Text, choose: () => Promise<unknown>) => (
    <li key={plainText(label)}>
      <button type="button" class="card-title" onClick={() => choose().then(onChosen, refuse)}>
        {plainText(label)}
      </button>
      <p>{plainText(about)}</p>
    </li>
  );
  const takeOwn = async () => {
    if (!project.exercise) dispatch({ type: "replace", project: await withOwnExercise(engine, project) });
    scrollTo(0, 0);
  };
  return (
    <article class="gallery">
      <h1>{inWords("Set an exercise")}</h1>
      <p class="lead">
        <Linked text={INVITATION} />
      </p>
      {(project.sheet.columns.length > 0 || project.draft) && (
        <ul class="cards">
          {card(
            project.exercise ? say("Go on with this exercise") : say("Use the open project's layout"),
            say("{title}. Any results of its own stay as they are, and are not handed out.", {
              title: project.title || say("Untitled experiment"),
            }),
            takeOwn,
          )}
        </ul>
      )}
      <h2>{inWords("Ready to use")}</h2>
      <ul class="cards">
        {startingPoints.map((point) =>
          card(point.label, point.about, async () => open(await projectFrom(engine, point, freshSeed()), "exercises")),
        )}
      </ul>
    </article>
  );
}

function layoutInBrief({ runs, effects, noises, model }: ExerciseForm): Text {
  const columnsOf = (terms: readonly TermName[]) => [...new Set(terms.flatMap(({ factors }) => factors))];
  const fixed = columnsOf(effects.map(({ term }) => term));
  const others = columnsOf(noises.filter(({ id }) => id !== UNITS)).filter((column) => !fixed.includes(column));
  const treatments = [...fixed, ...others.filter((column) => model.random.includes(column))];
  const blocks = others.filter((column) => !treatments.includes(column));
  return sentences(
    say("{runs, plural, one {# run} other {# runs}}.", { runs }),
    treatments.length ? say("Treatments: {factors}.", { factors: listed(treatments) }) : "",
    blocks.length ? say("Blocks: {factors}.", { factors: listed(blocks) }) : "",
  );
}

function Editor({ exercise, onBack }: { exercise: Exercise; onBack(): void }) {
  const { project } = useWorkspace();

  const work = useWork((engine) => layoutOf(engine, project), inputsOf(project));
  const form = work.value?.form;

  return (
    <HostContext.Provider value={HOST}>
      <div class="planner exercise" aria-busy={work.busy}>
        <SideForm>
          <button type="button" class="link back" onClick={onBack}>
            {inWords("Other exercises")}
          </button>
          <h1>{project.title || inWords("Exercise")}</h1>
          {form && <p>{plainText(layoutInBrief(form))}</p>}
          {form && <ExerciseFields exercise={exercise} form={form} />}
        </SideForm>
        <article class="page">
          <WorkStatus work={work} />
          {work.value && <ClassSetView layout={work.value} exercise={exercise} />}
        </article>
      </div>
    </HostContext.Provider>
  );
}

export function Exercises() {
  const { exercise } = useWorkspace().project;
  const [choosing, setChoosing] = useState(false);
  if (exercise && !choosing) return <Editor exercise={exercise} onBack={() => setChoosing(true)} />;
  return <StartingPoints onChosen={() => setChoosing(false)} />;
}
