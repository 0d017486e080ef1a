import { inWords } from "../../language/plain.ts";
import { say } from "../../language/say.ts";
import { type Resolved, responseNames } from "../../project/resolve.ts";
import { responsesTopic } from "../../report/topics/means/responses.ts";
import { Select } from "../controls/fields.tsx";
import { Tabs } from "../controls/tabs.tsx";
import { want } from "../shell/wanted.ts";
import { useWorkspace } from "../shell/workspace.ts";

/** The id of the element that holds the results of the response on show. */
export const RESULTS = "results";

/** The rest are chosen from a list. */
const MOST_TABS = 7;

/** A tab for each response, where there are several. */
export function Traits({ resolved, hasTable }: { resolved: Resolved; hasTable: boolean }) {
  const { revise } = useWorkspace();
  const names = responseNames(resolved);
  if (names.length < 2) return null;
  const shown = resolved.model.response;
  const first = names.slice(0, MOST_TABS);
  const tabbed = first.includes(shown) ? first : [...first.slice(0, -1), shown];
  const rest = names.filter((name) => !tabbed.includes(name));
  const choicesOf = (given: readonly string[]) => given.map((name) => ({ value: name, label: name }));
  const show = (column: string) => column && column !== shown && revise({ type: "show", column });
  return (
    <div class="traits">
      <Tabs
        label={say("Responses")}
        class="trait-tabs"
        tabs={choicesOf(tabbed)}
        chosen={shown}
        panel={RESULTS}
        onChoose={show}
      />
      {rest.length > 0 && (
        <Select
          aria-label={inWords("Other responses")}
          value=""
          choices={[{ value: "", label: say("{count, number} more", { count: rest.length }) }, ...choicesOf(rest)]}
          onChoose={show}
        />
      )}
      {hasTable && (
        <button type="button" class="link" onClick={() => want(responsesTopic.id)}>
          {inWords("All in one table")}
        </button>
      )}
    </div>
  );
}
