# A million rows into a population and out again, with the service and its client in one heap of 1 GB.
run_java -Xmx1g dev.priory.bench.ImportBenchmark
