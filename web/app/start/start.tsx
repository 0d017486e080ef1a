import { useEffect, useState } from "preact/hooks";
import { version } from "../../../package.json";
import { gallery } from "../../examples/gallery.ts";
import { inWords, plainText } from "../../language/plain.ts";
import { ClassroomLinks } from "../classroom/links.tsx";
import { Fold } from "../controls/fold.tsx";
import { Projects } from "../saving/projects.tsx";
import { packedText } from "../shell/assets.ts";
import { useWorkspace } from "../shell/workspace.ts";
import { DataBox } from "./data-box.tsx";
import { openExample } from "./example.tsx";

function Notices() {
  const [text, setText] = useState("");
  useEffect(() => void packedText("notices").then(setText), []);
  return text ? <pre>{text}</pre> : null;
}

export function Start() {
  const workspace = useWorkspace();
  return (
    <article class="start">
      <h1>{inWords("Plan an experiment. Understand its results.")}</h1>
      <p class="lead">
        {inWords(`Randomized plans, the right analysis of variance, and a conclusion in plain words. It all happens in
          this page: your data never leave your computer.`)}
      </p>
      <div class="doors">
        <section class="door-data">
          <h2>{inWords("I have results")}</h2>
          <DataBox />
        </section>
        <section>
          <h2>{inWords("I need a plan")}</h2>
          <p>
            {inWords(`Name your treatments or factors, and get a randomized run sheet that knows its own analysis.`)}
          </p>
          <button type="button" class="primary" onClick={() => workspace.go("plan")}>
            {inWords("Plan an experiment")}
          </button>
        </section>
        <section>
          <h2>{inWords("Show me")}</h2>
          <ul class="plain">
            {gallery
              .filter(({ featured }) => featured)
              .map((example) => (
                <li key={example.id}>
                  <button type="button" class="link" onClick={() => openExample(workspace, example)}>
                    {plainText(example.title)}
                  </button>
                </li>
              ))}
          </ul>
          <button type="button" onClick={() => workspace.go("examples")}>
            {inWords("All examples")}
          </button>
        </section>
      </div>
      <ClassroomLinks />
      <Projects />
      <Fold
        class="fold colophon"
        summary={inWords("Runsheet {version} is free software. Licence and notices", { version })}
      >
        <Notices />
      </Fold>
    </article>
  );
}
