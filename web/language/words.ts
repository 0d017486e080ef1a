/** The words of a text, without capitals, accents or a possessive: "Tukey's" gives "tukey", and "Análise" "analise". */
export const wordsIn = (text: string): string[] =>
  text
    .normalize("NFKD")
    .replace(/\p{M}|['’]s\b/gu, "")
    .toLowerCase()
    .match(/[\p{L}\p{N}]+/gu) ?? [];
