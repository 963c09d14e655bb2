package dev.priory.population.table;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.priory.engine.patient.CovariateChange;
import dev.priory.population.records.Patient;
import dev.priory.testing.SharedData;
import java.io.IOException;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Files from Pmetrics, pharmsol and mapbayr. The expected sums come from a plain reading of each file's columns. */
class PeerFilesTest {
    private static final String MODEL = """
        timeUnit: h
        parameters: {k: {prior: {distribution: uniform, min: 0.02, max: 0.3}}}
        covariates: {wt: {default: 70}, bw: {default: 70}%s}
        states: {x: {initial: 0, rate: -k * x}}
        inputs: {dose: {state: x}}
        observables: {%s}
        """;
    private static final String ONE = "a: {value: x, error: {sd: 1}}";
    private static final String TWO =
            "a: {value: x, error: {sd: 1}, aliases: {outeq: 1, cmt: 2}}, b: {value: x, error: {sd: 1}, aliases: {outeq: 2, cmt: 3}}";

    private static TableReader.Contents read(String file, String covariates, String observables) throws IOException {
        return Reading.read(
                Reading.model(MODEL.formatted(covariates, observables)),
                Files.readAllBytes(SharedData.file(file)),
                ImportOptions.NONE);
    }

    @ParameterizedTest
    @CsvSource({
        "addl_test,1",
        "covariate_test,1",
        "ex_full,1",
        "bad,1",
        "meta,2",
        "mapbayr_data_to_fit001,1",
        "mapbayr_data_to_fit301,1",
        "mapbayr_data_to_fit401,2"
    })
    void eachPatientHasTheDosesAndValuesOfTheFile(String name, int observables) throws IOException {
        String file = "formats/" + name + ".csv";
        List<List<String>> rows = Files.readAllLines(SharedData.file(file)).stream()
                .filter(line -> !line.startsWith("POPDATA"))
                .map(line -> List.of(line.toLowerCase(Locale.ROOT)
                        .replace("amt", "dose")
                        .replace(",dv", ",out")
                        .replace("cmt", "outeq")
                        .split(",", -1)))
                .toList();
        var expected = new TreeMap<String, List<String>>();
        for (List<String> row : rows.subList(1, rows.size())) {
            ToDoubleFunction<String> cell = column -> !rows.get(0).contains(column)
                            || row.get(rows.get(0).indexOf(column)).equals(".")
                    ? 0
                    : Double.parseDouble(row.get(rows.get(0).indexOf(column)));
            List<String> events = expected.computeIfAbsent(row.get(0), id -> new ArrayList<>());
            double more = cell.applyAsDouble("addl");
            for (int i = 0; cell.applyAsDouble("dose") > 0 && i <= Math.abs(more); i++) {
                events.add((cell.applyAsDouble("time") + Math.signum(more) * i * cell.applyAsDouble("ii")) + " dose "
                        + cell.applyAsDouble("dose") + " " + cell.applyAsDouble("dur"));
            }
            if (cell.applyAsDouble("dose") == 0) {
                boolean second = observables == 2 && cell.applyAsDouble("outeq") == (name.equals("meta") ? 2 : 3);
                events.add(cell.applyAsDouble("time") + (second ? " b " : " a ") + cell.applyAsDouble("out"));
            }
        }

        SortedMap<String, Patient> patients =
                read(file, "", observables == 1 ? ONE : TWO).patients();

        assertThat(patients.keySet()).isEqualTo(expected.keySet());
        patients.forEach(
                (id, patient) -> assertThat(events(patient)).containsExactlyInAnyOrderElementsOf(expected.get(id)));
    }

    private static List<String> events(Patient patient) {
        return Stream.concat(
                        patient.measurements().stream().map(m -> m.time() + " " + m.observable() + " " + m.value()),
                        patient.doses().stream()
                                .flatMap(d -> IntStream.range(0, Objects.requireNonNullElse(d.count(), 1))
                                        .mapToObj(i -> (d.time() + (i == 0 ? 0 : i * d.interval())) + " dose "
                                                + d.amount() + " " + Objects.requireNonNullElse(d.duration(), 0.0))))
                .toList();
    }

    @Test
    void theFullFormatGivesTheSameAsTheShortOneWithItsOwnErrors() throws IOException {
        var full = read("formats/ex_full.csv", "", ONE).patients();
        var brief = read("rifapentine/ex.csv", "", ONE).patients();

        assertThat(full.keySet()).hasSize(20).isEqualTo(brief.keySet());
        full.forEach((id, patient) -> assertThat(events(patient)).isEqualTo(events(brief.get(id))));
        assertThat(full.get("1").measurements().get(0).sd())
                .isCloseTo(0.02 + 0.0506 * 10.44 - 0.0002 * 10.44 * 10.44, within(1e-12));
    }

    @Test
    void covariatesChangeAtTheirRows() throws IOException {
        Patient patient = read("formats/covariate_test.csv", "", ONE).patients().get("1");

        assertThat(patient.covariates()).isEqualTo(Map.of("wt", 70.0));
        assertThat(patient.covariateChanges())
                .containsExactly(new CovariateChange(24, "wt", 72), new CovariateChange(48, "wt", 74));
    }

    @Test
    void faultyFilesAreRefusedForTheirFault() throws IOException {
        SharedData.file("formats");

        assertThatThrownBy(() -> read("formats/bad.csv", ", gender: {}", ONE))
                .hasMessageStartingWith("row 2, column GENDER: 'M' is not a number");
        assertThatThrownBy(() -> read("formats/mapbayr_data_to_fit006.csv", "", ONE))
                .hasMessageStartingWith("row 3, column rate: RATE = -2 leaves the duration to the model");
        assertThat(Reading.codes(read("formats/meta.csv", "", ONE))).contains("NUMBERS_POOLED");
    }
}
