import type { VNode } from "preact";

/** What may stand inside an element. Preact's own type takes any object, so a message that was not put into words would
 * pass the type checker and draw nothing. */
export type Children = VNode | string | number | boolean | null | undefined | readonly Children[];

declare module "preact" {
  interface HTMLAttributes<RefType extends EventTarget> {
    children?: Children;
  }
}
