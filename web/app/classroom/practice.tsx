// Practice mode: the data, and an empty table to fill in. It stands in for every view that shows results.

import { useId } from "preact/hooks";
import { type EntryMark, type GroupTests, Refusal } from "../../engine/engine.ts";
import { inWords, plainText } from "../../language/plain.ts";
import { say, sentences } from "../../language/say.ts";
import type { Text } from "../../language/text.ts";
import type { Change } from "../../project/changes.ts";
import { leadResponse } from "../../project/design.ts";
import { byHand } from "../../project/distribution.ts";
import { columnId } from "../../project/ids.ts";
import { inputsOf } from "../../project/project.ts";
import type { Resolved } from "../../project/resolve.ts";
import { type AnalysisContext, analysisContext, testsTitle } from "../../report/analysis.ts";
import { type Blank, type BlankTable, blankTable, blankTTest } from "../../report/blocks/blank-table.ts";
import { estimandOf, groupTestsOf, hypothesisAsTyped } from "../../report/blocks/group-tests.ts";
import type { TableBlock } from "../../report/section.ts";
import { unlessRefused } from "../../report/topic.ts";
import { workingTopic } from "../../report/topics/teaching/working.ts";
import { ModelSettings } from "../analysis/model-settings.tsx";
import { PickedRuns } from "../analysis/picked-runs.tsx";
import { Roles } from "../analysis/roles.tsx";
import { forResponse } from "../analysis/use-analysis.ts";
import { Fold } from "../controls/fold.tsx";
import { TextInput } from "../controls/text-input.tsx";
import { useWork, WorkStatus } from "../controls/work.tsx";
import { documentHost, HostContext } from "../sections/host.ts";
import { TableView } from "../sections/table.tsx";
import { LateTopic } from "../sections/topics.tsx";
import { titleOf, useWorkspace } from "../shell/workspace.ts";

const MOST_ROWS_SHOWN = 1000;
const SIGNS = { right: "✓", rough: "≈", close: "≈", mistake: "✗", wrong: "✗", unread: "?" };

const SUMS = {
  sequential: say("Sums of squares are sequential (type 1)."),
  adjusted: say("Sums of squares are adjusted (type 2)."),
  type3: say("Sums of squares are type 3."),
};

interface EntriesProps {
  context: AnalysisContext;
  blank: BlankTable;
  title: Text;
  /** What is to be known before starting. */
  given: Text;
}

function Entries({ context, blank: { headings, rows: lines }, title, given }: EntriesProps) {
  const { overview, fit, table, model } = context;
  const { project, dispatch } = useWorkspace();
  const id = useId();
  const typed = project.practice ?? {};
  // Each further response has entries of its own.
  const response = columnId(project, model.response);
  const whose = [response, ""].includes(leadResponse(project)) ? "" : `@${encodeURIComponent(response)}`;
  const rows = lines.map((line) => ({
    ...line,
    blanks: line.blanks.map((each) => each && { ...each, key: each.key + whose }),
  }));
  const blanks = rows.flatMap((row) => row.blanks).filter((blank) => blank !== undefined);
  const work = useWork(
    async (engine) => {
      const entries = blanks.flatMap((blank) => (typed[blank.key] ? [{ ...blank, typed: typed[blank.key] }] : []));
      const request = { ...fit, ss: overview.ss, entries, hypothesis: hypothesisAsTyped(context) };
      const marks = await engine.call("mark_entries", request, table);
      return new Map(entries.map(({ key, typed }, i) => [`${key}=${typed}`, marks[i]]));
    },
    [context, project.practice],
  );
  const markOf = ({ key }: Blank): EntryMark | undefined => work.value?.get(`${key}=${typed[key]}`);
  const right = blanks.filter((blank) => markOf(blank)?.verdict === "right").length;
  const input = (blank: Blank) => {
    const verdict = markOf(blank)?.verdict;
    return (
      <span class={`entry ${verdict ?? ""}`}>
        <TextInput
          aria-label={blank.label}
          aria-describedby={verdict && `${id}-${blanks.indexOf(blank)}`}
          value={typed[blank.key] ?? ""}
          numbers="any"
          onCommit={(entry) => dispatch({ type: "practice", entries: { [blank.key]: entry.trim() } })}
        />
        <span aria-hidden="true">{verdict && SIGNS[verdict]}</span>
      </span>
    );
  };
  const hintsOf = (own: readonly (Blank | undefined)[]) =>
    own
      .flatMap((blank, i) => {
        const mark = blank && markOf(blank);
        return mark && mark.verdict !== "right"
          ? [inWords("{column}. {hint}", { column: headings[i + 1] ?? "", hint: mark.message })]
          : [];
      })
      .join("\n");
  return (
    <section data-section="practice" aria-busy={work.busy}>
      <h2>
        {overview.response === model.response
          ? plainText(title)
          : inWords("{tests} of {response}", { tests: title, response: overview.response })}
      </h2>
      <p>
        {plainText(
          sentences(
            say(`Work out each entry, and it is checked as you leave it. Three or four digits are enough, and a P
              value may be a bound such as < 0.01.`),
            given,
          ),
        )}
      </p>
      <div class="scroller">
        <table class={rows.some(({ role }) => role === "heading") ? "entries-table grouped" : "entries-table"}>
          <thead>
            <tr>
              {headings.map((heading) => (
                <th scope="col">{heading}</th>
              ))}
            </tr>
          </thead>
          <tbody>
            {rows.map(({ source, role, blanks: own }) => (
              <tr class={role} data-hints={hintsOf(own)}>
                <th scope="row" colSpan={own.length ? undefined : headings.length}>
                  {source}
                </th>
                {own.map((blank, i) => (
                  <td key={blank?.key} data-heading={headings[i + 1]}>
                    {blank && input(blank)}
                  </td>
                ))}
              </tr>
            ))}
          </tbody>
        </table>
      </div>
      <div aria-live="polite">
        <p class="score">
          {right === blanks.length
            ? inWords("All {right} are right.", { right })
            : inWords("Right so far: {right} of {count}.", { right, count: blanks.length })}
        </p>
        <ul class="plain marks">
          {blanks.map((blank, i) => {
            const mark = markOf(blank);
            return (
              mark && (
                <li key={blank.key} id={`${id}-${i}`} class={mark.verdict === "right" ? "unseen" : undefined}>
                  <strong>{inWords("{title}.", { title: blank.label })}</strong> {plainText(mark.message)}
                </li>
              )
            );
          })}
        </ul>
      </div>
      <WorkStatus work={work} label={say("Checking")} />
    </section>
  );
}

