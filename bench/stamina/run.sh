# The example cycles from import to an active prior: in the first release, in a new service, and after so many minutes of mixed work.
run_java dev.priory.bench.StaminaBenchmark "$(release_jar 4f0e2e0)" "$@"
