# The error of each prior over 100 cohorts of springs.
run_java -Xmx2g dev.priory.bench.SpringsBenchmark "$@"
