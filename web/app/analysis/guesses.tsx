// What was repaired, guessed or found wanting in the data, and the questions that only the user can answer.
import { useEffect, useId, useState } from "preact/hooks";
import type { CellProblem, Guess } from "../../engine/engine.ts";
import type { Change } from "../../project/changes.ts";
import { takeIn } from "../../project/intake.ts";
import { originOf } from "../../project/origin.ts";
import type { Resolved } from "../../project/resolve.ts";
import { counted } from "../../report/compose.ts";
import { Select } from "../controls/fields.tsx";
import { Fold } from "../controls/fold.tsx";
import { packAside } from "../shell/pack-aside.ts";
import { messageOf, useWorkspace } from "../shell/workspace.ts";

interface Answerable extends Guess {
  answer(choice: string): void;
}

const MOST_PROBLEMS = 5;

function Question({ guess }: { guess: Answerable }) {
  const name = useId();
  // A click shows at once, though the guess changes only when the analysis has been done again.
  const [click, setClick] = useState<{ on: Guess["choices"]; answer: string }>();
  const shown = click?.on === guess.choices ? click.answer : guess.chosen;
  const choose = (answer: string) => {
    setClick({ on: guess.choices, answer });
    guess.answer(answer);
  };
  useEffect(() => setClick(undefined), [guess.chosen]);
  return (
    <fieldset class="question" data-key={guess.key}>
      <legend>{guess.message}</legend>
      {guess.choices.map(({ answer, label }) => (
        <label key={answer} class="tick">
          <input type="radio" name={name} checked={answer === shown} onChange={() => choose(answer)} />
          <span>
            {label}
            {answer === guess.chosen && !guess.answered && <small> (assumed)</small>}
          </span>
        </label>
      ))}
    </fieldset>
  );
}

const GuessList = ({ guesses }: { guesses: readonly Answerable[] }) => (
  <ul class="guesses">
    {guesses.map((guess) => (
      <li key={guess.key || guess.message}>
        <span>{guess.message}</span>
        {guess.choices.length > 1 && (
          <Select
            aria-label={guess.message}
            value={guess.chosen}
            choices={guess.choices.map(({ answer, label }) => ({ value: answer, label }))}
            onChoose={guess.answer}
          />
        )}
      </li>
    ))}
  </ul>
);

function Problem({ problem, onChange }: { problem: CellProblem; onChange(change: Change): void }) {
  const { project, pick, go, step } = useWorkspace();
  const { message, rows, suggestion } = problem;
  const column = project.sheet.columns.findIndex(({ name }) => name === problem.column);
  const write = (cell: string) =>
    onChange({ type: "several", changes: rows.map((row) => ({ type: "cells", row, column, cells: [[cell]] })) });
  const show = () => {
    if (step !== "data") go("data");
    pick(rows);
  };
  return (
    <div class="note warning problem">
      <p>{message}</p>
      {rows.length > 0 && (
        <div class="actions">
          {suggestion && column >= 0 && (
            <button type="button" onClick={() => write(suggestion)}>
              Change it to {suggestion}
            </button>
          )}
          <button type="button" onClick={show}>
            Show the row{rows.length > 1 ? "s" : ""}
          </button>
        </div>
      )}
    </div>
  );
}

/** With `dataOnly`, nothing about the design. */
export function Guesses(props: { resolved: Resolved; onChange(change: Change): void; dataOnly?: boolean }) {
  const { resolved, onChange, dataOnly } = props;
  const { engine, project, dispatch, say } = useWorkspace();
  const origin = originOf(project.sheet);
  const isEdited = origin?.sheet !== project.sheet;

  const readAgain = async (key: string, choice: string) => {
    if (!origin) return;
    try {
      // Guesses about one sheet of a workbook say nothing about another.
      const answers = { ...(key === "sheet" ? {} : origin.answers), [key]: choice };
      const fresh = (await takeIn(engine, origin.input, "", answers, packAside)).project;
      dispatch({ type: "replace", project: { ...fresh, title: project.title, notes: project.notes } });
      if (isEdited)
        say({ level: "note", text: "The data were read again, without your edits. Undo brings them back." });
    } catch (fault) {
      say({ level: "warning", text: messageOf(fault) });
    }
  };
  const gathered = (kind: "questions" | "repairs" | "assumptions"): Answerable[] => {
    const read = origin?.reading[kind] ?? [];
    const isNew = ({ key, message }: Guess) => !read.some((old) => (key ? old.key === key : old.message === message));
    return [
      ...read.map((guess) => ({ ...guess, answer: (choice: string) => void readAgain(guess.key, choice) })),
      ...resolved.remarks[kind].filter(isNew).map(answeredInPlace),
    ];
  };
  const answeredInPlace = (guess: Guess): Answerable => ({
    ...guess,
    answer: (choice) => onChange({ type: "answer", answers: { [guess.key]: choice } }),
  });

  const design = dataOnly ? { questions: [], assumptions: [] } : resolved.recognition;
  const repairs = gathered("repairs");
  const assumptions = gathered("assumptions").filter(({ choices }) => choices.length > 1);
  const ofLayout = isEdited ? (origin?.reading.problems.filter(({ column }) => !column) ?? []) : [];
  const problems = [...ofLayout, ...resolved.remarks.problems];
  const more = problems.length - MOST_PROBLEMS;
  return (
    <div class="doubts">
      {problems.slice(0, MOST_PROBLEMS).map((problem) => (
        <Problem key={problem.message} problem={problem} onChange={onChange} />
      ))}
      {more > 0 && (
        <Fold summary={`${counted(more, "more cell")} to look at`}>
          {problems.slice(MOST_PROBLEMS).map((problem) => (
            <Problem key={problem.message} problem={problem} onChange={onChange} />
          ))}
        </Fold>
      )}
      {[...gathered("questions"), ...design.questions.map(answeredInPlace)].map((guess) => (
        <Question key={guess.key} guess={guess} />
      ))}
      {repairs.length + assumptions.length > 0 && (
        <Fold
          class="fold how-read"
          summary={`How the data were read${repairs.length ? `: ${counted(repairs.length, "repair")}` : ""}`}
        >
          <GuessList guesses={[...repairs, ...assumptions]} />
        </Fold>
      )}
      {design.assumptions.length > 0 && (
        <Fold class="fold other-models" summary="Other ways to see the design">
          <GuessList guesses={design.assumptions.map(answeredInPlace)} />
        </Fold>
      )}
    </div>
  );
}
