# The time to rank a hundred regimens over HTTP, on the prior that {} serves for the example cohort.
run_java -Xmx1g dev.priory.bench.RegimensBenchmark "$@"
