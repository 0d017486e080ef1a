// How the page looks on this computer. It is kept by the browser, and is no part of a project.

import { useLayoutEffect, useState } from "preact/hooks";
import { jot, jotted } from "../saving/typed.ts";

/** The style sheets read it as an attribute of the root: data-theme or data-projector. Empty is the default. */
export function useViewSetting(name: "theme" | "projector") {
  const [value, setValue] = useState(() => jotted(name));
  useLayoutEffect(() => {
    const { dataset } = document.documentElement;
    if (value) dataset[name] = value;
    else delete dataset[name];
  }, [value]);
  const set = (next: string) => {
    setValue(next);
    jot(name, next);
  };
  return [value, set] as const;
}
