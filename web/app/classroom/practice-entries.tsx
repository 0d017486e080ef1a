import { useId } from "preact/hooks";
import { inWords, plainText } from "../../language/plain.ts";
import { say, sentences } from "../../language/say.ts";
import type { Blank } from "../../report/blocks/blank-table.ts";
import { blanksOf, markedEntries, type Paper, type Question } from "../../report/teaching/practice.ts";
import { TextInput } from "../controls/text-input.tsx";
import { useWork, WorkStatus } from "../controls/work.tsx";
import { useWorkspace } from "../shell/workspace.ts";

const SIGNS = { right: "✓", rough: "≈", close: "≈", mistake: "✗", wrong: "✗", unread: "?" };

const HOW =
  say(`Work out each entry, and it is checked as you leave it. Three or four digits are enough, and a P value may
  be a bound such as < 0.01.`);

/** One table to fill in, with a mark and a hint for each entry. */
export function Entries({ paper, question }: { paper: Paper; question: Question }) {
  const { overview, model } = paper.context;
  const { headings, rows, title, given } = question;
  const { project, dispatch } = useWorkspace();
  const id = useId();
  const typed = project.practice ?? {};
  const blanks = blanksOf(question);
  const work = useWork((engine) => markedEntries(engine, paper, question, typed), [question, project.practice]);
  const markOf = ({ key }: Blank) => work.value?.find((each) => each.key === key && each.typed === typed[key])?.mark;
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
        {paper.standard === "key" || overview.response === model.response
          ? plainText(title)
          : inWords("{tests} of {response}", { tests: title, response: overview.response })}
      </h2>
      <p>{plainText(sentences(HOW, given))}</p>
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
