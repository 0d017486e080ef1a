import type { Guess, Remarks } from "../engine/engine.ts";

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

/** What was done about a guess, or "" when it offers no choice. */
const chosenLabel = ({ choices, chosen }: Guess) => choices.find(({ answer }) => answer === chosen)?.label ?? "";

/** What was seen and what was done. */
export const guessInWords = (guess: Guess) =>
  guess.choices.length
    ? `${guess.message} ${guess.answered ? "As told" : "Guess"}: ${chosenLabel(guess)}.`
    : guess.message;
