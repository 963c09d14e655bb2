# The default request against NORMAL without covariates. The arguments are the folder of the reference data, a seed, and cohorts.
run_java -Xmx2g "-Dpriory.shared=${1:?name the folder of the reference data}" dev.priory.bench.ForecastsBenchmark "${@:2}"
