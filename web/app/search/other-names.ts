// Not prose: what other packages and other countries' textbooks call things. They are looked for in every language.

type Names = Readonly<Record<string, string>>;

/** By the id of a topic of the analysis, with semicolons between. */
export const TOPIC_NAMES: Names = {
  weights: "weighted least squares; WLS; weighing design",
  conclusion: "interpretation; summary; results",
  curve:
    "dose-response; ED50; EC50; LD50; LC50; IC50; GR50; probit analysis; log-logistic; 4PL; drc; nonlinear " +
    "regression; Mitscherlich; linear plateau; quadratic plateau",
  gauge:
    "Gage R&R; Gauge R&R; GRR; MSA; measurement systems analysis; repeatability; reproducibility; ndc; repetibilidad; repetitividade",
  checks: "outliers; diagnostics; data validation; valores atípicos; dados discrepantes",
  screening: "Daniel plot; Lenth's method; PSE; unreplicated factorial",
  curvature: "center points; centre points; puntos centrales; pontos centrais",
  confirmation: "verification runs; validation runs",
  surface:
    "RSM; response surface methodology; canonical analysis; ridge analysis; stationary point; contour plot; " +
    "rsm; superficie de respuesta; superfície de resposta",
  mixture: "Scheffé model; ternary plot; Cox trace; formulation; mezclas; misturas",
  robust: "Taguchi; S/N ratio; signal-to-noise; inner and outer array; parameter design",
  "t-tests":
    "Student's t; 2-sample t; 1-sample t; paired t; Welch's t; Mann-Whitney; Wilcoxon; Cohen's d; prueba t; teste t",
  anova:
    "ANOVA; F test; one-way; two-way; GLM; general linear model; aov; Fit Model; ANDEVA; ANAVA; ADEVA; quadro de análise de variância",
  errors: "Greenhouse-Geisser; sphericity; R-side covariance; REPEATED statement",
  variances: "VarComp; REML estimates; componentes de varianza; componentes de variância",
  means:
    "LS-means; LSMEANS; least squares means; emmeans; estimated marginal means; adjusted means; BLUEs; SEm; " +
    "SED; CV; compact letter display; CLD; medias ajustadas; médias ajustadas",
  recovery: "inter-block information; combined analysis of incomplete blocks",
  comparisons:
    "CD; critical difference; LSD; Fisher's LSD; HSD; Tukey; DMRT; Duncan; SNK; Student-Newman-Keuls; " +
    "Dunnett; Scheffé; Bonferroni; Holm; Scott-Knott; Games-Howell; Hsu's MCB; post hoc; multiple " +
    "comparisons; mean separation; DMS; teste de médias; comparación de medias",
  contrasts: "orthogonal contrasts; planned comparisons; ESTIMATE; CONTRAST; contrastes ortogonais",
  "all-means": "two-way table of means; cell means; marginal means",
  groups: "descriptive statistics; summary statistics; estadística descriptiva; estatística descritiva",
  selection: "variety ranking; check varieties; genotypes",
  "random-predictions": "BLUP; BLUPs; ranef; heritability; breeding values; herdabilidade; heredabilidad",
  "block-adjustments": "intra-block analysis; adjusted totals",
  "carry-over": "carryover; residual effects; crossover; change-over",
  slices:
    "desdobramento; desdobramento da interação; SLICE; simple main effects; test slices; desdoblamiento; efectos simples",
  interactions: "interaction plot; profile plot",
  quality: "dummy treatments; factorial plus control; tratamento adicional",
  trends:
    "orthogonal polynomials; polynomial contrasts; linear and quadratic; regression; regressão polinomial; polinomios ortogonales",
  "choose-curve": "curve fitting; economic optimum; EONR; nls; ajuste de curvas",
  profiles: "spaghetti plot; growth curves; longitudinal",
  "subject-summaries": "AUC; AUDPC; AACPD; area under the curve; summary measures; change from baseline",
  covariances: "MMRM; compound symmetry; AR(1); unstructured; covariance structure; AIC",
  sites:
    "MET; multi-environment trial; multi-location; pooled analysis; combined ANOVA; G×E; GxE; análise conjunta; análisis combinado",
  stability: "AMMI; GGE biplot; Finlay-Wilkinson; Eberhart-Russell; Wricke; adaptabilidade e estabilidade",
  effects: "factorial effects; coded coefficients; Yates's algorithm",
  "effect-charts": "Pareto chart; half-normal plot; normal plot of effects",
  corners: "main effects plot; cube plot; factorial plots",
  components: "single degrees of freedom; linear × linear",
  aliases: "alias structure; confounding; defining relation; resolution",
  "block-effects": "block × treatment interaction",
  trend: "time trend; drift",
  pooling: "pooled error; pooling up",
  reduction: "backward elimination; stepwise; model selection",
  search: "all subsets; forward selection; Fit Definitive Screening; Box-Meyer",
  optimum:
    "Response Optimizer; desirability; optimization; multiple responses; Derringer; deseabilidad; desejabilidade",
  profiler: "Prediction Profiler; predict",
  equation: "regression equation; uncoded units; lack of fit; falta de ajuste",
  brief: "executive summary; Cpk; capability",
  ascent: "steepest descent; gradient; máxima pendiente; máxima inclinação",
  augment: "Augment Design; star points; axial points",
  "next-stage": "fold-over; foldover; semifold; de-aliasing",
  residuals: "Q-Q plot; normal probability plot; residuals versus fits; four in one",
  data: "box plot; dot plot; individual value plot",
  "residual-table": "two-way table of residuals",
  "residual-tests": "Tukey's one degree of freedom; nonadditivity; Grubbs; maximum normed residual",
  assumptions:
    "normality; Shapiro-Wilk; Levene; Bartlett; homogeneity of variance; homoscedasticity; pressuposições; supuestos",
  ranges: "range chart; R chart",
  halves: "split the factorial; half fractions",
  "fit-summary": "R-squared; R-sq; adjusted R²; PRESS; VIF; leverage; Cook's distance; F critical; F tabelado",
  scales: "Box-Cox; transformation; log transform; square root; transformação; transformación",
  textbook: "arcsine transformation; angular transformation",
  "missing-values": "missing plot technique; parcela perdida",
  "randomization-test": "permutation test; exact test; resampling",
  "other-tests":
    "nonparametric; non-parametric; Kruskal-Wallis; Friedman; Welch's ANOVA; rank test; não paramétrico; no paramétrica",
  structure: "Hasse diagram; strata; skeleton ANOVA",
  field: "heat map; field map; croqui",
  ground: "variogram; spatial trend",
  gains: "relative efficiency; eficiência relativa",
  "random-effects":
    "EMS; expected mean squares; variance components; fully nested ANOVA; esperança dos quadrados médios",
  concurrences: "incidence matrix; efficiency factor; lambda",
  uniformity: "plot size and shape; blank trial; ensaio em branco",
  working: "by hand; step by step; correction factor; CF; formulas; passo a passo; paso a paso",
  "seeing-why": "demonstration; simulation; visualize ANOVA",
  figure: "bar chart with letters; error bars; journal figure; gráfico de barras",
  responses: "all traits; table of mean squares; correlation matrix; resumo da análise de variância",
  model: "formula",
  reading: "import; data cleaning",
  methods: "materials and methods; statistical analysis section; material e métodos",
};

