package dev.priory.engine.advice;

import dev.priory.engine.model.ExposureKind;
import dev.priory.engine.model.Forecast;
import dev.priory.engine.model.GaugedWindow;
import dev.priory.engine.model.Model;
import dev.priory.engine.model.Target;
import dev.priory.engine.model.spec.LimitsSpec;
import dev.priory.engine.model.spec.RangeSpec;
import dev.priory.engine.numerics.Summary;
import dev.priory.engine.numerics.Vectors;
import dev.priory.engine.numerics.WeightedSample;
import dev.priory.engine.parallel.Workers;
import dev.priory.engine.patient.Course;
import dev.priory.engine.patient.Site;
import dev.priory.engine.patient.Subject;
import dev.priory.engine.posterior.FailedRuns;
import dev.priory.engine.posterior.Particles;
import dev.priory.engine.posterior.PatientWarnings;
import dev.priory.engine.posterior.Prediction.SuccessRate;
import dev.priory.engine.posterior.Prediction.Trajectory;
import dev.priory.engine.posterior.Predictor;
import dev.priory.engine.report.Warning;
import dev.priory.engine.report.WarningCode;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Holds regimens against a target, for one patient. While their latest value is in doubt, a regimen has the lower chance
 * and the higher risk of two readings of the record, as in a {@link RegimenSearch}. Not thread-safe.
 */
public final class TargetAssessor {
    /** Nodes that together hold less than this of the posterior, and of each resampled one, are not simulated. */
    private static final double NEGLIGIBLE = 1e-10;

    /** Times are simulated in groups of about this many values at most, to bound the memory. */
    private static final int VALUES_AT_ONCE = 2_000_000;

    /** A posterior, with the nodes that matter in it and their weights. */
    private record Belief(Particles particles, int[] places, double[][] nodes, double[] weights) {
        static Belief of(Particles particles) {
            int[] places = particles.rates().carriers(NEGLIGIBLE);
            return new Belief(
                    particles,
                    places,
                    Vectors.select(particles.nodes(), places),
                    Vectors.select(particles.posterior().weights(), places));
        }
    }

    private record Chances(SuccessRate success, double unsafe) {}

    private final Model model;
    private final Target target;
    private final Changeover changeover;
    private final Belief believed;
    private final @Nullable Belief ifLatestIsTrue;
    private final Workers workers;
    private final List<Warning> failures = new ArrayList<>();

    public TargetAssessor(Predictor predictor, Particles seen, Target target, double start, Workers workers) {
        this.target = target;
        this.workers = workers;
        model = predictor.model();
        changeover = new Changeover(seen.patient().course(), target.input(), start);
        believed = Belief.of(seen);
        ifLatestIsTrue = predictor.ifLatestIsTrue(seen, workers).map(Belief::of).orElse(null);
    }

    /** For a {@linkplain RegimenSpec#completed completed} regimen. Empty, with a warning, where too many runs fail. */
    public Optional<Assessment> assess(RegimenSpec regimen) {
        Changeover.Window window = changeover.judged(regimen, target.spec().after());
        GaugedWindow values = measure(window, believed);
        Chances one = chances(regimen, believed, values);
        Chances other = one == null || ifLatestIsTrue == null
                ? one
                : chances(regimen, ifLatestIsTrue, measure(window, ifLatestIsTrue));
        Exposures exposures = exposures("exposure under " + name(regimen), values);
        if (one == null || other == null || exposures == null) {
            return Optional.empty();
        }
        return Optional.of(new Assessment(
                regimen,
                one.success().successRate() <= other.success().successRate() ? one.success() : other.success(),
                target.safetyLimits().equals(LimitsSpec.NONE)
                        ? null
                        : Double.valueOf(Math.max(one.unsafe(), other.unsafe())),
                exposures,
                exposures(
                        "exposure after the first dose of " + name(regimen),
                        measure(changeover.interval(regimen, 0), believed))));
    }

