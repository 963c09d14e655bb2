# The time of each page for 10,000 patients of a model with 115 parameters.
run_java -Xmx3g dev.priory.bench.DashboardBenchmark
