# GynCycle on real cycles, through the service. The argument is the folder of the reference data.
run_java -Xmx2g "-Dpriory.shared=${1:?name the folder of the reference data}" dev.priory.bench.CyclesBenchmark "${@:2}"
