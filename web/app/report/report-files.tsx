import { useState } from "preact/hooks";
import type { Report } from "../../export/document.ts";
import { reportAsHtml } from "../../export/html.ts";
import { reportAsLatexZip } from "../../export/latex.ts";
import { reportAsMarkdown } from "../../export/markdown.ts";
import { pictureOf } from "../../export/picture.ts";
import { pictureAsPdf } from "../../export/pictures/pdf.ts";
import { rScript } from "../../export/r-script.ts";
import { reportAsWord } from "../../export/word.ts";
import { inWords, plainText } from "../../language/plain.ts";
import { say } from "../../language/say.ts";
import type { Text } from "../../language/text.ts";
import type { OptionValue } from "../../project/options.ts";
import { responseNames } from "../../project/resolve.ts";
import type { AnalysisContext } from "../../report/analysis.ts";
import { traitNames } from "../../report/blocks/traits/traits.ts";
import { CHAPTER_TRAITS, chapterSections, chapterTraits } from "../../report/chapter.ts";
import { download, fileStem } from "../controls/download.ts";
import { OptionField } from "../controls/fields.tsx";
import { Fold } from "../controls/fold.tsx";
import { letterer, rasterOf } from "../controls/raster.ts";
import { through } from "../sections/topics.tsx";
import { useWorkspace } from "../shell/workspace.ts";

interface Format {
  label: Text;
  ending: string;
  type: string;
  write(report: Report, context: AnalysisContext): BlobPart | Promise<BlobPart>;
}

const WORD: Format = {
  label: say("Word"),
  ending: "docx",
  type: "application/vnd.openxmlformats-officedocument.wordprocessingml.document",
  write: (report) => reportAsWord(report, (chart) => rasterOf(pictureOf(chart, document))),
};

const LATEX: Format = {
  label: say("LaTeX"),
  ending: "zip",
  type: "application/zip",
  write: (report) => reportAsLatexZip(report, (chart) => pictureAsPdf(pictureOf(chart, document), letterer)),
};

const FORMATS: readonly Format[] = [
  WORD,
  {
    label: say("HTML"),
    ending: "html",
    type: "text/html",
    write: (report) => reportAsHtml(report, (chart) => pictureOf(chart, document).svg),
  },
  { label: say("Markdown"), ending: "md", type: "text/markdown", write: reportAsMarkdown },
  LATEX,
  { label: say("R script"), ending: "R", type: "application/octet-stream", write: (_, context) => rScript(context) },
];

const CHAPTERS = [
  [WORD, say("Save the chapter for Word")],
  [LATEX, say("Save the chapter for LaTeX")],
] as const;

export function ChapterFile({ context, isReady }: { context: AnalysisContext; isReady: boolean }) {
  const { engine, project, dispatch, refuse } = useWorkspace();
  const [writing, setWriting] = useState<Format>();
  const [all, chosen] = [traitNames(context), chapterTraits(context)];
  const save = async (format: Format) => {
    setWriting(format);
    try {
      const current = { ...through(engine, context), project };
      const chapter = { title: project.title, notes: project.notes, sections: await chapterSections(current) };
      const name = fileStem(inWords("{title} chapter", { title: project.title }).trim(), "chapter");
      download(`${name}.${format.ending}`, await format.write(chapter, current), format.type);
    } catch (fault) {
      refuse(fault);
    }
    setWriting(undefined);
  };
  const choices = all.map((value) => ({ value, label: value }));
  const choose = (value: OptionValue | null) => dispatch({ type: "setting", key: CHAPTER_TRAITS.key, value });
  return (
    <fieldset class="field">
      <legend>{inWords("For a thesis")}</legend>
      {CHAPTERS.map(([format, label]) => (
        <button
          key={format.ending}
          type="button"
          disabled={!isReady || writing !== undefined}
          onClick={() => save(format)}
        >
          {writing === format ? inWords("Writing the chapter…") : plainText(label)}
        </button>
      ))}
      <small>{inWords("Methods, and each response's conclusion, tables and figures, numbered.")}</small>
      {all.length > 1 && (
        <Fold summary={inWords("{chosen} of {count} responses", { chosen: chosen.length, count: all.length })}>
          <OptionField option={{ ...CHAPTER_TRAITS, choices }} value={chosen} onSet={choose} />
        </Fold>
      )}
    </fieldset>
  );
}

/** `report` is absent while it is being built. */
export function ReportFiles({ report, context }: { report?: Report; context: AnalysisContext }) {
  const { engine, project, refuse } = useWorkspace();
  const save = async ({ ending, type, write }: Format) => {
    try {
      const current = { ...through(engine, context), project };
      // The reports on two responses must not take each other's place.
      const response = responseNames(context).length > 1 ? context.model.response : "";
      const name = [fileStem(project.title, "report"), fileStem(response, "")].filter(Boolean).join("-");
      if (report) download(`${name}.${ending}`, await write(report, current), type);
    } catch (fault) {
      refuse(fault);
    }
  };
  return (
    <>
      <button type="button" class="primary" disabled={!report} onClick={() => print()}>
        {inWords("Print, or save as PDF")}
      </button>
      <fieldset class="field">
        <legend>{inWords("Save as")}</legend>
        <div class="button-group">
          {FORMATS.map((format) => (
            <button key={format.ending} type="button" disabled={!report} onClick={() => save(format)}>
              {plainText(format.label)}
            </button>
          ))}
        </div>
      </fieldset>
    </>
  );
}
