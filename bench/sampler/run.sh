# Our sampler beside plain adaptive mixture Metropolis.
run_java -Xmx2g dev.priory.engine.mcmc.SamplerBenchmark
