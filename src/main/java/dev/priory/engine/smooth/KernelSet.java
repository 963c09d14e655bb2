package dev.priory.engine.smooth;

import dev.priory.engine.distribution.Components;
import dev.priory.engine.distribution.Gaussian;
import dev.priory.engine.likelihood.Cohort;
import dev.priory.engine.likelihood.Split;
import dev.priory.engine.numerics.Matrices;
import dev.priory.engine.numerics.Vectors;
import dev.priory.engine.parallel.Workers;
import dev.priory.engine.patient.Course;
import dev.priory.engine.posterior.Draws;
import dev.priory.engine.prior.DensityPart;
import dev.priory.engine.weights.LikelihoodMatrix;
import dev.priory.engine.weights.Precision;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;

/**
 * Smooth components for the patients of one split, with every patient's likelihood under each.
 *
 * <p>In coordinates in which the one-component fit is standard normal, the kernel S has the shape of a typical patient's
 * posterior, so it is narrow only along directions that the data resolve. The centres are draws from the patients'
 * posteriors, drawn in by sqrt(I - S) so that equal weights give the fit's mean and covariance back.
 *
 * @param smoothed takes a move of the population's mean to the part of it that no weights on the centres can express
 */
record KernelSet(NormalPopulation population, Components components, double[][] smoothed, LikelihoodMatrix matrix) {
    static final int COUNT = 400;

    /** A direction in which a posterior keeps less of the population's variance is simply a sharp one. */
    private static final double SHARP = 0.1;

    private static final int POOLED_DRAWS = 8_000;

    /** The patients' posteriors under a prior, in the standard coordinates of the population that they make up. */
    record Sketch(NormalPopulation population, double[][] centres, double[][] blur) {
        static Sketch of(
                CohortDraws draws, NormalPopulation prior, boolean fitted, Split split, SplittableRandom random) {
            int dimension = prior.dimension();
            int[] rows = Vectors.positive(split.counts());
            double[][] blur = new double[dimension][dimension];
            var pooled = new ArrayList<double[]>();
            for (int row : rows) {
                Draws own = draws.posteriors().get(row);
                Course course = draws.cohort().subject(row).course();
                double[] weights = own.logMasses();
                prior.given(course).addLogDensities(own.columns(), weights);
                Vectors.softmax(weights);
                blur = Matrices.plus(
                        blur,
                        1.0 / rows.length,
                        Gaussian.Moments.of(own.columns(), weights).covariance());
                double[] shift = prior.shift(course);
                for (int pick :
                        Vectors.systematic(weights, Math.max(1, POOLED_DRAWS / rows.length), random.nextDouble())) {
                    pooled.add(Vectors.plus(own.point(pick), -1, shift));
                }
            }
            Gaussian frame = fitted ? prior.normal() : around(pooled, prior.normal());
            pooled.replaceAll(frame::whiten);
            blur = Matrices.sandwich(frame.inverseRoot(), blur);
            double[] sharpest = Matrices.eigenvectorOfSmallest(blur);
            int[] order = Vectors.order(pooled.stream()
                    .mapToDouble(point -> Vectors.dot(point, sharpest))
                    .toArray());
            return new Sketch(
                    new NormalPopulation(frame, prior.effects(), prior.error()),
                    standardised(Arrays.stream(Vectors.spread(order.length, COUNT))
                            .mapToObj(i -> pooled.get(order[i]))
                            .toArray(double[][]::new)),
                    blur);
        }

        /** The normal with the points' moments. A trace of the prior keeps it from being flat. */
        private static Gaussian around(List<double[]> points, Gaussian prior) {
            Gaussian.Moments moments = Gaussian.Moments.of(
                    Matrices.transposed(points.toArray(double[][]::new), prior.mean().length),
                    Vectors.filled(points.size(), 1.0 / points.size()));
            return new Gaussian(moments.mean(), Matrices.plus(moments.covariance(), 1e-8, prior.covariance()));
        }

        /** Removes what chance did to the mean and the covariance, but does not inflate a direction that few patients span. */
        private static double[][] standardised(double[][] points) {
            Gaussian.Moments moments = Gaussian.Moments.of(
                    Matrices.transposed(points, points[0].length), Vectors.filled(points.length, 1.0 / points.length));
            double[][] scaling =
                    Matrices.mapEigenvalues(moments.covariance(), variance -> 1 / Math.sqrt(Math.max(variance, 0.5)));
            return Arrays.stream(points)
                    .map(point -> Matrices.times(scaling, Vectors.plus(point, -1, moments.mean())))
                    .toArray(double[][]::new);
        }
    }

    /** {@code width} is the share of the population's variance that a kernel has along the sharpest direction. */
    static KernelSet of(CohortDraws draws, Sketch sketch, double width, Workers workers) {
        double[] sharpest = Matrices.eigenvectorOfSmallest(sketch.blur());
        double least = Math.max(SHARP, Vectors.dot(sharpest, Matrices.times(sketch.blur(), sharpest)));
        DoubleUnaryOperator variance = blur -> Math.min(1, width * Math.max(SHARP, blur) / least);
        double[][] kernel = Matrices.mapEigenvalues(sketch.blur(), variance);
        double[][] drawIn = Matrices.mapEigenvalues(sketch.blur(), blur -> Math.sqrt(1 - variance.applyAsDouble(blur)));
        NormalPopulation population = sketch.population();
        Gaussian normal = population.normal();
        var components = new Components(
                Arrays.stream(sketch.centres())
                        .map(centre -> normal.colour(Matrices.times(drawIn, centre)))
                        .toArray(double[][]::new),
                Matrices.sandwich(normal.root(), kernel));
        Cohort cohort = draws.cohort();
        var matrix = LikelihoodMatrix.allocate(cohort.size(), components.count(), Precision.DOUBLE);
        workers.forEach(cohort.size(), row -> {
            Draws own = draws.posteriors().get(row);
            matrix.setLogRow(
                    row,
                    components
                            .logIntegrals(
                                    own.columns(),
                                    population.shift(cohort.subject(row).course()),
                                    new double[][] {own.logMasses()})[0]);
        });
        double[][] precision = normal.precision();
        double[][] smoothed = Arrays.stream(components.shape().covariance())
                .map(line -> Matrices.times(precision, line))
                .toArray(double[][]::new);
        return new KernelSet(population, components, smoothed, matrix);
    }

    double[] equalWeights() {
        return Vectors.filled(components.count(), 1.0 / components.count());
    }

    /** {@code normals} are what {@code whole} becomes for the cohorts that {@code refitted} belong to. */
    DensityPart part(
            double[] weights, List<double[]> refitted, NormalPopulation whole, List<NormalPopulation> normals) {
        return new DensityPart(
                components.means(),
                components.shape().covariance(),
                weights,
                population.effects(),
                IntStream.range(0, refitted.size())
                        .mapToObj(b -> new DensityPart.PartRefit(
                                refitted.get(b),
                                normals.get(b).slopes(),
                                Matrices.times(
                                        smoothed,
                                        Vectors.plus(
                                                normals.get(b).normal().mean(),
                                                -1,
                                                whole.normal().mean())),
                                null))
                        .toList());
    }
}
