// Guesses in the command: each is a line on standard error that names the flag to override it.

import { type DesignAlternative, type Guess, type Recognition, Refusal } from "../engine/engine.ts";
import { type Answers, changeBy, guessInWords } from "../files/guess.ts";
import { commaList, say, sentences } from "../language/say.ts";
import type { Text } from "../language/text.ts";
import { type ListOption, type Settings, settingOf } from "../project/options.ts";
import type { Project } from "../project/project.ts";
import { ROLE_NAMES, roleKey } from "../project/roles.ts";
import { isAsRead } from "../project/source.ts";

export const ANSWER: ListOption = {
  kind: "list",
  key: "answer",
  label: say("Answer"),
  help: say(
    "Overrides a guess, as in --answer layout=replicates, sheet=Trial2 or role:Batch=block. Give it once for each.",
  ),
  default: [],
  repeated: true,
};

export function answersOf(flags: Settings): Answers {
  return Object.fromEntries(
    settingOf(flags, ANSWER).map((typed) => {
      const at = typed.startsWith("sheet=") ? typed.indexOf("=") : typed.lastIndexOf("=");
      if (at < 1)
        throw new Refusal(
          say('--answer cannot be "{typed}". Give a key and a choice, as in layout=replicates.', { typed }),
        );
      return [typed.slice(0, at), typed.slice(at + 1)];
    }),
  );
}

function flag(key: string, answer: string): string {
  const pair = `${key}=${answer}`;
  return `--answer ${/^[\w:=.-]+$/.test(pair) ? pair : `"${pair}"`}`;
}

/** Past this many other choices, only the first few are spelled out. */
const [MOST_CHOICES, FIRST_CHOICES] = [20, 4];

export function guessAsLine(guess: Guess, rivals: readonly DesignAlternative[] = []): Text {
  const all = guess.answered ? [] : guess.choices.filter(({ answer }) => answer !== guess.chosen);
  const others = all.length > MOST_CHOICES ? all.slice(0, FIRST_CHOICES) : all;
  // A choice may have commas in it.
  const flags = others.map(({ answer, label: choice }, i) => {
    const [typed, change] = [flag(guess.key, answer), changeBy(rivals, guess, answer)];
    return [
      i ? "; " : "",
      change
        ? say("{flag} ({choice}. {change})", { flag: typed, choice, change })
        : say("{flag} ({choice})", { flag: typed, choice }),
    ];
  });
  return sentences(
    guessInWords(guess),
    flags.length ? say("Otherwise: {flags}.", { flags }) : "",
    others === all ? "" : say("{flag} lists all the choices.", { flag: flag(guess.key, "?") }),
  );
}

const ROLES = Object.keys(ROLE_NAMES);

const roleGuess = (column: string, answer: string | undefined) => ({
  key: roleKey(column),
  choices: ROLES.map((role) => ({ answer: role })),
  answered: ROLES.includes(answer ?? ""),
});

/** Refuses an answer that no guess took, so that a misspelt one is not passed over. */
export function requireAnswered({ read, sheet }: Project, flags: Settings, recognition?: Recognition): void {
  if (!read || !isAsRead(sheet)) return;
  const [answers, reading] = [answersOf(flags), read.remarks];
  const guesses = [
    ...(recognition?.roles ?? []).map(({ name }) => roleGuess(name, answers[roleKey(name)])),
    ...[reading, recognition].flatMap((each) => [...(each?.questions ?? []), ...(each?.assumptions ?? [])]),
    ...reading.repairs,
  ];
  for (const [key, answer] of Object.entries(answers)) {
    const guess = guesses.find((known) => known.key === key);
    if (guess?.answered) continue;
    const keys = [...new Set(guesses.flatMap((known) => known.key || []))];
    throw new Refusal(
      guess
        ? say('--answer {key} cannot be "{answer}". Choose from {names}.', {
            key,
            answer,
            names: commaList(guess.choices.map((choice) => choice.answer)),
          })
        : say('--answer: nothing called "{key}" was guessed for these data. Choose from {names}.', {
            key,
            names: commaList(keys),
          }),
    );
  }
}
