# Times nlme on a two-compartment model with twelve-hourly infusions of 1.5 h: Rscript nlme.R <table of id, dose, time, level>.
# The fit has four log-normal parameters without correlations, and an additive and a proportional error.
library(nlme)
levels <- read.csv(commandArgs(trailingOnly = TRUE)[1])

level_of <- function(lcl, lv, lq, lvp, dose, time) {
  k10 <- exp(lcl - lv)
  k21 <- exp(lq - lvp)
  total <- k10 + exp(lq - lv) + k21
  root <- sqrt(total^2 - 4 * k10 * k21)
  earlier <- time %/% 12
  since <- time %% 12
  # Every level is taken after its infusion has ended, so the doses are a geometric series.
  phase <- function(rate) {
    (rate - k21) / rate * expm1(1.5 * rate) * exp(-rate * since) * expm1(-12 * rate * (earlier + 1)) / expm1(-12 * rate)
  }
  dose / 1.5 / exp(lv) * (phase((total + root) / 2) - phase((total - root) / 2)) / root
}

# The fastest of three calls, from the medians of the model's own prior.
fit <- NULL
seconds <- replicate(3, system.time(
  fit <<- nlme(level ~ level_of(lcl, lv, lq, lvp, dose, time), levels,
    fixed = lcl + lv + lq + lvp ~ 1, random = pdDiag(lcl + lv + lq + lvp ~ 1), groups = ~id,
    start = log(c(3, 50, 5, 50)), weights = varConstProp(), control = nlmeControl(sigma = 1, apVar = FALSE, returnObject = TRUE)
  )
)[["elapsed"]])
cat(sprintf("%.2f s, %d iterations, -2 log L %.1f, typical values %s\n", min(seconds), fit$numIter, -2 * fit$logLik,
  paste(signif(exp(fixef(fit)), 3), collapse = " ")))
