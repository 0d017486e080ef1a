// Finds what a script uses that one of the oldest browsers lacks. Types are not known, so it goes by names: a name counts
// when no old interface has a member of that name, and the script gives it to nothing of its own.
import { parse } from "@babel/parser";
import type { Identifier } from "@mdn/browser-compat-data";
import { data, isTooNew, partsOf, under } from "./data.ts";

const interfaces = [data.api, data.javascript.builtins, data.javascript.builtins.Intl, data.webassembly.api]
  .flatMap(partsOf)
  .filter(([, feature]) => feature.__compat);
const memberName = (name: string) => name.replace(/_static$/, "").replace(/^(.*)_event$/, "on$1");
const membersOf = (owners: [string, Identifier][]) =>
  owners.flatMap(([owner, feature]) =>
    partsOf(feature).map(([name, member]) => ({ owner, name: memberName(name), isNew: isTooNew(member) })),
  );

// Iterators have an old prototype under a new name.
const members = membersOf(interfaces.filter(([name, feature]) => name === "Iterator" || !isTooNew(feature)));
const oldNames = new Set(members.filter(({ isNew }) => !isNew).map(({ name }) => name));

/** As `Set.union`, with no difference made between a class and its instances. */
export const NEW_MEMBERS = members.filter(({ isNew }) => isNew).map(({ owner, name }) => `${owner}.${name}`);
export const NEW_GLOBALS = [data.api, data.javascript.builtins]
  .flatMap(partsOf)
  .flatMap(([name, feature]) => (isTooNew(feature) ? [name] : []));

const newMembers = new Set(NEW_MEMBERS);
const newNames = new Set(members.filter(({ name }) => !oldNames.has(name)).map(({ name }) => name));
const newGlobals = new Set([
  ...NEW_GLOBALS,
  ...members.flatMap(({ owner, name }) => (owner === "Window" && newNames.has(name) ? name : [])),
]);

// biome-ignore lint/suspicious/noExplicitAny: the walk goes over every kind of node
type Node = any;

/** JSX has become a call with a tag and its attributes. */
function tooNewInElement([tag, attributes]: Node[]): string[] {
  const element = attributes?.type === "ObjectExpression" && under(data.html.elements, String(tag.value));
  if (!element) return [];
  const names = attributes.properties.map(({ key }: Node) => String(key?.name ?? key?.value).toLowerCase());
  const isNew = (name: string) => isTooNew(under(element, name) ?? under(data.html.global_attributes, name));
  return isTooNew(element) ? [`<${tag.value}>`] : names.filter(isNew).map((name: string) => `<${tag.value} ${name}>`);
}

export function tooNewInScript(script: string): string[] {
  const [found, read, own] = [new Set<string>(), new Set<string>(), new Set<string>()];
  const visit = (node: Node, parent?: Node) => {
    if (Array.isArray(node)) return node.forEach((each) => void visit(each, parent));
    if (typeof node?.type !== "string") return;
    if (node.type === "Identifier") {
      const isMember = parent.property === node && !parent.computed;
      const path = `${parent.object?.name ?? parent.object?.property?.name}.${node.name}`;
      if (isMember && newMembers.has(path)) found.add(path);
      else if (isMember ? newNames.has(node.name) : newGlobals.has(node.name)) read.add(node.name);
      if (parent.key === node || parent.id === node || parent.params?.includes(node)) own.add(node.name);
    }
    if (node.type === "CallExpression") for (const name of tooNewInElement(node.arguments)) found.add(name);
    // The bundler turns an expression that the oldest browsers cannot parse into a call, which fails only when it is run.
    if (node.callee?.name === "RegExp" && /v/.test(node.arguments[1]?.value ?? "")) found.add("RegExp.unicodeSets");
    for (const [key, child] of Object.entries(node)) if (key !== "loc" && typeof child === "object") visit(child, node);
  };
  visit(parse(script).program);
  return [...found, ...[...read].filter((name) => !own.has(name))].sort();
}
