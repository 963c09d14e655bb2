# Batches of one drug patient's simulations.
run_java dev.priory.bench.LinearBenchmark
