// The string literals of the source: those that are the keys of messages, and those that look like stray English.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { parse } from "@babel/parser";

export interface Literal {
  file: string;
  line: number;
  /** A value that is put into a template string stands as "\0". */
  text: string;
  /** `key`: the template of a message. `computed`: what stands where a template must. */
  role: "key" | "computed" | "other";
}

const root = fileURLToPath(new URL("../../..", import.meta.url));

const CPP_TOKENS =
  /\/\/.*|#include.*|R"\([\s\S]*?\)"|(?<!\w)'(?:\\.|[^'\\])+'|((?<![\w.>:])say\(\s*)?((?:"(?:\\.|[^"\\\n])*"\s*)+)|(?<![\w.>:])(?<!Message |Math |void )say\(/g;

export function literalsOfCpp(file: string, source: string): Literal[] {
  return [...source.matchAll(CPP_TOKENS)].flatMap(({ 0: whole, 1: call, 2: strings, index }): Literal[] => {
    const line = source.slice(0, index).split("\n").length;
    if (!strings) return whole === "say(" ? [{ file, line, text: whole, role: "computed" }] : [];
    const text = [...strings.matchAll(/"((?:\\.|[^"\\])*)"/g)]
      .map(([, part = ""]) => part)
      .join("")
      .replace(/\\u([\da-f]{4})/gi, (_, digits) => String.fromCharCode(Number.parseInt(digits, 16)))
      .replace(/\\(.)/g, (_, mark) => (mark === "n" || mark === "t" ? "\n" : mark));
    const isFault = /std::\w+(_error|_argument)\(\s*$/.test(source.slice(Math.max(0, index - 60), index));
    return isFault ? [] : [{ file, line, text, role: call ? "key" : "other" }];
  });
}

const SAYING = ["say", "inWords"];
const UNSEEN_ATTRIBUTES = /^(class|className|d|viewBox|rel|accept|fontFamily|transform)$/;

export function literalsOfScript(file: string, source: string): Literal[] {
  const found: Literal[] = [];
  // biome-ignore lint/suspicious/noExplicitAny: the walk goes over every kind of node
  type Node = any;
  const textOf = (node: Node): string | undefined => {
    if (node.type === "StringLiteral") return node.value;
    if (node.type === "JSXText") return node.value.trim() && `${node.value.trim()} `;
    return node.type === "TemplateLiteral" ? node.quasis.map((part: Node) => part.value.cooked).join("\0") : undefined;
  };
  const visit = (node: Node, parent?: Node) => {
    if (Array.isArray(node)) return node.forEach((each) => void visit(each, parent));
    if (typeof node?.type !== "string" || /^(Import|TSLiteralType)/.test(node.type)) return;
    if (node.type === "NewExpression" && /^(Error|DOMException)$/.test(node.callee.name)) return;
    if (UNSEEN_ATTRIBUTES.test((node.type === "JSXAttribute" ? node.name : node.key)?.name ?? "")) return;
    // The examples' sources are citations.
    if (file.startsWith(join("web", "examples")) && node.key?.name === "source") return;
    const text = textOf(node);
    const isKey = SAYING.includes(parent?.callee?.name) && parent.arguments[0] === node && node.name !== "english";
    const place = { file, line: node.loc.start.line };
    // The names of keys, such as Enter, are compared and never shown.
    const isCompared = /^[=!]==$/.test(parent?.operator) || parent?.type === "SwitchCase" || parent?.key === node;
    if (isKey && (text === undefined || text.includes("\0"))) found.push({ ...place, text: "", role: "computed" });
    else if (isKey) found.push({ ...place, text: text?.replace(/\n */g, " ") ?? "", role: "key" });
    else if (text && !(isCompared && !text.includes(" "))) found.push({ ...place, text, role: "other" });
    for (const [key, child] of Object.entries(node)) if (key !== "loc" && typeof child === "object") visit(child, node);
  };
  const plugins = file.endsWith("x") ? (["typescript", "jsx"] as const) : (["typescript"] as const);
  visit(parse(source, { sourceType: "module", plugins: [...plugins], attachComment: false }).program);
  return found;
}

/** Two words, a word beside a space, or one capitalised word. */
export const looksLikeEnglish = (text: string) =>
  /(?<![\w\\<#.-])[A-Za-z]?[a-z]{2,}[,.:;?]? (?!=)| [a-z]{2,}(?![\w(=:-])|^[A-Z][a-z]+[.:…]?$/.test(text);

/** "// Not prose: a reason" covers the lines down to the next blank one, or from a file's first line the whole file. */
export function isExcused(source: string, line: number): boolean {
  const lines = source.split("\n").slice(0, line);
  const paragraph = lines.slice(lines.lastIndexOf("") + 1);
  return [lines[0] ?? "", ...paragraph].some((each) => /Not prose: \S/.test(each));
}

export const sources = ["cpp", "web"].flatMap((folder) =>
  readdirSync(join(root, folder), { recursive: true, encoding: "utf8" })
    .filter((file) => /\.([ch]pp|tsx?)$/.test(file) && !file.includes("generated"))
    .map((file) => ({ file: join(folder, file), source: readFileSync(join(root, folder, file), "utf8") })),
);

export const literalsOf = (file: string, source: string) =>
  (file.endsWith("pp") ? literalsOfCpp : literalsOfScript)(file, source);

export const strayEnglishIn = (file: string, source: string) =>
  literalsOf(file, source).filter(
    ({ text, role, line }) =>
      (role === "computed" || (role === "other" && looksLikeEnglish(text))) && !isExcused(source, line),
  );

/** Every template of the source, once. */
export const templates = [
  ...new Set(
    sources
      .flatMap(({ file, source }) => literalsOf(file, source))
      .flatMap(({ role, text }) => (role === "key" ? text : [])),
  ),
];
