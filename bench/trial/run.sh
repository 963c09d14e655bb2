# A simulated trial of vancomycin dosing after one level. The arguments are the number of patients and a seed.
run_java -Xmx2g dev.priory.bench.TrialBenchmark "$@"
