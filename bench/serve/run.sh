# Recorded predictions a second, alone and beside an estimation, and patient reads. The clients share the service's JVM.
run_java -Xmx1g dev.priory.bench.ServeBenchmark "$@"
