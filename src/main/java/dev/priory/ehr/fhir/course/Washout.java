package dev.priory.ehr.fhir.course;

import dev.priory.catalog.CatalogModel;
import dev.priory.ehr.fhir.read.ModelCodes;
import dev.priory.engine.patient.Course;
import dev.priory.engine.report.InvalidInputException;
import dev.priory.population.records.Patient;
import dev.priory.population.records.Subjects;
import dev.priory.population.units.TimeAxis;
import java.time.Duration;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/**
 * How long a pause in treatment has to be before it matters. The model tells: it is the time in which one dose fades
 * in a typical patient with this one's covariates. So the pause is days for vancomycin, and months for an antibody.
 *
 * @param pause in the model's unit of time
 */
public record Washout(double pause) {
    /** No drug's regimen counts as interrupted sooner. */
    private static final Duration SHORTEST = Duration.ofDays(3);

    /** A dose has faded when every level is within this share of its peak effect. */
    private static final double FADED = 0.01;

    /** A course ends after so many pauses, so that the drug is gone even in a patient who clears it that much slower. */
    private static final int PAUSES_TO_END = 5;

    /** The levels are looked at from {@code SHORTEST} / 2^10 to {@code SHORTEST} * 2^6, four times in each doubling. */
    private static final double[] MULTIPLES = IntStream.rangeClosed(-40, 24)
            .mapToDouble(step -> Math.pow(2, step / 4.0))
            .toArray();

    public static Washout shortest(TimeAxis axis) {
        return new Washout(axis.lengthOf(SHORTEST));
    }

    public static Washout of(CatalogModel model, DatedRecord record) {
        Patient patient = record.patient();
        double shortest = shortest(record.axis()).pause();
        if (patient.doses().isEmpty()) {
            return new Washout(shortest);
        }
        var covariates = new HashMap<>(patient.covariates());
        patient.covariateChanges().forEach(change -> covariates.put(change.covariate(), change.value()));
        Patient.Given last = patient.doses().get(patient.doses().size() - 1);
        var dose = new Patient.Given(0, last.input(), last.amount(), last.unit(), null, null, null, null);
        List<Double> times = Arrays.stream(MULTIPLES)
                .mapToObj(multiple -> multiple * shortest)
                .toList();
        try {
            Map<String, List<Double>> without = levels(model, covariates, List.of(), times);
            int step = levels(model, covariates, List.of(dose), times).entrySet().stream()
                    .mapToInt(
                            level -> firstFaded(level.getValue(), Objects.requireNonNull(without.get(level.getKey()))))
                    .max()
                    .orElse(0);
            return new Washout(Math.max(shortest, times.get(step)));
        } catch (InvalidInputException leftToThePrediction) {
            return new Washout(shortest);
        }
    }

    private static Map<String, List<Double>> levels(
            CatalogModel model, Map<String, Double> covariates, List<Patient.Given> doses, List<Double> times) {
        Course course = Subjects.of("typical", new Patient(null, null, covariates, null, null, doses, null), model)
                .course();
        var levels = new HashMap<>(
                model.model().simulate(Map.of(), course, times, null).observables());
        levels.keySet().removeIf(Predicate.not(new ModelCodes(model.spec())::isMeasured));
        return levels;
    }

    private static int firstFaded(List<Double> with, List<Double> without) {
        double[] effect = IntStream.range(0, with.size())
                .mapToDouble(i -> Math.abs(with.get(i) - without.get(i)))
                .toArray();
        double peak = Arrays.stream(effect).max().orElseThrow();
        int lastVisible = IntStream.range(0, effect.length)
                .filter(i -> effect[i] > FADED * peak)
                .max()
                .orElse(0);
        return Math.min(lastVisible + 1, effect.length - 1);
    }

    /** A longer time without a dose or a level parts two courses. */
    public double gap() {
        return PAUSES_TO_END * pause;
    }
}
