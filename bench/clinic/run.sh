# A two-compartment drug, over HTTP, beside the first release, nlme and, where micromamba is at hand, nlmixr2.
need_packages r-cran-nlme
peer=$PWD/target/nlmixr2
if [[ ! -d $peer ]] && command -v micromamba >/dev/null; then
    micromamba create -y -q -p "$peer" -c conda-forge r-nlmixr2est=5.0.2 make >&2
fi
run_java "-Dnlmixr2=$peer" dev.priory.bench.ClinicBenchmark "$(release_jar 4f0e2e0)" "$@"
