package dev.priory.engine.model;

/** The non-informative prior of one parameter. */
public sealed interface Marginal {
    /** The lowest value that the prior allows, or minus infinity. */
    double min();

    double max();

    double quantile(double p);

    double cdf(double x);

    record Uniform(double min, double max) implements Marginal {
        @Override
        public double quantile(double p) {
            return clamp((1 - p) * min + p * max, this);
        }

        @Override
        public double cdf(double x) {
            return (clamp(x, this) - min) / (max - min);
        }
    }

    /** A normal distribution cut to its bounds. */
    record Normal(double mean, double sd, double min, double max) implements Marginal {
        @Override
        public double quantile(double p) {
            if (p <= 0 || p >= 1) {
                return p <= 0 ? min : max;
            }
            return clamp(mean + sd * StandardNormal.quantile(uncutCdf(min) + p * mass()), this);
        }

        @Override
        public double cdf(double x) {
            return (uncutCdf(clamp(x, this)) - uncutCdf(min)) / mass();
        }

        double logDensity(double x) {
            double z = (x - mean) / sd;
            return -0.5 * z * z - StandardNormal.LOG_SQRT_2PI - Math.log(sd * mass());
        }

        /** The share of the uncut distribution that lies within the bounds. */
        double mass() {
            return uncutCdf(max) - uncutCdf(min);
        }

        private double uncutCdf(double x) {
            return StandardNormal.cdf((x - mean) / sd);
        }
    }

    /** A parameter whose logarithm follows {@code log}. */
    record Exponentiated(Marginal log, double min, double max) implements Marginal {
        @Override
        public double quantile(double p) {
            return p <= 0 ? min : p >= 1 ? max : clamp(Math.exp(log.quantile(p)), this);
        }

        @Override
        public double cdf(double x) {
            return log.cdf(Math.log(clamp(x, this)));
        }
    }

    private static double clamp(double x, Marginal to) {
        return Math.max(to.min(), Math.min(to.max(), x));
    }
}
