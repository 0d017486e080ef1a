import type { CellProblem, DesignAlternative, Guess, Remarks } from "../engine/engine.ts";
import { say, sentences } from "../language/say.ts";
import type { Text } from "../language/text.ts";

/** The user's word on guesses: the answer to each, by its key. */
export type Answers = Readonly<Record<string, string>>;

export type Doubt = "assumptions" | "repairs" | "questions";

export const noRemarks = (): Remarks => ({ assumptions: [], repairs: [], questions: [], problems: [] });

/** Records a guess, whose `chosen` is the likelier choice, and gives the answer to act on. */
export type Settle = (doubt: Doubt, guess: Omit<Guess, "answered">) => string;

export function settler(answers: Answers, remarks: Remarks): Settle {
  return (doubt, guess) => {
    const given = guess.choices.find(({ answer }) => answer === answers[guess.key]);
    const chosen = given?.answer ?? guess.chosen;
    remarks[given && doubt === "assumptions" ? "repairs" : doubt].push({ ...guess, chosen, answered: !!given });
    return chosen;
  };
}

/** A guess that offers no choice. */
export const statement = (message: Guess["message"]) => ({ key: "", message, choices: [], chosen: "" });

/** What was done about a guess, or "" when it offers no choice. */
const chosenLabel = ({ choices, chosen }: Guess) => choices.find(({ answer }) => answer === chosen)?.label ?? "";

/** What was seen and what was done. */
export function guessInWords(guess: Guess): Text {
  if (guess.choices.length === 0) return guess.message;
  const choice = chosenLabel(guess);
  return sentences(
    guess.message,
    guess.answered ? say("As told: {choice}.", { choice }) : say("Guess: {choice}.", { choice }),
  );
}

/** What another answer to a guess would do to the tests, where that is known. */
export const changeBy = (rivals: readonly DesignAlternative[], { key }: Guess, answer: string) =>
  rivals.find((each) => each.key === key && each.answer === answer)?.change;

/** For the page, where a cell goes by the row that the grid shows. */
export const problemByRow = ({ message, column, rows: [row] }: CellProblem): Text =>
  column && row !== undefined
    ? say('Row {row}, column "{column}": {problem}', { row: row + 1, column, problem: message })
    : message;

/** For the command, whose user has only the file to look in. */
export function problemByLine(problem: CellProblem): Text {
  const { message, column, line } = problem;
  return column && line
    ? say('Line {line}, column "{column}": {problem}', { line, column, problem: message })
    : problemByRow(problem);
}
