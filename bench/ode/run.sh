# GynCycle beside SUNDIALS CVODE.
need_packages gcc libsundials-dev libsuitesparse-dev
run_java -Xmx2g dev.priory.bench.OdeBenchmark
