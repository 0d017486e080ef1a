// How the page looks on this computer. It is kept by the browser, and is no part of a project.
import { useLayoutEffect, useState } from "preact/hooks";

function stored(key: string): string {
  try {
    return localStorage.getItem(key) ?? "";
  } catch {
    return "";
  }
}

/** The style sheets read it as an attribute of the root: data-theme or data-projector. Empty is the default. */
export function useViewSetting(name: "theme" | "projector") {
  const key = `runsheet-${name}`;
  const [value, setValue] = useState(() => stored(key));
  useLayoutEffect(() => {
    const { dataset } = document.documentElement;
    if (value) dataset[name] = value;
    else delete dataset[name];
  }, [value]);
  const set = (next: string) => {
    setValue(next);
    try {
      localStorage.setItem(key, next);
    } catch {
      // Where storage is barred, the setting lasts until the page is closed.
    }
  };
  return [value, set] as const;
}