/** One or two groups are worked as a t test, with the analysis of variance folded beneath. */
function Tables({ context, groups }: { context: AnalysisContext; groups: GroupTests | null }) {
  const { overview } = context;
  if (overview.anova.rows.length === 0)
    return <p>{inWords("Every factor here is random, so there is no table of tests to fill in.")}</p>;
  const given = overview.orthogonal ? "" : SUMS[overview.ss];
  const anova = <Entries context={context} blank={blankTable(overview)} title={testsTitle(overview)} given={given} />;
  if (!groups || groups.layout === "adjusted") return anova;
  const { alternative, value } = hypothesisAsTyped(context);
  const asked = say(
    "Test it against {value}, {alternative, select, greater {for a greater value} less {for a smaller value} other {two-sided}}.",
    { value, alternative },
  );
  return (
    <>
      <Entries
        context={context}
        blank={blankTTest(plainText(estimandOf(context, groups)), !groups.factor)}
        title={say("t test")}
        given={asked}
      />
      <Fold summary={inWords("The same as an analysis of variance")}>{anova}</Fold>
    </>
  );
}

function dataTable({ table, model, treated, grouped }: Resolved): TableBlock {
  const used = [...grouped, ...treated, ...model.covariates, model.replication, model.response];
  const columns = table.columns.filter(({ name }) => used.includes(name));
  const all = columns[0]?.cells ?? [];
  return {
    kind: "table",
    headings: [say("Row"), ...columns.map(({ name }) => name)],
    rows: all.slice(0, MOST_ROWS_SHOWN).map((_, row) => ({
      rows: [row],
      cells: [
        model.excluded.includes(row) ? say("{row}, set aside", { row: row + 1 }) : String(row + 1),
        ...columns.map(({ cells }) => cells[row] ?? ""),
      ],
    })),
    notes: all.length > MOST_ROWS_SHOWN ? [say("The other rows are in the Data step.")] : [],
  };
}

export function Practice() {
  const { project, resolved: resolve, dispatch, picked, pick } = useWorkspace();
  const work = useWork(async (engine) => {
    const resolved = await resolve(engine, project);
    const context = await unlessRefused(analysisContext(engine, project, byHand(resolved)));
    if (context instanceof Refusal) return { resolved, refusal: context.text };
    return { resolved, context, groups: await groupTestsOf(context) };
  }, inputsOf(project));
  const { resolved, context, groups = null, refusal } = work.value ?? {};
  const change = (made: Change) => dispatch(forResponse(resolved?.model.response ?? "", made));
  return (
    <HostContext.Provider
      value={{
        ...documentHost,
        whole: false,
        picked,
        pick,
        set: (key, value) => change({ type: "setting", key, value }),
      }}
    >
      <article class="practice" aria-busy={work.busy}>
        <header>
          <p class="flag">{inWords("Practice")}</p>
          <h1>{titleOf(project)}</h1>
          {project.notes && <p class="user-note about">{project.notes}</p>}
        </header>
        <div>{resolved && <TableView table={dataTable(resolved)} />}</div>
        <div>
          <WorkStatus work={work} />
          {context && resolved?.model.distribution.kind !== "normal" && (
            <p class="note">
              {inWords("By hand, use the textbook's analysis: that of {scale}.", { scale: context.overview.response })}
            </p>
          )}
          {context && <Tables context={context} groups={groups} />}
          {refusal && (
            <p class="note warning" role="alert">
              {plainText(refusal)}
            </p>
          )}
          {resolved && (
            <Fold summary={inWords("Change the model or the scale")}>
              <Roles resolved={resolved} />
              <ModelSettings resolved={resolved} onChange={change} />
            </Fold>
          )}
          <div class="actions">
            <button type="button" onClick={() => dispatch({ type: "practice", entries: null })}>
              {inWords("End practice, and show the answers")}
            </button>
            <small>{inWords("Your entries are kept, and are here again when you next practise.")}</small>
          </div>
        </div>
        {context && workingTopic.needs.every(context.has) && (
          <Fold class="fold practice-working" summary={inWords("Show the working, which has the answers in it")}>
            <LateTopic topic={workingTopic} context={context} />
          </Fold>
        )}
      </article>
      {resolved && <PickedRuns resolved={resolved} onChange={change} />}
    </HostContext.Provider>
  );
}
