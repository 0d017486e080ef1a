import { plainText } from "../../language/plain.ts";
import { say } from "../../language/say.ts";
import type { Text } from "../../language/text.ts";
import { Linked } from "../controls/linked.tsx";
import { DataBox } from "./data-box.tsx";

/** Each tag is the step that its words lead to. */
const WAYS_ON = say(`There are no data yet. Bring some, <plan>plan an experiment</plan>, or
  <examples>open an example</examples>.`);

/** What a step shows until there are data. */
export function NoData({ title }: { title: Text }) {
  return (
    <article class="page">
      <h1>{plainText(title)}</h1>
      <p class="lead">
        <Linked text={WAYS_ON} />
      </p>
      <DataBox />
    </article>
  );
}
