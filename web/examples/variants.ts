// Parts and copies of the gallery's data sets, which the texts analyse too. The gallery leaves them out.
import type { DataSet } from "./example.ts";

export const variants: readonly DataSet[] = [
  {
    id: "yates-sugar-beet-3x3x3-single-replicate",
    source: "Yates, The Design and Analysis of Factorial Experiments, section 12",
    model: {
      response: "sugar",
      treatments: "(d_lin+s_lin+n_lin)^2+d_quad+s_quad+n_quad",
      blocks: "block",
      numeric: ["d_lin", "s_lin", "n_lin", "d_quad", "s_quad", "n_quad"],
    },
  },
  {
    id: "yates-sugar-beet-interlaced-squares",
    source: "Yates, The Design and Analysis of Factorial Experiments, sections 8a-b",
    model: { response: "yield", treatments: "N*P*K", blocks: "square/(row+column)", numeric: [] },
  },
  {
    id: "montgomery-vascular-graft-blocks-ignored",
    source: "Montgomery, Design and Analysis of Experiments, chapter 4",
    model: { response: "yield", treatments: "pressure", blocks: "", numeric: [] },
  },
  {
    id: "montgomery-vascular-graft-random-blocks",
    source: "Montgomery, Design and Analysis of Experiments, chapter 4",
    model: { response: "yield", treatments: "pressure", blocks: "batch", numeric: [] },
  },
  {
    id: "daniel-artificial-2x2",
    source: "Daniel, Applications of Statistics to Industrial Experimentation, sections 3.2-3.4",
    model: { response: "y", treatments: "A+B", blocks: "", numeric: [] },
  },
  {
    id: "daniel-artificial-bad-value-2x2x2",
    source: "Daniel, Applications of Statistics to Industrial Experimentation, section 5.12",
    model: { response: "y", treatments: "A+B+C", blocks: "", numeric: [] },
  },
  {
    id: "daniel-beans-2to5-blocks",
    source: "Daniel, Applications of Statistics to Industrial Experimentation, section 7.2 (data of Yates 1937)",
    model: { response: "yield", treatments: "(S+D+N+P+K)^2", blocks: "block", numeric: [] },
  },
  {
    id: "daniel-beans-even-half",
    source: "Daniel, Applications of Statistics to Industrial Experimentation, section 12.2.1",
    model: { response: "yield", treatments: "(S+D+N+P+K)^2", blocks: "block", numeric: [] },
  },
  {
    id: "daniel-beans-half-2to5-blocks",
    source:
      "Daniel, Applications of Statistics to Industrial Experimentation, sections 7.2.3-7.2.4 (data of Yates 1937)",
    model: { response: "yield", treatments: "D+K+S:K+D:K", blocks: "block", numeric: ["S", "D", "K"] },
  },
  {
    id: "daniel-beans-odd-half",
    source: "Daniel, Applications of Statistics to Industrial Experimentation, section 12.2.1",
    model: { response: "yield", treatments: "(S+D+N+P+K)^2", blocks: "block", numeric: [] },
  },
  {
    id: "daniel-drill-log-2x2x2x2",
    source: "Daniel, Applications of Statistics to Industrial Experimentation, section 6.4",
    model: { response: "log_advance", treatments: "A+B+C+D+C:D", blocks: "", numeric: [] },
  },
  {
    id: "daniel-johnson-leone-even-half",
    source: "Daniel, Applications of Statistics to Industrial Experimentation, section 12.2.4",
    model: { response: "y", treatments: "(A+B+C+D+E)^2", blocks: "", numeric: [] },
  },
  {
    id: "daniel-johnson-leone-odd-half",
    source: "Daniel, Applications of Statistics to Industrial Experimentation, section 12.2.4",
    model: { response: "y", treatments: "(A+B+C+D+E)^2", blocks: "", numeric: [] },
  },
  {
    id: "daniel-mangolds-even-half",
    source: "Daniel, Applications of Statistics to Industrial Experimentation, section 12.2.3",
    model: { response: "yield", treatments: "(S+P+K+N+D)^2", blocks: "block", numeric: [] },
  },
  {
    id: "daniel-mangolds-odd-half",
    source: "Daniel, Applications of Statistics to Industrial Experimentation, section 12.2.3",
    model: { response: "yield", treatments: "(S+P+K+N+D)^2", blocks: "block", numeric: [] },
  },
  {
    id: "daniel-penicillin-even-half",
    source: "Daniel, Applications of Statistics to Industrial Experimentation, section 12.2.2",
    model: { response: "yield", treatments: "(A+B+C+D+E)^2", blocks: "", numeric: [] },
  },
  {
    id: "daniel-penicillin-high-e-2x2x2x2",
    source: "Daniel, Applications of Statistics to Industrial Experimentation, section 7.3.4 (data of Davies 1971)",
    model: { response: "yield", treatments: "A", blocks: "week", numeric: [] },
  },
  {
    id: "daniel-penicillin-low-e-2x2x2x2",
    source: "Daniel, Applications of Statistics to Industrial Experimentation, section 7.3.4 (data of Davies 1971)",
    model: { response: "yield", treatments: "A+C", blocks: "", numeric: [] },
  },
  {
    id: "daniel-penicillin-odd-half",
    source: "Daniel, Applications of Statistics to Industrial Experimentation, section 12.2.2",
    model: { response: "yield", treatments: "(A+B+C+D+E)^2", blocks: "", numeric: [] },
  },
  {
    id: "daniel-plastic-stage-1-nested",
    source: "Daniel, Applications of Statistics to Industrial Experimentation, section 16.2 (data from Brownlee)",
    model: { response: "y", treatments: "batch", blocks: "", numeric: [] },
  },
  {
    id: "daniel-plastic-stage-2-nested",
    source: "Daniel, Applications of Statistics to Industrial Experimentation, section 16.2 (data from Brownlee)",
    model: { response: "y", treatments: "batch", blocks: "", numeric: [] },
  },
  {
    id: "daniel-plastic-stage-3-nested",
    source: "Daniel, Applications of Statistics to Industrial Experimentation, section 16.2 (data from Brownlee)",
    model: { response: "y", treatments: "batch", blocks: "", numeric: [] },
  },
];