    /** The target's observable under a regimen, at checked times. Empty without times, or with a warning where too many runs fail. */
    public Optional<Trajectory> trajectory(RegimenSpec regimen, List<Double> times) {
        if (times.isEmpty()) {
            return Optional.empty();
        }
        Course course = changeover.until(regimen, Collections.max(times));
        List<Site> sites =
                times.stream().map(time -> new Site(target.observable(), time)).toList();
        int atOnce = Math.max(1, VALUES_AT_ONCE / believed.nodes().length);
        var bands = new ArrayList<Summary>();
        double unknown = 0;
        double unbounded = 0;
        for (int from = 0; from < sites.size(); from += atOnce) {
            List<Site> some = sites.subList(from, Math.min(sites.size(), from + atOnce));
            for (Forecast forecast : model.forecast(course, some, believed.nodes(), workers)) {
                var sample = new WeightedSample(forecast.values());
                unknown = Math.max(unknown, sample.unknownShare(believed.weights()));
                unbounded = Math.max(unbounded, forecast.runs().unboundedWeight(believed.weights()));
                FailedRuns.band(sample, believed.weights()).ifPresent(bands::add);
            }
        }
        FailedRuns.ofUnknown("The curve under " + name(regimen), unknown).ifPresent(failures::add);
        FailedRuns.ofUnbounded("The curve under " + name(regimen), unbounded).ifPresent(failures::add);
        if (bands.size() < times.size()) {
            return Optional.empty();
        }
        return Optional.of(Trajectory.of(times, bands));
    }

    /** About the start, and the regimens assessed so far. Those about the posterior are not among them. */
    public List<Warning> warnings() {
        var warnings = new ArrayList<>(Warning.firstOfEachCode(failures));
        Subject patient = believed.particles().patient();
        Course past = changeover.past();
        warnings.addAll(PatientWarnings.timing(
                "Each regimen",
                changeover.start(),
                new Subject(patient.id(), patient.diagnosis(), past, patient.measurements())));
        if (!past.equals(patient.course())) {
            warnings.add(Warning.of(
                    WarningCode.PLANNED_DOSES_REPLACED,
                    "The record lists doses from time %s on. Each regimen takes their place.",
                    changeover.start()));
        }
        return warnings;
    }

    private @Nullable Exposures exposures(String what, GaugedWindow window) {
        double[] weights = believed.weights();
        double unknown = window.values().values().stream()
                .mapToDouble(values -> WeightedSample.unknownShare(values, weights))
                .max()
                .orElseThrow();
        FailedRuns.ofUnknown("The " + what, unknown).ifPresent(failures::add);
        FailedRuns.ofUnbounded("The " + what, window.runs().unboundedWeight(weights))
                .ifPresent(failures::add);
        return Exposures.of(window, weights, target.limits());
    }

    private static String name(RegimenSpec regimen) {
        return regimen.amount() + " every " + regimen.interval();
    }

    private GaugedWindow measure(Changeover.Window window, Belief belief) {
        return target.measure(window.course(), window.from(), window.to(), belief.nodes(), workers);
    }

    private @Nullable Chances chances(RegimenSpec regimen, Belief belief, GaugedWindow values) {
        double[] works = within(target.limits(), values);
        double[] safe = within(target.safetyLimits(), values);
        double[] succeeds = new double[belief.particles().nodes().length];
        double unsafe = 0;
        for (int i = 0; i < works.length; i++) {
            succeeds[belief.places()[i]] = works[i] * safe[i];
            unsafe += safe[i] == 1 ? 0 : belief.weights()[i];
        }
        SuccessRate success =
                belief.particles().rates().of(name(regimen), succeeds, failures).orElse(null);
        return success == null ? null : new Chances(success, Math.min(1, unsafe));
    }

    /** For each node 1 if all limits hold, 0 if not, and NaN if a measure is missing. */
    private static double[] within(LimitsSpec limits, GaugedWindow window) {
        double[] verdicts = Vectors.filled(window.of(ExposureKind.PEAK).length, 1);
        window.values().forEach((kind, own) -> {
            RangeSpec range = Objects.requireNonNullElse(kind.rangeIn(limits), new RangeSpec(null, null));
            Arrays.setAll(
                    verdicts, k -> Double.isNaN(own[k]) ? Double.NaN : verdicts[k] * (range.holds(own[k]) ? 1 : 0));
        });
        return verdicts;
    }
}
