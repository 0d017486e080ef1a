// What the manual shows: its list of pages, or one of them.
import { inWords } from "../../language/plain.ts";
import { linkTo, type ManualPage } from "./manual.ts";

/** A page with fewer main headings needs no list of them. */
const FEWEST_LISTED = 3;

export const Contents = ({ pages }: { pages: readonly ManualPage[] }) => (
  <>
    <h1 tabIndex={-1}>{inWords("The manual")}</h1>
    {[...new Set(pages.map(({ group }) => group))].map((group) => (
      <div key={group} class="help-group" lang="en">
        <h2>{group}</h2>
        <ul class="help-contents">
          {pages
            .filter((page) => page.group === group)
            .map(({ id, title, summary }) => (
              <li key={id}>
                <a href={linkTo({ page: id })}>{title}</a>
                <small>{summary}</small>
              </li>
            ))}
        </ul>
      </div>
    ))}
  </>
);

export function Page({ page }: { page: ManualPage }) {
  const main = page.headings.filter(({ depth }) => depth === 2);
  return (
    <>
      <h1 lang="en" tabIndex={-1}>
        {page.title}
      </h1>
      {main.length >= FEWEST_LISTED && (
        <nav class="help-headings" aria-label={inWords("On this page")}>
          {main.map(({ id, text }) => (
            <a key={id} lang="en" href={linkTo({ page: page.id, heading: id })}>
              {text}
            </a>
          ))}
        </nav>
      )}
      {/* The build made this from the manual's own files. */}
      <div class="help-text" lang="en" dangerouslySetInnerHTML={{ __html: page.html }} />
    </>
  );
}
