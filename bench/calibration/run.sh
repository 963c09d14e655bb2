# The calibration of served priors on an identifiable drug model.
run_java -Xmx2g dev.priory.bench.CalibrationBenchmark "$@"
