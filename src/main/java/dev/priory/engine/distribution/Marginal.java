package dev.priory.engine.distribution;

import dev.priory.engine.numerics.StandardNormal;
import java.util.function.DoubleUnaryOperator;

/** The non-informative prior of one parameter. */
public sealed interface Marginal {
    /** The lowest value that the prior allows, or minus infinity. */
    double min();

    double max();

    double quantile(double p);

    double cdf(double x);

    /** The quantile at which a standard normal has the value {@code score}. It stays exact far out in both tails. */
    double fromScore(double score);

    /** Whether the bound nearest to the quantile {@code p} is about as likely as that quantile, and so can stand for it. */
    boolean boundStandsFor(double p);

    /** The logarithm of the density within the bounds, with its costly constants worked out once. */
    DoubleUnaryOperator logDensity();

    record Uniform(double min, double max) implements Marginal {
        @Override
        public boolean boundStandsFor(double p) {
            return true;
        }

        @Override
        public double quantile(double p) {
            return clamp((1 - p) * min + p * max, this);
        }

        @Override
        public double fromScore(double score) {
            double beyond = (max - min) * StandardNormal.cdf(-Math.abs(score));
            return score < 0 ? min + beyond : max - beyond;
        }

        @Override
        public double cdf(double x) {
            return (clamp(x, this) - min) / (max - min);
        }

        @Override
        public DoubleUnaryOperator logDensity() {
            double level = -Math.log(max - min);
            return x -> level;
        }
    }

    /** A normal distribution cut to its bounds. */
    record Normal(double mean, double sd, double min, double max) implements Marginal {
        /** It may be up to four times less dense. */
        @Override
        public boolean boundStandsFor(double p) {
            return Math.pow(((p < 0.5 ? min : max) - mean) / sd, 2) - Math.pow((quantile(p) - mean) / sd, 2)
                    <= 2 * Math.log(4);
        }

        @Override
        public double quantile(double p) {
            if (p <= 0 || p >= 1) {
                return p <= 0 ? min : max;
            }
            return clamp(mean + sd * StandardNormal.quantile(uncutCdf(min) + p * mass()), this);
        }

        @Override
        public double fromScore(double score) {
            if (min == Double.NEGATIVE_INFINITY && max == Double.POSITIVE_INFINITY) {
                return mean + sd * score;
            }
            double beyond = Math.max(mass() * StandardNormal.cdf(-Math.abs(score)), Double.MIN_NORMAL);
            double z = score < 0
                    ? StandardNormal.quantile(Math.min(1, uncutCdf(min) + beyond))
                    : -StandardNormal.quantile(Math.min(1, StandardNormal.cdf((mean - max) / sd) + beyond));
            return clamp(mean + sd * z, this);
        }

        @Override
        public double cdf(double x) {
            return (uncutCdf(clamp(x, this)) - uncutCdf(min)) / mass();
        }

        @Override
        public DoubleUnaryOperator logDensity() {
            double top = logDensityAtMean();
            return x -> top - 0.5 * ((x - mean) / sd) * ((x - mean) / sd);
        }

        double logDensityAtMean() {
            return -StandardNormal.LOG_SQRT_2PI - Math.log(sd * mass());
        }

        /** The share of the uncut distribution that lies within the bounds. */
        public double mass() {
            return uncutCdf(max) - uncutCdf(min);
        }

        private double uncutCdf(double x) {
            return StandardNormal.cdf((x - mean) / sd);
        }
    }

    /** A parameter whose logarithm follows {@code log}. */
    record Exponentiated(Marginal log, double min, double max) implements Marginal {
        @Override
        public boolean boundStandsFor(double p) {
            return log.boundStandsFor(p);
        }

        @Override
        public double quantile(double p) {
            return p <= 0 ? min : p >= 1 ? max : clamp(Math.exp(log.quantile(p)), this);
        }

        @Override
        public double fromScore(double score) {
            return clamp(Math.exp(log.fromScore(score)), this);
        }

        @Override
        public double cdf(double x) {
            return log.cdf(Math.log(clamp(x, this)));
        }

        @Override
        public DoubleUnaryOperator logDensity() {
            DoubleUnaryOperator ofLog = log.logDensity();
            return x -> {
                double y = Math.log(x);
                return x > 0 ? ofLog.applyAsDouble(y) - y : Double.NEGATIVE_INFINITY;
            };
        }
    }

    private static double clamp(double x, Marginal to) {
        return Math.max(to.min(), Math.min(to.max(), x));
    }
}
