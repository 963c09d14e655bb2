# The NPMLE on Pmetrics' example. The argument is the folder of the reference data.
run_java -Xmx2g "-Dpriory.shared=${1:?name the folder of the reference data}" dev.priory.bench.RifapentineBenchmark
