package dev.priory.engine.likelihood;

import dev.priory.engine.numerics.Streams;
import dev.priory.engine.numerics.Vectors;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/**
 * The patients that one fit learns from.
 *
 * @param fold the fold that is held out, or {@link #WHOLE}
 * @param counts how often each row counts: 0 if it is held out, and any whole number in a bootstrap sample
 */
public record Split(int fold, double[] counts) {
    public static final int WHOLE = -1;
    public static final int FOLDS = 5;

    public static Split whole(Cohort cohort) {
        return new Split(WHOLE, Vectors.filled(cohort.size(), 1));
    }

    /** Folds of equal size, or none for a single patient. */
    public static List<Split> folds(Cohort cohort, long seed) {
        int count = cohort.size() < 2 ? 0 : Math.min(FOLDS, cohort.size());
        int[] shuffled = Vectors.order(cohort.rows().stream()
                .mapToDouble(
                        row -> Streams.of(seed, "fold of " + row.subject().id()).nextDouble())
                .toArray());
        return IntStream.range(0, count)
                .mapToObj(fold -> {
                    double[] counts = new double[shuffled.length];
                    for (int i = 0; i < shuffled.length; i++) {
                        counts[shuffled[i]] = i % count == fold ? 0 : 1;
                    }
                    return new Split(fold, counts);
                })
                .toList();
    }

    public static Split resampled(Cohort cohort, SplittableRandom random) {
        double[] counts = new double[cohort.size()];
        for (int i = 0; i < counts.length; i++) {
            counts[random.nextInt(counts.length)]++;
        }
        return new Split(WHOLE, counts);
    }

    public boolean isResampled() {
        return fold == WHOLE && Vectors.max(counts) > 1;
    }

    public boolean holdsOut(int row) {
        return counts[row] == 0;
    }

    /** The fold that holds a row out. */
    public static int foldOf(List<Split> folds, int row) {
        return folds.stream()
                .filter(split -> split.holdsOut(row))
                .findFirst()
                .orElseThrow()
                .fold();
    }
}
