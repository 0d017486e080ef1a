// Letters as pdfLaTeX and LuaLaTeX both set them.
import { inWords } from "../../language/plain.ts";
import { printable } from "../text.ts";

// Not prose: commands of LaTeX.
const GREEK =
  "alpha beta gamma delta varepsilon zeta eta theta iota kappa lambda mu nu xi o pi rho varsigma sigma tau " +
  "upsilon varphi chi psi omega";
/** Those that look like Latin capitals have no command. */
const CAPITALS = "A B Gamma Delta E Z H Theta I K Lambda M N Xi O Pi P Sigma Sigma T Upsilon Phi X Psi Omega";
const MATH = {
  "−": "-",
  "×": "\\times",
  "±": "\\pm",
  "≤": "\\leq",
  "≥": "\\geq",
  "≈": "\\approx",
  "≠": "\\neq",
  "√": "\\surd",
  "∞": "\\infty",
  "∑": "\\sum",
  "⋯": "\\cdots",
  "′": "'",
  "<": "<",
  ">": ">",
  "|": "|",
  "⁻": "^{-}",
  "⁺": "^{+}",
  "″": "''",
  "∆": "\\Delta",
  "∼": "\\sim",
  "→": "\\rightarrow",
  "←": "\\leftarrow",
  "∓": "\\mp",
  "≡": "\\equiv",
  ϕ: "\\phi",
  ϵ: "\\epsilon",
  ϑ: "\\vartheta",
  ℓ: "\\ell",
};

/** Characters that LaTeX would act on, and those that pdfLaTeX cannot set as they are. */
const WRITTEN = new Map<string, string>([
  ...[..."#$%&_{}"].map((mark) => [mark, `\\${mark}`] as const),
  // After a line's end these would be read as its options.
  ...[..."[]*"].map((mark) => [mark, `{${mark}}`] as const),
  ["\\", "\\textbackslash{}"],
  ["~", "\\textasciitilde{}"],
  ["^", "\\textasciicircum{}"],
  ["`", "\\textasciigrave{}"],
  ["\u00a0", "~"],
  ...Object.entries(MATH).map(([mark, command]) => [mark, `$${command}$`] as const),
  ...GREEK.split(" ").map((name, i) => [String.fromCharCode(0x3b1 + i), name === "o" ? "o" : `$\\${name}$`] as const),
  ...CAPITALS.split(" ").map((name, i) => [String.fromCharCode(0x391 + i), name[1] ? `$\\${name}$` : name] as const),
  ["\u2009", "\\,"],
  ["\u202f", "\\,"],
  ['"', "\\textquotedbl{}"],
  ...[..."⁰¹²³⁴⁵⁶⁷⁸⁹"].map((mark, digit) => [mark, `$^{${digit}}$`] as const),
  ...[..."₀₁₂₃₄₅₆₇₈₉"].map((mark, digit) => [mark, `$_{${digit}}$`] as const),
]);

// Not prose: commands of LaTeX.
/** For each combining mark: its command in text, and in mathematics. */
const ACCENTS: Readonly<Record<string, readonly [string, string?]>> = {
  "\u0300": ["`", "grave"],
  "\u0301": ["'", "acute"],
  "\u0302": ["^", "hat"],
  "\u0303": ["~", "tilde"],
  "\u0304": ["=", "bar"],
  "\u0306": ["u", "breve"],
  "\u0307": [".", "dot"],
  "\u0308": ['"', "ddot"],
  "\u030c": ["v", "check"],
  "\u0323": ["d"],
  "\u0331": ["b"],
};

/** A letter with its marks. Latin letters that Unicode has as one character stay as they are. */
function written(letter: string): string {
  const [base = "", mark = "", ...more] = letter.normalize("NFD");
  const [inText, inMath] = ACCENTS[mark] ?? [];
  const plain = WRITTEN.get(base);
  if (WRITTEN.has(letter) || !inText || more.length) return WRITTEN.get(letter) ?? escapedFirst(letter);
  if (/\p{Script=Greek}/u.test(base) && plain) {
    return plain.startsWith("$") && inMath ? `$\\${inMath}{${plain.slice(1, -1)}}$` : `\\${inText}{${plain}}`;
  }
  return /[a-z]/i.test(base) && letter.length > 1 ? `\\${inText}{${base}}` : escapedFirst(letter);
}

