import { useWorkspace } from "../shell/workspace.ts";
import { DataBox } from "./data-box.tsx";

/** What a step shows until there are data. */
export function NoData({ title }: { title: string }) {
  const { go } = useWorkspace();
  return (
    <article class="page">
      <h1>{title}</h1>
      <p class="lead">
        There are no data yet. Bring some,{" "}
        <button type="button" class="link" onClick={() => go("plan")}>
          plan an experiment
        </button>
        , or{" "}
        <button type="button" class="link" onClick={() => go("examples")}>
          open an example
        </button>
        .
      </p>
      <DataBox />
    </article>
  );
}
