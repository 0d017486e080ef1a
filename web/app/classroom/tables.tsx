import { useState } from "preact/hooks";
import { inWords } from "../../language/plain.ts";
import { FIRST_LOOK_UP, tailBlocks, tailQuestion } from "../../report/teaching/tail-areas.ts";
import { OptionField } from "../controls/fields.tsx";
import { useWork, WorkStatus } from "../controls/work.tsx";
import { Blocks } from "../sections/blocks.tsx";
import { documentHost, type Host, HostContext } from "../sections/host.ts";
import { useWorkspace } from "../shell/workspace.ts";

/** Tail areas and critical values. It changes no project. */
export function Tables() {
  const { project, go } = useWorkspace();
  const [settings, setSettings] = useState(FIRST_LOOK_UP);
  const work = useWork((engine) => tailBlocks(engine, settings), [settings]);
  const host: Host = {
    ...documentHost,
    whole: false,
    set: (key, value) =>
      setSettings(({ [key]: _, ...others }) => (value === null ? others : { ...others, [key]: value })),
  };
  return (
    <HostContext.Provider value={host}>
      <article class="page tables" aria-busy={work.busy}>
        {project.practice && (
          <button type="button" class="link back" onClick={() => go("analysis")}>
            {inWords("Back to practice")}
          </button>
        )}
        <h1>{inWords("Statistical tables")}</h1>
        <p class="about">
          {inWords("From an area to its critical value, or from a value to its area. An empty df is infinite.")}
        </p>
        <div class="look-up">
          {tailQuestion(settings).controls.map((controls) => (
            <div class="controls">
              {controls.map(({ option, value }) => (
                <OptionField
                  key={option.key}
                  option={option}
                  value={value}
                  isPassing
                  onSet={(next) => host.set(option.key, next)}
                />
              ))}
            </div>
          ))}
          <WorkStatus work={work} />
          <div class={work.busy ? "stale" : undefined} aria-live="polite">
            <Blocks blocks={work.value?.slice(0, 1) ?? []} />
          </div>
        </div>
        <Blocks blocks={work.value?.slice(1) ?? []} />
      </article>
    </HostContext.Provider>
  );
}
