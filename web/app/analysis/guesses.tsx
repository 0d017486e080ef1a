// What was repaired or guessed in the data, and the questions that only the user can answer.

import { useEffect, useId, useState } from "preact/hooks";
import type { DesignAlternative, Guess, Role } from "../../engine/engine.ts";
import { changeBy } from "../../files/guess.ts";
import { inWords, plainText } from "../../language/plain.ts";
import { say } from "../../language/say.ts";
import { isSameText } from "../../language/text.ts";
import type { Change } from "../../project/changes.ts";
import type { Resolved } from "../../project/resolve.ts";
import { partsOfKey } from "../../project/setting-kinds.ts";
import { Select } from "../controls/fields.tsx";
import { Fold } from "../controls/fold.tsx";
import { PHONE, useMedia } from "../controls/media.ts";
import { useWorkspace } from "../shell/workspace.ts";
import { CellProblems } from "./cell-problems.tsx";

interface Answerable extends Guess {
  answer(choice: string): void;
}

const MOST_COLUMNS = 3;

interface QuestionProps {
  guess: Answerable;
  rivals: readonly DesignAlternative[];
  /** It matters most. Any other takes one line until it is opened, as all do on a phone. */
  isFirst: boolean;
}

function Question({ guess, rivals, isFirst }: QuestionProps) {
  const name = useId();
  const isOpen = !useMedia(PHONE) && isFirst;
  // A click shows at once, though the guess changes only when the analysis has been done again.
  const [click, setClick] = useState<{ on: Guess["choices"]; answer: string }>();
  const shown = click?.on === guess.choices ? click.answer : guess.chosen;
  const choose = (answer: string) => {
    setClick({ on: guess.choices, answer });
    guess.answer(answer);
  };
  useEffect(() => setClick(undefined), [guess.chosen]);
  const areMany = guess.choices.length > MOST_COLUMNS;
  const isListed = areMany || guess.choices.some(({ answer }) => changeBy(rivals, guess, answer));
  const whole = (
    <fieldset
      class={areMany && isOpen ? "question brief" : isListed ? "question listed" : "question"}
      data-key={guess.key}
    >
      <legend>{plainText(guess.message)}</legend>
      <div class="choices">
        {guess.choices.map(({ answer, label }) => {
          const change = changeBy(rivals, guess, answer);
          return (
            <label key={answer} class="tick">
              <input type="radio" name={name} checked={answer === shown} onChange={() => choose(answer)} />
              <span>
                {plainText(label)}
                {answer === guess.chosen && !guess.answered && <small> {inWords("(assumed)")}</small>}
                {change && <small class="change">{plainText(change)}</small>}
              </span>
            </label>
          );
        })}
      </div>
    </fieldset>
  );
  if (isOpen) return whole;
  const summary = (
    <>
      <strong>{plainText(guess.message)}</strong>{" "}
      <small>
        {plainText(guess.choices.find(({ answer }) => answer === shown)?.label ?? "")}{" "}
        {!guess.answered && inWords("(assumed)")}
      </small>
    </>
  );
  return (
    <Fold class="folded-question" summary={summary}>
      {whole}
    </Fold>
  );
}

const GuessList = ({ guesses }: { guesses: readonly Answerable[] }) => (
  <ul class="guesses">
    {guesses.map((guess) => (
      <li key={guess.key || plainText(guess.message)}>
        <span>{plainText(guess.message)}</span>
        {guess.choices.length > 1 && (
          <Select
            aria-label={plainText(guess.message)}
            value={guess.chosen}
            choices={guess.choices.map(({ answer, label }) => ({ value: answer, label }))}
            onChoose={guess.answer}
          />
        )}
      </li>
    ))}
  </ul>
);

/** With `dataOnly`, nothing about the design. */
export function Guesses(props: { resolved: Resolved; onChange(change: Change): void; dataOnly?: boolean }) {
  const { resolved, onChange, dataOnly } = props;
  const { project, revise, follow, tell } = useWorkspace();
  const readAgain = async (key: string, answer: string) => {
    const isDone = await revise({ type: "reread", key, answer });
    if (!isDone || (await follow()).source?.shelved === project.source?.shelved) return;
    const text = say(`Any edits, notes or runs set aside that are not here are kept with the other reading,
      and return with it.`);
    tell({ level: "note", text });
  };
  const gathered = (kind: "questions" | "repairs" | "assumptions"): Answerable[] => {
    const read = project.read?.remarks[kind] ?? [];
    const isNew = ({ key, message }: Guess) =>
      !read.some((old) => (key ? old.key === key : isSameText(old.message, message)));
    const again = (guess: Guess): Answerable => ({
      ...guess,
      choices: project.source ? guess.choices : guess.choices.filter(({ answer }) => answer === guess.chosen),
      answer: (answer) => readAgain(guess.key, answer),
    });
    return [...read.map(again), ...resolved.remarks[kind].filter(isNew).map(answeredInPlace)];
  };
  const answeredInPlace = (guess: Guess): Answerable => {
    const [kind, column = ""] = partsOfKey(guess.key);
    const isOfFormulas = (role: string) => kind === "role" && role !== "covariate";
    return {
      ...guess,
      answer: (choice) =>
        isOfFormulas(choice)
          ? revise({ type: "role", column, role: choice as Role })
          : onChange({ type: "answer", answers: { [guess.key]: choice } }),
    };
  };

  const design = dataOnly ? { questions: [], assumptions: [] } : resolved.recognition;
  const repairs = gathered("repairs");
  const assumptions = gathered("assumptions").filter(({ choices }) => choices.length > 1);
  const questions = [...gathered("questions"), ...design.questions.map(answeredInPlace)];
  const asked = questions.find(({ choices }) => choices.length > 0);
  return (
    <div class="doubts">
      <CellProblems resolved={resolved} onChange={onChange} />
      {questions.map((guess) =>
        guess.choices.length ? (
          <Question
            key={guess.key}
            guess={guess}
            rivals={resolved.recognition.alternatives}
            isFirst={guess === asked}
          />
        ) : (
          <p key={plainText(guess.message)} class="note warning">
            {plainText(guess.message)}
          </p>
        ),
      )}
      {repairs.length + assumptions.length > 0 && (
        <Fold
          class="fold how-read"
          summary={
            repairs.length
              ? inWords("How the data were read: {count, plural, one {# repair} other {# repairs}}", {
                  count: repairs.length,
                })
              : inWords("How the data were read")
          }
        >
          <GuessList guesses={[...repairs, ...assumptions]} />
        </Fold>
      )}
      {design.assumptions.length > 0 && (
        <Fold class="fold other-models" summary={inWords("Other ways to see the design")}>
          <GuessList guesses={design.assumptions.map(answeredInPlace)} />
        </Fold>
      )}
    </div>
  );
}
