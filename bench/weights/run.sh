# The NPMLE solver beside mixsqp.
need_packages r-cran-mixsqp libopenblas0-pthread

# Left to itself, OpenBLAS picks the fastest kernels for this processor.
unset OPENBLAS_CORETYPE OPENBLAS_L2_SIZE

run_java -Xmx2g dev.priory.bench.WeightsBenchmark bench/weights/mixsqp.R
