# Times nlme on a two-compartment model with twelve-hourly infusions of 1.5 h: Rscript nlme.R <table of id, dose, time, level>.
# The error has an additive and a proportional part. With three or four parameters that vary, nlme stops at a singular matrix,
# so it gets the easier fit in which only the clearance and the central volume do.
library(nlme)
options(warn = -1)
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

# The fastest of ten calls, from the true typical values.
fit <- NULL
seconds <- replicate(10, system.time(
  fit <<- nlme(level ~ level_of(lcl, lv, lq, lvp, dose, time), levels,
    fixed = lcl + lv + lq + lvp ~ 1, random = pdDiag(lcl + lv ~ 1), groups = ~id,
    start = log(c(4, 45, 6, 40)), weights = varConstProp(), control = nlmeControl(sigma = 1, apVar = FALSE, returnObject = TRUE)
  )
)[["elapsed"]])
cat(sprintf("%.2f s, %d iterations, -2 log L %.1f, typical values %s\n", min(seconds), fit$numIter, -2 * fit$logLik,
  paste(signif(exp(fixef(fit)), 3), collapse = " ")))
