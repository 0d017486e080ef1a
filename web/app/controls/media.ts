import { useLayoutEffect, useState } from "preact/hooks";

// Not prose: a media query, the same as in narrow.css.
export const PHONE = "(max-width: 44rem)";

/** Whether the window answers to a media query, as it changes. */
export function useMedia(query: string): boolean {
  const [matches, setMatches] = useState(() => matchMedia(query).matches);
  useLayoutEffect(() => {
    const list = matchMedia(query);
    const follow = () => setMatches(list.matches);
    list.addEventListener("change", follow);
    return () => list.removeEventListener("change", follow);
  }, [query]);
  return matches;
}
