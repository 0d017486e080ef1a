// Reads back the SVG that picture.ts writes. Its text is always escaped, so the tags can be found by their brackets.

export interface SvgNode {
  tag: string;
  attributes: Record<string, string>;
  children: (SvgNode | string)[];
}

const unescaped = (text: string) => text.replace(/&#(\d+);/g, (_, code) => String.fromCharCode(Number(code)));

function attributesIn(tag: string): SvgNode["attributes"] {
  const pairs = [...tag.matchAll(/([\w:-]+)="([^"]*)"/g)].map(([, key = "", value = ""]) => [key, unescaped(value)]);
  const style = pairs.find(([key]) => key === "style")?.[1] ?? "";
  const styled = [...style.matchAll(/([\w-]+)\s*:\s*([^;]+)/g)].map(([, key, value]) => [key, value]);
  return Object.fromEntries([...pairs, ...styled].map(([key = "", value = ""]) => [key.toLowerCase(), value]));
}

/** Tags and attributes' names come in lower case. */
export function svgTree(svg: string): SvgNode {
  const top: SvgNode = { tag: "", attributes: {}, children: [] };
  const open = [top];
  for (const [token, tag] of svg.matchAll(/<(\/?[\w:]+)[^>]*>|[^<]+/g)) {
    if (tag === undefined) open.at(-1)?.children.push(unescaped(token));
    else if (tag.startsWith("/")) open.pop();
    else {
      const node = { tag: tag.toLowerCase(), attributes: attributesIn(token), children: [] };
      open.at(-1)?.children.push(node);
      if (!token.endsWith("/>")) open.push(node);
    }
  }
  return elementsIn(top)[0] ?? top;
}

export const elementsIn = ({ children }: SvgNode) => children.filter((child) => typeof child !== "string");

export const descendants = (node: SvgNode): SvgNode[] => [node, ...elementsIn(node).flatMap(descendants)];

export const textIn = (node: SvgNode | string): string =>
  typeof node === "string" ? node : node.tag === "title" ? "" : node.children.map(textIn).join("");

export const numbersIn = (text = "") => (text.match(/[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?/gi) ?? []).map(Number);
