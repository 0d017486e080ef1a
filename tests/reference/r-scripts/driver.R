# Runs each script in this folder, and writes every figure that it leaves as: file, key, value.
options(warn = -1)
for (file in Sys.glob("case*.R")) tryCatch({
  own <- new.env()
  capture.output(suppressMessages(sys.source(file, own)))
  found <- function(name) get0(name, own, inherits = FALSE)
  say <- function(values, ...) if (length(values)) {
    lines <- paste(file, ..., sprintf("%.17g", as.numeric(values)), sep = "\t")
    writeLines(enc2utf8(lines), useBytes = TRUE)
  }
  say_columns <- function(table, ...) for (column in colnames(table)) say(table[, column], ..., column)

  tests <- found("tests")
  tables <- if (inherits(tests, "summary.aovlist")) lapply(tests, `[[`, 1) else
    if (inherits(tests, "summary.aov")) tests else list(tests)
  usual <- c(Df = "df", `Sum Sq` = "ss", `F value` = "F", `Pr(>F)` = "p",
    df = "df", ss = "ss", F = "F", p = "p", error_df = "error_df",
    deviance = "ss", Deviance = "ss", `LR Chisq` = "ss", `F values` = "F", `Pr(>Chisq)` = "p", `Pr(>Chi)` = "p")
  for (table in tables) {
    terms <- if (is.null(table[["term"]])) trimws(rownames(table)) else table$term
    terms <- vapply(strsplit(terms, ":"), function(parts) paste(sort(parts, method = "radix"), collapse = ":"), "")
    for (column in intersect(names(table), names(usual))) say(table[[column]], "test", terms, usual[column])
  }
  for (name in c("dispersion", "theta")) say(found(name), "distribution", name)
  if (inherits(found("fit"), "reml")) own$components <- own$fit$p[own$fit$kind %in% c("variance", "own")]
  if (inherits(found("fit"), c("merMod", "reml"))) {
    variances <- sort(if (is.null(found("components"))) as.data.frame(lme4::VarCorr(own$fit))$vcov else own$components)
    say(variances / sum(variances), "variance", seq_along(variances), "share")
    say(sum(variances), "variance", "all", "total")
  }
  means <- c(found("means"), own$as_fixed$means)
  for (term in names(means)) {
    table <- as.data.frame(means[[term]])
    factors <- strsplit(term, ":")[[1]]
    names(table) <- sub("lower.CL|asymp.LCL", "lower", sub("upper.CL|asymp.UCL", "upper", names(table)))
    names(table)[names(table) == "mean" & !names(table) %in% factors] <- "emmean"
    levels <- do.call(paste, c(unname(table[factors]), sep = ":"))
    say_columns(table[setdiff(names(table), factors)], "mean", term, levels)
  }
  comparisons <- c(found("comparisons"), own$as_fixed$comparisons)
  for (key in names(comparisons)) {
    pairs <- comparisons[[key]]
    within <- if (grepl("|", key, fixed = TRUE)) pairs$within else "all"
    figures <- pairs[c("difference", "SE", "df", "p")]
    say_columns(figures, "pair", key, within, pairs$first, pairs$second)
    say_columns(transform(figures, difference = -difference), "pair", key, within, pairs$second, pairs$first)
  }
  for (kind in names(found("group_tests"))) with(own$group_tests[[kind]], {
    limits <- get0("conf.int", ifnotfound = c(NA, NA))
    say(c(statistic, c(parameter, NA)[1], p.value, limits), "group", kind, c("statistic", "df", "p", "lower", "upper"))
  })
  for (term in names(found("slices"))) say_columns(own$slices[[term]], "slice", term, rownames(own$slices[[term]]))
  for (at in names(found("trends"))) with(own$trends[[at]], {
    say_columns(parts, "trend", at, seq_len(nrow(parts)))
    say(lack_of_fit, "trend", at, 0, names(lack_of_fit))
    say(coefficients, "trend", at, seq_along(coefficients), "coefficient")
    say(c(length(coefficients) - 1, r2, turning_point), "trend", at, c("degree", "r2", "turning_point"))
  })
}, error = function(fault) cat(file, "\tfault\t", gsub("\\s+", " ", conditionMessage(fault)), " in ",
  deparse(conditionCall(fault))[1], "\n", sep = ""))
