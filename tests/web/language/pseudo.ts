// A pseudo-language: every template with accents, and about 40% longer. What is left in plain letters has bypassed the
// catalogue.
import { templates } from "./literals.ts";

/** A private variety of Spanish, so that its lists are not joined by "and", and its decimal mark is a comma. */
export const PSEUDO = "es-XA";

const [PLAIN, ACCENTED] = ["aeiouyAEIOUYcdnCDNsS", "áéíóúýÁÉÍÓÚÝçðñÇÐÑšŠ"];

const accented = (words: string) =>
  words
    .replace(/[aeiouy]/g, "$&$&")
    .replace(/[a-z]{6,}/g, "$&e")
    .replace(/[A-Za-z]/g, (letter) => ACCENTED[PLAIN.indexOf(letter)] ?? letter)
    .replace(/(?<!\p{L})[A-Za-z]{2,}(?!\p{L})/gu, "$&í");

/** Braces alternate: one opens an argument, the next a branch of its text. */
export function pseudo(english: string): string {
  let isText = true;
  return english.replace(/[{}]|<\/?\w+>|[^{}<]+/g, (piece) => {
    if (piece === "{" || piece === "}") isText = !isText;
    return isText && !piece.startsWith("<") ? accented(piece) : piece;
  });
}

export const pseudoMessages = Object.fromEntries(templates.map((english) => [english, pseudo(english)]));

const wordsIn = (text: string) => text.match(/\p{L}+/gu) ?? [];

/** The same in every language: functions, and the program's name. */
const UNIVERSAL = "log ln exp sqrt logit arcsin Runsheet";

/** Names and cells that the engine writes into the data, and finds there again. They are the same in every language. */
export const IN_DATA = "stage carry over none check";

/** Not an effect such as NPK, a run such as acd, or the letters of a mean such as abAB. */
const isWord = (letters: string, initials: string) =>
  /^[A-Za-z]{2,}$/.test(letters) &&
  ![...letters.toUpperCase()].every((letter, i, all) => initials.includes(letter) && all.indexOf(letter) === i) &&
  !(/^[a-z]*[A-Z]*$/.test(letters) && [...letters.matchAll(/[a-z]+|[A-Z]+/g)].every(([run]) => isInOrder(run)));

const isInOrder = (run: string) =>
  "abcdefghijklmnopqrstuvwxyz".includes(run.toLowerCase()) || /^a?b?c?d?e?f?g?h?j?k?l?$|^[IV]+$/i.test(run);

/** The words of this text that are in plain letters, and its numbers that have a point, but for those of the user's. */
export function bypassing(text: string, usersText: string): string[] {
  const known = new Set(wordsIn(`${UNIVERSAL} ${usersText}`));
  const initials = [...known]
    .filter((word) => word.length === 1)
    .join("")
    .toUpperCase();
  // A label that is cut short ends in part of a word.
  const words = wordsIn(text.replace(/\p{L}*…/gu, "")).filter((word) => isWord(word, initials) && !known.has(word));
  return [...words, ...(text.match(/(?<![\p{L}\d.])\d+\.\d+(?![.\d*])/gu) ?? [])];
}
