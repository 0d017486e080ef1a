import { guessInWords } from "../../../files/guess.ts";
import { plainText } from "../../../language/plain.ts";
import { say } from "../../../language/say.ts";
import type { AnalysisContext, AnalysisTopic } from "../../analysis.ts";

const title = say("How the data were read");

/** A guess may be both stored and made again, and format 1 stored its words alone. */
function guessesIn({ project, remarks, recognition }: AnalysisContext) {
  const made = [...remarks.repairs, ...remarks.questions, ...recognition.questions].map(guessInWords);
  return [...new Map([...project.reading, ...made].map((text) => [plainText(text), text])).values()];
}

export const readingTopic: AnalysisTopic = {
  id: "reading",
  title,
  summary: say("Every repair and guess"),
  placement: "demand",
  needs: [],
  reported: true,
  applies: (context) => guessesIn(context).length > 0,
  build: (context) => [{ id: "reading", title, blocks: [{ kind: "list", items: guessesIn(context) }] }],
};
