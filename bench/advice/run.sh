# How much better springs are predicted from a second measurement at the advised time than at a random one.
run_java dev.priory.bench.AdviceBenchmark "$@"
