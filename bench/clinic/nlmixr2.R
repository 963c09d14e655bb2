# Times nlmixr2's methods on the fit that Priory makes: Rscript nlmixr2.R <table of id, dose, time, level>.
# Four parameters vary independently, and the error has an additive and a proportional part.
suppressMessages(library(nlmixr2est))
options(warn = -1)
levels <- read.csv(commandArgs(trailingOnly = TRUE)[1])
events <- data.frame(
  ID = match(levels$id, unique(levels$id)), TIME = levels$time, DV = levels$level,
  given = levels$dose, doses = levels$time %/% 12 + 1, since = levels$time %% 12
)

# It starts from the true values. The doses are summed as a geometric series, which is far faster here than linCmt().
two_compartments <- function() {
  ini({
    lcl <- log(4)
    lv <- log(45)
    lq <- log(6)
    lvp <- log(40)
    eta_cl ~ 0.12
    eta_v ~ 0.06
    eta_q ~ 0.09
    eta_vp ~ 0.09
    additive <- 1
    proportional <- 0.12
  })
  model({
    cl <- exp(lcl + eta_cl)
    v <- exp(lv + eta_v)
    q <- exp(lq + eta_q)
    vp <- exp(lvp + eta_vp)
    k21 <- q / vp
    total <- (cl + q) / v + k21
    root <- sqrt(total^2 - 4 * cl / v * k21)
    fast <- (total + root) / 2
    slow <- (total - root) / 2
    first <- (fast - k21) / fast * (exp(1.5 * fast) - 1) * exp(-fast * since) * (1 - exp(-12 * fast * doses)) / (1 - exp(-12 * fast))
    second <- (slow - k21) / slow * (exp(1.5 * slow) - 1) * exp(-slow * since) * (1 - exp(-12 * slow * doses)) / (1 - exp(-12 * slow))
    level <- given / 1.5 / v * (first - second) / root
    level ~ add(additive) + prop(proportional)
  })
}

# No tables and no standard errors. The first call compiles the model, so the faster of two counts.
controls <- list(
  saem = saemControl(print = 0, calcTables = FALSE, covMethod = 0),
  foce = foceiControl(print = 0, calcTables = FALSE, covMethod = "", interaction = FALSE),
  focei = foceiControl(print = 0, calcTables = FALSE, covMethod = ""),
  nlme = nlmeControl(verbose = FALSE, calcTables = FALSE, apVar = FALSE)
)
for (name in names(controls)) {
  result <- tryCatch({
    fit <- NULL
    seconds <- replicate(2, system.time(capture.output(suppressMessages(
      fit <<- nlmixr2(two_compartments, events, est = sub("^foce$", "focei", name), control = controls[[name]])
    )))[["elapsed"]])
    sprintf("%.2f s, typical values %s", min(seconds), paste(signif(exp(fit$theta[1:4]), 3), collapse = " "))
  }, error = function(problem) paste("failed:", conditionMessage(problem)))
  cat(sprintf("nlmixr2, %s: %s\n", name, result))
  flush(stdout())
}
