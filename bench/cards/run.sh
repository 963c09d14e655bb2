# The time for a vancomycin card over HTTP, for patients who were never stored, from the hook's call alone.
run_java -Xmx1g dev.priory.bench.CardsBenchmark "$@"
