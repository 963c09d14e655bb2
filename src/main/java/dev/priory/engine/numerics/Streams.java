package dev.priory.engine.numerics;

import java.util.SplittableRandom;

/** Random streams that depend on the seed and on what they are for, and so not on the order of work. */
public final class Streams {
    private Streams() {}

    public static SplittableRandom of(long seed, String purpose) {
        long state = new SplittableRandom(seed).nextLong();
        for (int i = 0; i < purpose.length(); i++) {
            state = new SplittableRandom(state + purpose.charAt(i)).nextLong();
        }
        return new SplittableRandom(state);
    }

    /** By inversion, because the JDK does not promise the same normal draws from one version to the next. */
    public static double normal(SplittableRandom random) {
        return StandardNormal.quantile(((random.nextLong() >>> 12) + 0.5) * 0x1p-52);
    }

    /** One draw from each of {@code count} equally likely slices of the standard normal, shuffled. */
    public static double[] stratifiedNormals(int count, SplittableRandom random) {
        double[] values = new double[count];
        for (int i = 0; i < count; i++) {
            int j = random.nextInt(i + 1);
            values[i] = values[j];
            values[j] = StandardNormal.quantile((i + 1e-9 + (1 - 2e-9) * random.nextDouble()) / count);
        }
        return values;
    }
}
