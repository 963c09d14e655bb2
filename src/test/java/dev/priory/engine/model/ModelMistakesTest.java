package dev.priory.engine.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import dev.priory.engine.patient.Course;
import dev.priory.engine.patient.Dose;
import dev.priory.engine.patient.Measurement;
import dev.priory.engine.patient.Subject;
import dev.priory.engine.report.InvalidInputException;
import dev.priory.engine.report.Problem;
import dev.priory.testing.Models;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ModelMistakesTest {
    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            ke * central | ke * centrl | states.central.rate | position 17: unknown name 'centrl'; did you mean 'central'?
            central / v | concentration / v | definitions.concentration | circular definition: concentration -> concentration
            concentration: central / v | {concentration: 2 * b, b: 1 + concentration} | definitions.b | position 5: circular definition: concentration -> b -> concentration
            min: 30, max: 120 | min: 120, max: 30 | parameters.v.prior.min | is above max
            nominal: 75 | nominal: 7 | parameters.v.nominal | outside the prior's bounds
            uniform, min: 0, max: 4 | log-uniform, min: 0, max: 4 | parameters.tlag.prior.min | above 0
            uniform, min: 0, max: 4 | lognormal, min: 0, max: 4 | parameters.tlag.prior.distribution | did you mean 'log-normal'?
            uniform, min: 0, max: 4 | log-normal, median: 1, logSd: 1, sd: 2 | parameters.tlag.prior.sd | takes median, logSd
            uniform, min: 0, max: 4 | normal, mean: 0, sd: 1, min: 40 | parameters.tlag.prior | almost no mass
            uniform, min: 0, max: 4 | mixture, group: g | parameters.tlag.prior.group | unknown mixture 'g'
            cv: 0.131516 | cv: ka | constants.cv | move it to definitions
            cv: 0.131516 | cv: 1 / 0 | constants.cv | division by 0
            cv: 0.131516 | cv: 1, wt: 2 | covariates.wt | already declared under constants
            cv: 0.131516 | cv: 1, t: 2 | constants.t | fixed meaning
            cv: 0.131516 | cv: 1, a b: 2 | constants.a b | letters, digits
            initial: 0, rate: -ka * gut | initial: concentration, rate: -ka * gut | states.gut.initial | depends on the states
            initial: 0, rate: -ka * gut | initial: 0 | states.gut.rate | is required
            -ka * gut | -ka * level | states.gut.rate | is an observable
            -ka * gut | -ka * time | states.gut.rate | written 't'
            -ka * gut | -ka * observed | states.gut.rate | only in an observable's error.sd
            state: gut | state: Gut | inputs.oral.state | did you mean 'gut'?
            lag: tlag | lag: -1 | inputs.oral.lag | cannot be negative
            cv * observed | 0 | observables.level.error.sd | above 0
            cv * observed | cv * observd | observables.level.error.sd | did you mean 'observed'?
            input: oral | input: orl | treatments.standard.doses[0].input | did you mean 'oral'?
            , interval: 24 | `` | treatments.standard.doses[0].interval | above 0
            ` >= 5` | `` | treatments.standard.success | must be a condition
            trough(level, 240, 264) | level | treatments.standard.success | changes over time
            trough(level, 240, 264) | through(level, 240, 264) | treatments.standard.success | did you mean 'trough'?
            trough(level, 240, 264) | trough(level, 264, 240) | treatments.standard.success | runs backwards
            trough(level, 240, 264) | trough(level, 240) | treatments.standard.success | trough(f, from, to)
            trough(level, 240, 264) | at(at(level, 1), 2) | treatments.standard.success | not inside another measure
            trough(level, 240, 264) | at(level, gut) | treatments.standard.success | a time must be
            """)
    void namesTheFieldThePositionAndTheFix(String right, String wrong, String location, String advice) {
        var error =
                catchThrowableOfType(InvalidInputException.class, () -> Models.of(Models.ORAL.replace(right, wrong)));

        assertThat(error.problems()).singleElement().satisfies(problem -> {
            assertThat(problem.location()).isEqualTo(location);
            assertThat(problem.message()).contains(advice);
        });
    }

    @Test
    void reportsSeveralMistakesAtOnce() {
        var error = catchThrowableOfType(
                InvalidInputException.class,
                () -> Models.of(Models.ORAL
                        .replace("max: 4", "max: -4")
                        .replace("ka * gut", "kb * gut")
                        .replace("cv * observed", "cv *")));

        assertThat(error.problems())
                .extracting(Problem::location)
                .containsExactly(
                        "parameters.tlag.prior.min",
                        "observables.level.error.sd",
                        "states.gut.rate",
                        "states.central.rate");
    }

    @Test
    void aCircleThatATreatmentMakesIsLaidAtItsDoor() {
        Model model = Models.bundled("one-compartment-iv");

        assertThatThrownBy(() -> Models.treatment(model, "{set: {size: concentration}, success: cl > 1}"))
                .hasMessageStartingWith("treatment.set")
                .hasMessageContaining("size -> concentration -> size");
        assertThatThrownBy(() -> Models.treatment(model, "{set: {cl: 2}, success: cl > 1}"))
                .hasMessageContaining("only constants and definitions");
    }

    @Test
    void aLongChainOfDefinitionsCompiles() {
        String chain = IntStream.range(0, 1999)
                .mapToObj(i -> "d" + i + ": d" + (i + 1) + " + 1")
                .collect(Collectors.joining(", "));

        assertThat(Models.values(
                        Models.of("{definitions: {" + chain + ", d1999: t}, observables: {y: {value: d0}}}"),
                        "y",
                        Course.NONE,
                        1.0))
                .containsExactly(2000.0);
    }

    @Test
    void aPatientsMistakesAreNamed() {
        var course = new Course(Map.of("WT", 60.0), List.of(), List.of(Dose.bolus(0, "oral", -1)));
        var subject = new Subject(
                "p7", null, course, List.of(Measurement.of(12, "level", 0), Measurement.of(Double.NaN, "levl", 1)));

        List<Problem> problems = Models.of(Models.ORAL).check(subject);

        assertThat(problems)
                .extracting(Problem::location)
                .containsExactly(
                        "covariates.WT",
                        "doses[0].amount",
                        "measurements[0].value",
                        "measurements[1].time",
                        "measurements[1].observable");
        assertThat(problems.get(2).message()).contains("'p7'", "time 12", "additive term");
    }

    @Test
    void timesBeforeTheInitialValuesAreRefused() {
        assertThat(Models.bundled("spring")
                        .check(new Subject("s", null, Course.NONE, List.of(Measurement.of(-1, "position", 0)))))
                .singleElement()
                .extracting(Problem::message)
                .asString()
                .contains("before time 0");
    }
}
