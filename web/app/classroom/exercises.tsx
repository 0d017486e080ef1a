import { useState } from "preact/hooks";
import type { Engine } from "../../engine/engine.ts";
import { code } from "../../language/say.ts";
import { applyChange } from "../../project/changes.ts";
import { layoutOf } from "../../project/class-list.ts";
import type { Exercise } from "../../project/exercise.ts";
import { inputsOf, type Project } from "../../project/project.ts";
import { freshSeed } from "../../project/seed.ts";
import { counted, text } from "../../report/compose.ts";
import { useWork, WorkStatus } from "../controls/work.tsx";
import { documentHost, HostContext } from "../sections/host.ts";
import { TextView } from "../sections/inline.tsx";
import { messageOf, useWorkspace } from "../shell/workspace.ts";
import { ClassSetView } from "./class-set.tsx";
import { ExerciseFields } from "./exercise-form.tsx";
import { plainExercise, projectFrom, startingPoints } from "./starting-points.ts";

const HOST = { ...documentHost, whole: false };

/** The project with a first exercise on its own layout. A plan that is still a draft is taken up. */
async function withOwnExercise(engine: Engine, project: Project): Promise<Project> {
  const { draft, sheet } = project;
  const plan = sheet.columns.length === 0 && draft && (await engine.call("plan", draft));
  const laidOut = plan ? applyChange(project, { type: "use_plan", plan, draft, responses: ["response"] }) : project;
  const { mean, effects, noise, decimals } = (await layoutOf(engine, laidOut)).form.suggested;
  return { ...laidOut, exercise: { ...plainExercise(freshSeed()), mean, effects, noise, decimals } };
}

function StartingPoints({ onChosen }: { onChosen(): void }) {
  const { engine, project, dispatch, open, go, say } = useWorkspace();
  const card = (label: string, about: string, choose: () => Promise<unknown>) => (
    <li key={label}>
      <button
        type="button"
        class="card-title"
        onClick={() => choose().then(onChosen, (fault) => say({ level: "warning", text: messageOf(fault) }))}
      >
        {label}
      </button>
      <p>{about}</p>
    </li>
  );
  const takeOwn = async () => {
    if (!project.exercise) dispatch({ type: "replace", project: await withOwnExercise(engine, project) });
    scrollTo(0, 0);
  };
  return (
    <article class="gallery">
      <h1>Set an exercise</h1>
      <p class="lead">
        Every student gets different data from the same experiment, and you get one key. Choose a layout here, or first{" "}
        <button type="button" class="link" onClick={() => go("plan")}>
          make any plan
        </button>{" "}
        or{" "}
        <button type="button" class="link" onClick={() => go("examples")}>
          open an example
        </button>
        .
      </p>
      {(project.sheet.columns.length > 0 || project.draft) && (
        <ul class="cards">
          {card(
            project.exercise ? "Go on with this exercise" : "Use the open project's layout",
            `${project.title || "Untitled experiment"}. Any results of its own stay as they are, and are not handed out.`,
            takeOwn,
          )}
        </ul>
      )}
      <h2>Ready to use</h2>
      <ul class="cards">
        {startingPoints.map((point) =>
          card(point.label, point.about, async () => open(await projectFrom(engine, point, freshSeed()), "exercises")),
        )}
      </ul>
    </article>
  );
}

function Editor({ exercise, onBack }: { exercise: Exercise; onBack(): void }) {
  const { project } = useWorkspace();

  const work = useWork((engine) => layoutOf(engine, project), inputsOf(project));
  const form = work.value?.form;
  const blocks = form?.model.blocks ? text` Blocks: ${code(form.model.blocks)}.` : "";
  return (
    <HostContext.Provider value={HOST}>
      <div class="planner exercise" aria-busy={work.busy}>
        <div class="plan-form">
          <button type="button" class="link back" onClick={onBack}>
            Other exercises
          </button>
          <h1>{project.title || "Exercise"}</h1>
          {form && (
            <p>
              <TextView
                text={text`${counted(form.runs, "run")}. Treatments: ${code(form.model.treatments || "1")}.${blocks}`}
              />
            </p>
          )}
          {form && <ExerciseFields exercise={exercise} form={form} />}
        </div>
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
