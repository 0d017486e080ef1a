# Writes surfaces.csv, helicopter.csv, reaction.csv and emissions.csv, in this folder: Rscript surfaces.R
# The data come with rsm: the paper helicopters and the carbon monoxide emissions of Box, Hunter and Hunter (2005), and
# the chemical reaction of Myers, Montgomery and Anderson-Cook (2009).
library(rsm)
write.csv(decode.data(heli), "helicopter.csv", row.names = FALSE, quote = FALSE)
lines <- "key,values"
put <- function(key, values) lines <<- c(lines, paste0(key, ",", paste(sprintf("%.12g", values), collapse = " ")))
options(contrasts = c("contr.sum", "contr.poly"))

fit <- rsm(ave ~ block + SO(x1, x2, x3, x4), data = heli)
put("coded", coef(fit)[-2])
put("se", sqrt(diag(vcov(fit)))[-2])
put("real", coef(rsm(ave ~ block + SO(A, R, W, L), data = decode.data(heli)))[-2])
lof <- summary(fit)$lof
put("lack of fit", c(unlist(lof["Lack of fit", c(1, 2, 4, 5)]), unlist(lof["Pure error", 1:2])))
shape <- canonical(fit, threshold = 0)
put("stationary", shape$xs)
put("eigenvalues", shape$eigen$values)
put("ridge", unlist(steepest(fit, dist = 1.5)[paste0("x", 1:4)]))
put("steepest", unlist(steepest(rsm(ave ~ block + FO(x1, x2, x3, x4), data = heli), dist = 2)[paste0("x", 1:4)]))

runs <- as.data.frame(heli)
runs$b <- ifelse(runs$block == 1, 1, -1)
plain <- lm(ave ~ b + polym(x1, x2, x3, x4, degree = 2, raw = TRUE), data = runs)
at <- data.frame(b = 0, x1 = c(1, 0), x2 = c(-1, 0), x3 = c(0.4, 0), x4 = c(-1, 0))
put("interval", predict(plain, at, interval = "confidence")[1, ])
put("spread", predict(plain, at, interval = "prediction")[1, 2:3])

second_order <- function(name, coded, real) {
  kept <- !grepl("Block", names(coef(coded)))
  put(paste(name, "coded"), coef(coded)[kept])
  put(paste(name, "se"), sqrt(diag(vcov(coded)))[kept])
  put(paste(name, "real"), coef(real)[kept])
  lof <- summary(coded)$lof
  put(paste(name, "lack of fit"), c(unlist(lof["Lack of fit", c(1, 2, 4, 5)]), unlist(lof["Pure error", 1:2])))
  shape <- canonical(coded, threshold = 0)
  put(paste(name, "stationary"), shape$xs)
  put(paste(name, "eigenvalues"), shape$eigen$values)
  put(paste(name, "ridge"), unlist(steepest(coded, dist = 1, descent = TRUE)[c("x1", "x2")]))
}
write.csv(ChemReact, "reaction.csv", row.names = FALSE, quote = FALSE)
reaction <- coded.data(ChemReact, x1 ~ (Time - 85) / 5, x2 ~ (Temp - 175) / 5)
second_order("reaction", rsm(Yield ~ Block + SO(x1, x2), reaction), rsm(Yield ~ Block + SO(Time, Temp), ChemReact))
emissions <- as.coded.data(codata, x1 ~ (Ethanol - 0.2) / 0.1, x2 ~ Ratio - 15)
write.csv(decode.data(emissions), "emissions.csv", row.names = FALSE, quote = FALSE)
second_order("emissions", rsm(y ~ SO(x1, x2), emissions), rsm(y ~ SO(Ethanol, Ratio), decode.data(emissions)))
writeLines(lines, "surfaces.csv")
