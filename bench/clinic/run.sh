# A two-compartment drug, over HTTP, beside the first release and beside nlme.
need_packages r-cran-nlme
run_java dev.priory.bench.ClinicBenchmark "$(release_jar 4f0e2e0)" "$@"
