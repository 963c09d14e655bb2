package dev.priory.prediction;

import dev.priory.engine.model.Forecast;
import dev.priory.engine.model.Treatment;
import dev.priory.engine.model.spec.TreatmentSpec;
import dev.priory.engine.numerics.Summary;
import dev.priory.engine.numerics.WeightedSample;
import dev.priory.engine.patient.Course;
import dev.priory.engine.patient.Site;
import dev.priory.engine.patient.Subject;
import dev.priory.engine.posterior.Explanation;
import dev.priory.engine.posterior.FailedRuns;
import dev.priory.engine.posterior.Particles;
import dev.priory.engine.posterior.Prediction;
import dev.priory.engine.report.InvalidInputException;
import dev.priory.platform.web.TimeLimit;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** One patient's posterior, ready to be drawn for any state and under any treatment. Not thread-safe. */
public final class PatientSketch {
    /** The course of a quantity under one explanation. {@code failed} is the largest share of it that has no value at some time. */
    public record Curve(Explanation explanation, Prediction.Trajectory path, double failed) {}

    private final ServedPrior prior;
    private final TimeLimit timeLimit;
    private final Course course;
    private final List<Explanation> explanations;

    PatientSketch(ServedPrior prior, Subject patient, TimeLimit timeLimit) {
        this.prior = prior;
        this.timeLimit = timeLimit;
        Particles particles = timeLimit.run(workers -> prior.predictor().posterior(patient, workers));
        course = particles.patient().course();
        explanations = Explanation.of(
                prior.model().space(), particles.nodes(), particles.posterior().weights());
    }

    public List<Explanation> explanations() {
        return explanations;
    }

    public Treatment compiled(TreatmentSpec treatment) {
        return Objects.requireNonNull(prior.observed(List.of(), treatment).treatment());
    }

    /**
     * For each of these observables, states or definitions, a curve for each explanation under which it has a band.
     *
     * @param treatment null for the patient's own doses alone
     */
    public Map<String, List<Curve>> curves(List<String> names, @Nullable TreatmentSpec treatment, List<Double> times) {
        return timeLimit.run(workers -> {
            ServedPrior.Observed observed = prior.observed(names, treatment);
            InvalidInputException.throwIfAny(observed.model().checkTimes(times));
            List<Site> sites = names.stream()
                    .flatMap(name -> times.stream().map(time -> new Site(name, time)))
                    .toList();
            Treatment given = observed.treatment();
            var curves = new LinkedHashMap<String, List<Curve>>();
            for (Explanation one : explanations) {
                List<Forecast> forecasts = given == null
                        ? observed.model().forecast(course, sites, one.nodes(), workers)
                        : observed.model().forecast(course, given, sites, one.nodes(), workers);
                for (int i = 0; i < names.size(); i++) {
                    curve(one, times, forecasts.subList(i * times.size(), (i + 1) * times.size()))
                            .ifPresent(curves.computeIfAbsent(names.get(i), name -> new ArrayList<>())::add);
                }
            }
            return curves;
        });
    }

    private static Optional<Curve> curve(Explanation one, List<Double> times, List<Forecast> forecasts) {
        List<WeightedSample> samples = forecasts.stream()
                .map(forecast -> new WeightedSample(forecast.values()))
                .toList();
        List<Summary> bands = samples.stream()
                .flatMap(sample -> FailedRuns.band(sample, one.weights()).stream())
                .toList();
        if (bands.size() < times.size()) {
            return Optional.empty();
        }
        double failed = samples.stream()
                .mapToDouble(sample -> sample.unknownShare(one.weights()))
                .max()
                .orElseThrow();
        return Optional.of(new Curve(one, Prediction.Trajectory.of(times, bands), failed));
    }
}
