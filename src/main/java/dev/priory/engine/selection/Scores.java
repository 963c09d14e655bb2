package dev.priory.engine.selection;

import dev.priory.engine.numerics.Vectors;
import java.util.Comparator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.hipparchus.stat.StatUtils;

/** Each patient's held-out log score. */
public record Scores(double[] perPatient) {
    /** Every patient may favour one prior by a hair, so a tiny lead can have a tinier standard error. */
    private static final double SLIGHT_LEAD = 2;
    /** Per patient. */
    private static final double TELLING_LEAD = 0.05;

    public double total() {
        return Vectors.sum(perPatient);
    }

    public double standardError() {
        return Math.sqrt(perPatient.length * StatUtils.variance(perPatient));
    }

    /** Patients differ far more than priors do, so priors are compared patient by patient. */
    public Scores minus(Scores other) {
        return new Scores(IntStream.range(0, perPatient.length)
                .mapToDouble(m -> perPatient[m] - other.perPatient[m])
                .toArray());
    }

    /** Whether this is behind {@code best} by no more than so many standard errors of their difference. */
    public boolean isWithin(double standardErrors, Scores best) {
        Scores lead = best.minus(this);
        return lead.total() <= standardErrors * lead.standardError();
    }

    /** Whether this is behind {@code best} by no more than one standard error, or than a slight lead. */
    public boolean isAsGoodAs(Scores best) {
        return best.total() - total() < SLIGHT_LEAD || isWithin(1, best);
    }

    /** Whether {@code other} is clearly ahead, and by enough to change predictions. */
    public boolean isOutdoneBy(Scores other) {
        return !isWithin(2, other) && other.total() - total() > TELLING_LEAD * perPatient.length;
    }

    public static Scores best(Stream<Scores> all) {
        return all.max(Comparator.comparingDouble(Scores::total)).orElseThrow();
    }
}
