package dev.priory.engine.advice;

import dev.priory.engine.advice.MeasurementRanking.RankedReading;
import dev.priory.engine.likelihood.NewReadings;
import dev.priory.engine.likelihood.PatientLikelihood;
import dev.priory.engine.model.Forecast;
import dev.priory.engine.model.Observable;
import dev.priory.engine.model.Treatment;
import dev.priory.engine.model.Trials;
import dev.priory.engine.numerics.Summary;
import dev.priory.engine.numerics.Vectors;
import dev.priory.engine.numerics.WeightedSample;
import dev.priory.engine.parallel.Workers;
import dev.priory.engine.patient.Course;
import dev.priory.engine.patient.Site;
import dev.priory.engine.patient.Subject;
import dev.priory.engine.posterior.Particles;
import dev.priory.engine.posterior.PatientWarnings;
import dev.priory.engine.posterior.Prediction;
import dev.priory.engine.posterior.Predictor;
import dev.priory.engine.posterior.SuccessRates;
import dev.priory.engine.prior.PopulationPrior;
import dev.priory.engine.report.Warning;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Ranks readings that could be taken by what each would tell about a treatment's success.
 *
 * <p>A reading has the error with which a prediction would weigh it: that of the prior's error law,
 * times the root of its temperature. Where the sd is written in terms of the reading, the prediction stands in. A wild reading tells nothing.
 */
public final class MeasurementAdvisor {
    /** Nodes that together hold less of the posterior than this are not simulated. */
    private static final double NEGLIGIBLE = 1e-9;

    /** Candidates are simulated in groups of about this many values at most, to bound the memory. */
    private static final int VALUES_AT_ONCE = 2_000_000;

    /**
     * A reading that could be taken. Its site has passed the model's checks, and it has an error.
     *
     * @param sd replaces the model's error sd, on the scale of the model's error
     * @param lowerLimit below it, the assay reports only that fact; likewise above {@code upperLimit}
     */
    public record Candidate(
            Site site,
            @Nullable Double sd,
            @Nullable Double lowerLimit,
            @Nullable Double upperLimit) {}

    /** With {@code underTreatment}, readings are taken while the treatment is given, and else while it is withheld. */
    public record Question(String name, Treatment treatment, boolean underTreatment, List<Candidate> candidates) {}

    /**
     * A candidate with what was found of it.
     *
     * @param reading null where most of the posterior has no value
     * @param undefined the share of the posterior that has none
     * @param unlimited whether its error shrinks with the value, and no lower limit stops that
     */
    record Weighed(Candidate candidate, @Nullable RankedReading reading, double undefined, boolean unlimited) {}

    private final double[] weights;
    private final double[] verdicts;
    private final PopulationPrior prior;
    private final NewReadings readings;
    /** The places of the nodes in the posterior. */
    private final int[] places;

    private MeasurementAdvisor(
            double[] weights, double[] verdicts, PopulationPrior prior, NewReadings readings, int[] places) {
        this.readings = readings;
        this.places = places;
        this.weights = weights;
        this.verdicts = verdicts;
        this.prior = prior;
    }

    /** Throws as {@link Predictor#predict} does. */
    public static MeasurementRanking rank(Predictor predictor, Subject subject, Question question, Workers workers) {
        Particles seen = predictor.posterior(subject, workers);
        List<Warning> warnings = predictor.warnings(seen, List.of(question.treatment()));
        Trials.Results results = seen.trials(workers).apply(question.treatment());
        double[] verdicts = SuccessRates.orElse(results.verdicts(), 0);
        Prediction.SuccessRate rate =
                seen.chance(question.name(), results, warnings).orElse(null);
        warnings.addAll(PatientWarnings.timing(question.name(), question.treatment(), subject));
        List<RankedReading> readings = List.of();
        Double entropy = null;
        if (rate != null) {
            List<Weighed> ranked = weigh(predictor, seen, verdicts, question, workers);
            readings = ranked.stream()
                    .flatMap(one -> Optional.ofNullable(one.reading()).stream())
                    .toList();
            entropy = ReadingInformation.entropy(rate.successRate());
            warnings.addAll(ReadingWarnings.about(subject, question, ranked, entropy));
        }
        warnings.addAll(predictor.prior().caveats());
        return new MeasurementRanking(seen.effectiveSampleSize(), rate, entropy, readings, List.copyOf(warnings));
    }

    /** The best first, and of those equal to a millionth of a bit, the earliest. */
    private static List<Weighed> weigh(
            Predictor predictor, Particles seen, double[] verdicts, Question question, Workers workers) {
        int[] carriers = seen.posterior().carriers(NEGLIGIBLE);
        double[][] nodes = Vectors.select(seen.nodes(), carriers);
        var advisor = new MeasurementAdvisor(
                Vectors.normalised(Vectors.select(seen.posterior().weights(), carriers)),
                Vectors.select(verdicts, carriers),
                predictor.prior(),
                seen.newReadings(),
                carriers);
        Course course = seen.patient().course();
        List<Candidate> all = question.candidates();
        int atOnce = Math.max(1, VALUES_AT_ONCE / nodes.length);
        var weighed = new ArrayList<Weighed>();
        for (int from = 0; from < all.size(); from += atOnce) {
            List<Candidate> group = all.subList(from, Math.min(all.size(), from + atOnce));
            List<Site> sites = group.stream().map(Candidate::site).toList();
            List<Forecast> forecasts = question.underTreatment()
                    ? predictor.model().forecast(course, question.treatment(), sites, nodes, workers)
                    : predictor.model().forecast(course, sites, nodes, workers);
            weighed.addAll(workers.map(group.size(), i -> advisor.weigh(group.get(i), forecasts.get(i), workers)));
        }
        weighed.sort(Comparator.<Weighed>comparingLong(one -> one.reading() == null
                        ? 1
                        : -Math.round(1e6 * one.reading().information()))
                .thenComparingDouble(one -> one.candidate().site().time()));
        return weighed;
    }

    private Weighed weigh(Candidate candidate, Forecast forecast, Workers workers) {
        double undefined = WeightedSample.unknownShare(forecast.values(), weights);
        if (undefined > 0.5) {
            return new Weighed(candidate, null, undefined, false);
        }
        double time = candidate.site().time();
        NewReadings.Spread next = readings.at(
                time,
                forecast,
                PatientLikelihood.sdsOfNewReading(prior.error(), forecast, time, candidate.sd()),
                places);
        double[] sds = Vectors.scaled(Math.sqrt(prior.temperature()), next.sds());
        Observable observable = forecast.observable();
        Double lower = candidate.lowerLimit();
        Double upper = candidate.upperLimit();
        ReadingInformation.Result result = ReadingInformation.of(
                weights,
                verdicts,
                next.centres(),
                sds,
                lower == null ? Double.NEGATIVE_INFINITY : observable.toErrorScale(lower),
                upper == null ? Double.POSITIVE_INFINITY : observable.toErrorScale(upper),
                workers);
        var reading = new RankedReading(
                observable.name(),
                candidate.site().time(),
                (1 - Objects.requireNonNullElse(prior.error().of(observable).wild(), 0.0)) * result.bits(),
                new WeightedSample(forecast.values()).summary(weights).p50(),
                result.censored(),
                result.nodesAfter());
        Summary errors = new WeightedSample(sds).summary(weights);
        boolean shrinks =
                observable.logScale() || (errors.p05() < errors.p95() && errors.p50() < Math.abs(reading.median()));
        return new Weighed(candidate, reading, undefined, lower == null && shrinks);
    }
}
