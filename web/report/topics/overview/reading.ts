import { guessInWords } from "../../../files/guess.ts";
import type { AnalysisContext, AnalysisTopic } from "../../analysis.ts";

const guessesIn = ({ project, remarks, recognition }: AnalysisContext) => [
  ...new Set([
    ...project.reading,
    ...[...remarks.repairs, ...remarks.questions, ...recognition.questions].map(guessInWords),
  ]),
];

export const readingTopic: AnalysisTopic = {
  id: "reading",
  title: "How the data were read",
  summary: "Every repair and guess",
  placement: "demand",
  needs: [],
  reported: true,
  applies: (context) => guessesIn(context).length > 0,
  build: (context) => [
    { id: "reading", title: "How the data were read", blocks: [{ kind: "list", items: guessesIn(context) }] },
  ],
};
