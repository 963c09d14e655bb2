# One real woman for the paper's 10 million steps. The argument is the folder of the reference data.
run_java -Xmx2g "-Dpriory.shared=${1:?name the folder of the reference data}" dev.priory.engine.mcmc.LongChainBenchmark "${@:2}"
