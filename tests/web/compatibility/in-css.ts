// Finds what a style sheet uses that one of the oldest browsers lacks.
import type { Identifier } from "@mdn/browser-compat-data";
import { type CssNode, parse, walk } from "css-tree";
import { data, isTooNew, partsOf, under } from "./data.ts";

const { properties, selectors, types, "at-rules": atRules } = data.css;

/** Functions and units are listed under the types that they belong to, at any depth. */
const typesNamed = (name: string, within: Identifier = types): Identifier[] =>
  partsOf(within).flatMap(([each, type]) => (each === name ? [type] : typesNamed(name, type)));

const unitsNamed = (unit: string) =>
  partsOf(types.length).flatMap(([name, type]) =>
    name === unit || type.__compat?.description?.includes(`<code>${unit}</code>`) ? [type] : [],
  );

const areAllTooNew = (features: Identifier[]) => features.length > 0 && features.every(isTooNew);

function tooNewAt(node: CssNode, property = ""): string | false {
  switch (node.type) {
    case "Declaration":
      return isTooNew(under(properties, node.property)) && node.property;
    case "Identifier":
      return isTooNew(under(under(properties, property), node.name)) && `${property}: ${node.name}`;
    case "Function":
      return areAllTooNew(typesNamed(node.name)) && `${node.name}()`;
    case "Dimension":
      return areAllTooNew(unitsNamed(node.unit)) && node.unit;
    case "PseudoClassSelector":
    case "PseudoElementSelector":
      return isTooNew(under(selectors, node.name)) && `:${node.name}`;
    case "NestingSelector":
      return isTooNew(selectors.nesting) && "&";
    case "Atrule":
      return isTooNew(under(atRules, node.name)) && `@${node.name}`;
    case "Feature":
      return isTooNew(under(atRules.media, node.name)) && `(${node.name})`;
    default:
      return false;
  }
}

/** It passes over what stands under `@supports`, and a property that is also given with the prefix that Safari needs. */
export function tooNewInCss(css: string): string[] {
  const found = new Set<string>();
  walk(parse(css, { parseCustomProperty: true }), function (node) {
    if (node.type === "Atrule" && node.name === "supports") return this.skip;
    const name = tooNewAt(node, this.declaration?.property);
    const isTwin = (each: CssNode) => each.type === "Declaration" && each.property === `-webkit-${name}`;
    if (name && !this.block?.children.some(isTwin)) found.add(name);
    if (name && node.type === "Declaration") return this.skip;
  });
  return [...found].sort();
}
