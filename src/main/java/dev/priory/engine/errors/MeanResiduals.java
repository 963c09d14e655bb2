package dev.priory.engine.errors;

import dev.priory.engine.likelihood.CohortDeparture;
import dev.priory.engine.likelihood.Evidence;
import dev.priory.engine.likelihood.ObservableError;
import dev.priory.engine.likelihood.Split;
import dev.priory.engine.numerics.Vectors;
import dev.priory.engine.patient.Measurement;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.hipparchus.stat.StatUtils;
import org.jspecify.annotations.Nullable;

/** Finds the cohort's departure of one observable: its mean residual, smoothed over time. */
final class MeanResiduals {
    private static final int MOST_TIMES = 200;
    /** The kernel's sd, in usual gaps between the cohort's times. */
    private static final double[] WIDTHS = {0.5, 1, 2, 4};
    /** So many residuals of 0 at each time draw a mean of few towards the model. */
    private static final double SHRINKAGE = 1;

    private record Residual(int row, double time, double value) {}

    private final ErrorProfile profile;
    private final ObservableError error;
    private final List<Residual> residuals = new ArrayList<>();
    private final List<Double> times;

    MeanResiduals(ErrorProfile profile, ObservableError error) {
        this.profile = profile;
        this.error = error;
        for (ErrorProfile.Row row : profile.rows) {
            double[] posterior = new double[row.rest().length];
            profile.posterior(row, error, posterior);
            double[] wild = Evidence.wildChances(profile.evidence(row, error), posterior);
            int[] live = Vectors.positive(posterior);
            for (int i = 0; i < wild.length; i++) {
                Measurement one = row.measurements().get(i);
                double residual = profile.observable.toErrorScale(one.value())
                        - Vectors.dot(
                                Vectors.select(posterior, live),
                                Vectors.select(row.forecasts().get(i).centres(), live));
                if (wild[i] < 0.5 && one.censored() == null && Double.isFinite(residual)) {
                    residuals.add(new Residual(row.place(), one.time(), residual));
                }
            }
        }
        double[] all = residuals.stream()
                .mapToDouble(residual -> residual.time() + 0.0)
                .sorted()
                .distinct()
                .toArray();
        times = Arrays.stream(Vectors.spread(all.length, MOST_TIMES))
                .mapToObj(i -> all[i])
                .toList();
    }

    /** That of the width at which held-out patients are likeliest. Null unless they gain {@code price} over having none. */
    @Nullable
    CohortDeparture best(List<Split> folds, double price) {
        if (times.size() < 2 || folds.isEmpty()) {
            return null;
        }
        double gap = StatUtils.percentile(
                IntStream.range(1, times.size())
                        .mapToDouble(i -> times.get(i) - times.get(i - 1))
                        .toArray(),
                50);
        double[] scores = Arrays.stream(WIDTHS)
                .map(width -> {
                    List<ObservableError> byFold = folds.stream()
                            .map(fold -> error.withCohortDeparture(smoothed(width * gap, row -> !fold.holdsOut(row))))
                            .toList();
                    return profile.logLikelihood(row -> byFold.get(Split.foldOf(folds, row.place())));
                })
                .toArray();
        return Vectors.max(scores) - profile.logLikelihood(row -> error.withCohortDeparture(null)) > price
                ? smoothed(WIDTHS[Vectors.largest(scores)] * gap, row -> true)
                : null;
    }

    private CohortDeparture smoothed(double width, IntPredicate rows) {
        return new CohortDeparture(
                times,
                times.stream()
                        .map(time -> {
                            double sum = 0;
                            double total = SHRINKAGE;
                            for (Residual residual : residuals) {
                                double apart = (residual.time() - time) / width;
                                double weight = Math.abs(apart) < 5 && rows.test(residual.row())
                                        ? Math.exp(-0.5 * apart * apart)
                                        : 0;
                                sum += weight * residual.value();
                                total += weight;
                            }
                            return sum / total;
                        })
                        .toList());
    }
}