/** By the kind of a plan. */
export const PLAN_NAMES: Names = {
  randomized: "CRD; completely randomized design; DIC; DCA; inteiramente casualizado; completamente al azar",
  "randomized-blocks":
    "RCBD; RBD; RCB; randomized complete block design; DBC; DBCA; blocos casualizados; bloques al azar",
  blocks: "BIBD; BIB; alpha design; alpha lattice; resolvable; látice; bloques incompletos",
  latin: "LSD; Latin square design; DQL; DCL; quadrado latino; cuadrado latino",
  crossover: "cross-over; Williams design; change-over; switchback",
  "graeco-latin": "Greco-Latin",
  "partially-balanced": "PBIB; PBIBD",
  factorial: "2^k; 3^k; general full factorial; FRBD; esquema fatorial; arreglo factorial",
  fraction: "2^(k-p); half fraction; FrF2; screening design; minimum aberration; fatorial fracionado",
  "plackett-burman": "PB; Hadamard",
  definitive: "DSD",
  array: "Taguchi design; L4; L8; L9; L12; L16; L18; L27; OA",
  composite: "CCD; CCRD; CCF; rotatable; face-centered; RSM; DCCR; DCC",
  "box-behnken": "BBD; RSM",
  optimal: "Custom Design; D-optimal; I-optimal; A-optimal; computer-generated design",
  mixture: "simplex lattice; simplex centroid; extreme vertices",
  robust: "Taguchi design; inner and outer array; crossed array",
  "split-plot": "split-split plot; hard-to-change factors; SPD; parcela subdividida; parcelas divididas",
  "row-column": "row-column design; Latinized",
  augmented: "augmented RCBD; Federer; p-rep; blocos aumentados",
  "strip-plot": "split-block; criss-cross; faixas; franjas",
  nested: "hierarchical design; anidado; hierárquico",
  gauge: "Gage R&R; MSA; gage study worksheet",
};

/** By the id of a topic of a plan. */
export const PLAN_TOPIC_NAMES: Names = {
  power: "power analysis; sample size; number of replicates; G*Power; tamaño de muestra; tamanho da amostra",
  "field-book": "fieldbook; plot labels; caderneta de campo; libro de campo",
  "prediction-variance": "FDS plot; fraction of design space",
  correlations: "color map on correlations; alias matrix",
  map: "field layout; croqui",
};

/** By the id of one of `WAYS`. */
export const WAY_NAMES: Names = {
  covariate:
    "ANCOVA; analysis of covariance; ANCOVA model; covariable; covariável; análise de covariância; análisis de covarianza",
  slope: "continuous factor; linear regression; quantitative factor",
  squares: "Type III; Type II; Type I; type 3 SS; Seq SS; Adj SS; unbalanced data",
  mixed:
    "mixed model; LMM; lmer; PROC MIXED; REML; Kenward-Roger; Satterthwaite; random blocks; modelo misto; modelo mixto",
  counts:
    "GLM; GLMM; generalized linear model; logistic regression; Poisson regression; negative binomial; " +
    "GLIMMIX; GENMOD; ordinal regression; odds ratio; overdispersion",
  repeated: "repeated measures ANOVA; RM ANOVA; within-subjects; split plot in time; medidas repetidas",
  variances: "heteroscedasticity; heterogeneous variances; varIdent",
  spatial: "AR1 × AR1; SpATS; ASReml; nearest neighbour; row-column adjustment",
  scale: "log transformation; square root transformation; arcsine; logit; Box-Cox",
  formulas: "model formula; Error strata; BLOCKSTRUCTURE; TREATMENTSTRUCTURE; nested model",
  computed: "calculator; derived variable; formula column; harvest index",
  advisor: "Assistant; Easy DOE; choose a design",
  report: "export; docx; PDF; LaTeX; R code; R script; thesis chapter",
  exercises: "homework; assignment; answer key; grading; marking",
  tables: "F table; t table; chi-square table; studentized range; critical values; p-value calculator",
};
