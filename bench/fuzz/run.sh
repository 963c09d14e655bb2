# Fuzzes one parser with Jazzer: bench/run fuzz table|cell|fhir|formula [seconds]. Findings go to target/fuzz.
case ${1:-} in
    table) target=population.table.TableFuzzer ;;
    cell) target=population.table.CellFuzzer ;;
    fhir) target=ehr.fhir.FhirFuzzer ;;
    formula) target=engine.expression.FormulaFuzzer ;;
    *) echo "Usage: bench/run fuzz table|cell|fhir|formula [seconds]" >&2 && exit 2 ;;
esac
mkdir -p "target/fuzz/$1"
run_java -Xmx1g -XX:ActiveProcessorCount=1 com.code_intelligence.jazzer.Jazzer --target_class="dev.priory.$target" \
    --instrumentation_includes='dev.priory.**' --custom_hook_includes='dev.priory.**' \
    --keep_going=10 --reproducer_path=target/fuzz \
    -artifact_prefix=target/fuzz/ -timeout=25 -max_total_time="${2:-50}" "target/fuzz/$1" "bench/fuzz/seeds/$1"
