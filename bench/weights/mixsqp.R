# Times mixsqp on one matrix: Rscript mixsqp.R <file> <rows> <columns> <EM steps>.
# The file holds the rows as big-endian doubles, each row with a maximum of 1.
# Prints the seconds of the fastest call, then the weights, one number a line.
library(mixsqp)
stopifnot("R must use OpenBLAS" = grepl("openblas", extSoftVersion()[["BLAS"]]))

arguments <- commandArgs(trailingOnly = TRUE)
rows <- as.integer(arguments[2])
columns <- as.integer(arguments[3])
likelihoods <- matrix(readBin(arguments[1], "double", rows * columns, endian = "big"), rows, byrow = TRUE)

# The fastest settings that we found. The default's low-rank approximation costs more here than it saves.
control <- list(
  verbose = FALSE, normalize.rows = FALSE, tol.svd = 0, convtol.sqp = 1e-6, maxiter.activeset = 200,
  numiter.em = as.integer(arguments[4])
)

seconds <- numeric()
while (sum(seconds) < 1) {
  invisible(gc())
  start <- Sys.time()
  fit <- mixsqp(likelihoods, control = control)
  seconds <- c(seconds, as.numeric(Sys.time() - start, units = "secs"))
}
writeLines(sprintf("%.17g", c(min(seconds), fit$x)))
