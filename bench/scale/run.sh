# Large cohorts within a heap of 2 GB.
run_java -Xmx2g dev.priory.bench.ScaleBenchmark
