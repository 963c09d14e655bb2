# Twenty kills of real processes during imports and estimations. An argument gives another number.
run_java dev.priory.bench.KillsBenchmark "$@"