const escapedFirst = (letter: string) => letter.replace(/^./u, (first) => WRITTEN.get(first) ?? first);

/** A word longer than this may break anywhere. */
const LONGEST_WORD = 20;

/** Text as LaTeX. Two hyphens would be set as a dash. */
export const literal = (text: string) =>
  printable(text)
    .normalize("NFC")
    .replace(/[^ ]+/g, (word) => {
      const letters = (word.match(/.\p{M}*/gsu) ?? []).map(written);
      return letters.join(letters.length > LONGEST_WORD ? "\\hspace{0pt}" : "");
    })
    .replace(/-(?=-)/g, "-{}");

/** The letters of Latin Modern's Vietnamese fonts, from slot 128 on, and from slot 26 on. */
const VIETNAMESE =
  "ÀÁÃẢẠÂẦẤẪẨẬĂẰẮẴẲẶÈÉẼẺẸÊỀẾỄỂỆÌÍĨỈàáãảạâầấẫẩậăằắẵẳặèéẽẻẹêềếễểệìíĩỉ" +
  "ỊÒÓÕỎỌÔỒỐỖỔỘƠỜỚỠỞỢÙÚŨỦỤƯỪỨỮỬỰỲÝỸịòóõỏọôồốỗổộơờớỡởợùúũủụưừứữửựỳýỹ";
const VIETNAMESE_LOW = "ỶỷỴỵ";

// Not prose: commands of LaTeX.
/** What pdfLaTeX must be told of a letter. LaTeX's own files for Vietnamese are in few installations, and its fonts in
 * nearly all, so their slots are named. */
function declaration(letter: string): string[] {
  const code = letter.codePointAt(0) ?? 0;
  const [high, low] = [VIETNAMESE.indexOf(letter), VIETNAMESE_LOW.indexOf(letter)];
  const [base, mark = "", ...more] = letter.normalize("NFD");
  const declared = (command: string) => [
    `  \\DeclareUnicodeCharacter{${code.toString(16).toUpperCase().padStart(4, "0")}}{${command}}`,
  ];
  if (code < 0x100) return [];
  if (high >= 0 || low >= 0)
    return declared(`{\\fontencoding{T5}\\selectfont\\char${high < 0 ? 26 + low : 128 + high}}`);
  const isAccented = code > 0x17f && /\p{Script=Latin}/u.test(letter) && more.length === 0;
  return isAccented && ACCENTS[mark] ? declared(`\\${ACCENTS[mark][0]}{${base}}`) : [];
}

// Not prose: commands of LaTeX.
/** The lines of a preamble that give this text its letters. A letter that the font lacks stops the run, under every
 * engine, so that none is ever lost unseen. */
export function fontsFor(text: string): string[] {
  const letters = [...new Set(text)].sort();
  const isBeyondLatin = letters.some((letter) => /[^\P{L}\p{Script=Latin}\p{Script=Common}]/u.test(letter));
  return [
    ...(isBeyondLatin ? [`% ${inWords("Some letters need LuaLaTeX or XeLaTeX, and a main font that has them.")}`] : []),
    "\\usepackage{iftex}",
    "\\ifPDFTeX",
    "  \\DeclareFontEncoding{T5}{}{}",
    "  \\DeclareFontSubstitution{T5}{lmr}{m}{n}",
    "  \\usepackage[T1]{fontenc}",
    "  \\usepackage{lmodern}",
    ...letters.flatMap(declaration),
    "\\else",
    "  \\usepackage{fontspec}",
    ...(isBeyondLatin ? ["  \\IfFontExistsTF{DejaVu Serif}{\\setmainfont{DejaVu Serif}[Scale=0.85]}{}"] : []),
    "\\fi",
    "\\tracinglostchars=3",
  ];
}
