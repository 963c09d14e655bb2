package dev.priory.engine.methods;

import dev.priory.engine.likelihood.Split;
import dev.priory.engine.weights.EmIteration;
import dev.priory.engine.weights.Mixture;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * The first few of the paper's EM steps, w_k becomes w_k mean_m(L_mk / f_m). They lead to the NPMLE, and take up the
 * cohort's broad features long before its noise.
 *
 * <p>The paper shows these iterates, and names stopping early as a remedy. Here held-out patients choose where to stop.
 *
 * @param iterations the most steps to take
 */
public record EarlyStopping(Basis basis, @Nullable Integer iterations) implements PriorMethod {
    private static final int[] STEPS = {0, 1, 2, 3, 4, 6, 9, 14, 21, 32, 48, 72, 108, 162, 243, 365, 500};

    /** Each fold's iteration goes on from one tuning to the next. */
    @Override
    public List<Tuning> tunings() {
        var running = new ConcurrentHashMap<Integer, EmIteration>();
        int most = Objects.requireNonNullElse(iterations, Integer.MAX_VALUE);
        return Arrays.stream(STEPS)
                .filter(steps -> steps >= basis.fewestSteps())
                .map(steps -> Math.min(steps, most))
                .distinct()
                .mapToObj(steps -> Tuning.plain(Method.EARLY_STOPPED, (split, near, tolerance, workers) -> {
                    EmIteration iteration = split.fold() == Split.WHOLE
                            ? begin(split)
                            : running.computeIfAbsent(split.fold(), fold -> begin(split));
                    return iteration.advance(steps - iteration.steps(), workers).fit(workers);
                }))
                .toList();
    }

    @Override
    public Tuning.Solver unsmoothed() {
        return NpmleMethod.converged(basis, basis::start);
    }

    private EmIteration begin(Split split) {
        double[] start = basis.start(split);
        return EmIteration.from(Mixture.within(basis.matrix(split), split.counts(), start), start);
    }
}
