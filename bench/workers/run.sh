# Two one-core workers against one, on a sampling job. It needs taskset. An argument gives the job's seconds on two workers.
run_java dev.priory.bench.WorkersBenchmark "$@"
