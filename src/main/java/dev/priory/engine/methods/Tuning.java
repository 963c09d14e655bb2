package dev.priory.engine.methods;

import dev.priory.engine.likelihood.Split;
import dev.priory.engine.parallel.Workers;
import dev.priory.engine.weights.WeightFit;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A method with its tuning fixed.
 *
 * @param solver made on demand, since one may hold a matrix of its own
 */
public record Tuning(
        Method method, @Nullable Double gamma, @Nullable Map<String, Double> bandwidth, Supplier<Solver> solver) {
    /** The gap per patient that a stored prior reaches. */
    public static final double CERTIFIED = 1e-6;

    /** Enough for folds and bootstrap samples, whose sampling error is far larger. */
    public static final double ROUGH = 1e-3;

    /** The solver's budget, in Newton rounds. Tens are usual. */
    static final int MOST_ROUNDS = 300;

    static Tuning plain(Method method, Solver solver) {
        return new Tuning(method, null, null, () -> solver);
    }

    public interface Solver {
        /** {@code near} is the solution of a similar problem on the same nodes, if one is known. */
        WeightFit fit(Split split, double @Nullable [] near, double tolerance, Workers workers);
    }
}
