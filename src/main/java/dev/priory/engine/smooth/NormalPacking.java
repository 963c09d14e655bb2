package dev.priory.engine.smooth;

import dev.priory.engine.distribution.Gaussian;
import dev.priory.engine.numerics.Matrices;
import dev.priory.engine.numerics.Vectors;
import dev.priory.engine.prior.CovariateEffect;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A population as one vector without bounds: the mean, the slopes, the covariance's root with a logarithmic diagonal, and the error. */
record NormalPacking(NormalPopulation shape, @Nullable ErrorSizes sizes) {
    /** In sds of the model's own prior. A leap beyond these would not be taken, and could overflow. */
    private static final double NARROWEST = 1e-5;

    private static final double WIDEST = 1e2;

    double[] packed(NormalPopulation population) {
        DoubleStream.Builder values = DoubleStream.builder();
        Arrays.stream(Vectors.joined(population.normal().mean(), population.slopes()))
                .forEach(values);
        double[][] root = population.normal().root();
        for (int i = 0; i < root.length; i++) {
            Arrays.stream(root[i], 0, i).forEach(values);
            values.add(Math.log(root[i][i]));
        }
        return Vectors.joined(
                values.build().toArray(), sizes == null ? new double[0] : sizes.packed(population.error()));
    }

    NormalPopulation unpacked(double[] values) {
        int dimension = shape.dimension();
        int at = dimension;
        var effects = new ArrayList<CovariateEffect>();
        for (CovariateEffect effect : shape.effects()) {
            effects.add(effect.withSlope(values[at++]));
        }
        double[][] root = new double[dimension][dimension];
        for (int i = 0; i < dimension; i++) {
            for (int j = 0; j < i; j++) {
                root[i][j] = Math.max(-WIDEST, Math.min(WIDEST, values[at++]));
            }
            root[i][i] = Math.max(NARROWEST, Math.min(WIDEST, Math.exp(values[at++])));
        }
        double[][] covariance = Matrices.sandwich(root, Matrices.identity(dimension));
        IntStream.range(0, dimension).forEach(j -> covariance[j][j] *= 1 + 1e-12);
        return new NormalPopulation(
                new Gaussian(Arrays.copyOf(values, dimension), covariance),
                List.copyOf(effects),
                sizes == null ? shape.error() : sizes.unpacked(Arrays.copyOfRange(values, at, values.length)));
    }
}
