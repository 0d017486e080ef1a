import { useEffect, useState } from "preact/hooks";
import { inWords, plainText } from "../../language/plain.ts";
import { say, sentences } from "../../language/say.ts";
import { emptyProject } from "../../project/project.ts";
import { datesLocale } from "../shell/languages.ts";
import { firstStep, titleOf, useWorkspace } from "../shell/workspace.ts";
import { storageRisk } from "./risk.ts";
import type { Listed } from "./shelf.ts";

const FIRST_SHOWN = 6;

/** The projects that this browser keeps. */
export function Projects() {
  const { shelf, place, open, go, tell, refuse } = useWorkspace();
  const [listed, setListed] = useState<Listed[]>([]);
  const [showsAll, setShowsAll] = useState(false);
  const [doomed, setDoomed] = useState("");
  useEffect(() => {
    const refresh = () => void shelf.list().then(setListed);
    refresh();
    addEventListener("focus", refresh);
    return () => removeEventListener("focus", refresh);
  }, [shelf.edition]);

  const resume = async (id: string) => {
    try {
      const taken = await shelf.take(id);
      const step = firstStep(taken.project);
      // The project that is open already keeps its undo.
      if (id === place.id && taken.place.revision === place.revision) go(step);
      else open(taken.project, step, taken.place);
    } catch (fault) {
      refuse(fault);
    }
  };
  const remove = async (id: string) => {
    const taken = await shelf.take(id).catch(() => undefined);
    if (id === place.id) open(emptyProject, "start", "sample");
    await shelf.remove(id);
    if (!taken) return;
    const take = () => {
      shelf.keep({ ...taken.place, revision: 0 }, taken.project);
      tell(null);
    };
    tell({
      level: "note",
      text: say("“{title}” is deleted.", { title: titleOf(taken.project) }),
      offer: { label: say("Undo"), take },
    });
  };
  const risk = storageRisk();

  if (listed.length === 0)
    return risk ? (
      <p class="footnote">{plainText(sentences(risk, say("Save a project file of any work that matters.")))}</p>
    ) : null;
  return (
    <section class="projects">
      <h2>{inWords("Your projects")}</h2>
      <ul class="cards">
        {listed.slice(0, showsAll ? undefined : FIRST_SHOWN).map(({ id, title, about, changed, unsaved }) => (
          <li key={id}>
            <button type="button" class="card-title" onClick={() => resume(id)}>
              {titleOf({ title })}
            </button>
            <p>{about}</p>
            <div class="card-foot">
              <small>
                {unsaved
                  ? inWords("Not saved")
                  : new Date(changed).toLocaleString(datesLocale(), { dateStyle: "medium", timeStyle: "short" })}
              </small>
              <button
                type="button"
                class="link"
                onBlur={() => setDoomed("")}
                onClick={() => (doomed === id ? remove(id) : setDoomed(id))}
              >
                {doomed === id ? inWords("Delete this project?") : inWords("Delete")}
              </button>
            </div>
          </li>
        ))}
      </ul>
      <div class="actions">
        {!showsAll && listed.length > FIRST_SHOWN && (
          <button type="button" onClick={() => setShowsAll(true)}>
            {inWords("All {count, number} projects", { count: listed.length })}
          </button>
        )}
        <button type="button" onClick={() => open(emptyProject, "plan", "sample")}>
          {inWords("New project")}
        </button>
      </div>
      <small>
        {plainText(
          sentences(
            say("They are kept in this browser alone."),
            risk,
            say("Save a project file of any that you must not lose."),
          ),
        )}
      </small>
    </section>
  );
}
