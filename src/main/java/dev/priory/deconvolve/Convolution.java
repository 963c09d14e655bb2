package dev.priory.deconvolve;

import dev.priory.engine.parallel.Workers;
import dev.priory.engine.weights.EmIteration;
import dev.priory.engine.weights.LikelihoodOperator;
import java.util.Arrays;

/**
 * A blur as a likelihood (Klebanov et al., ZIB Report 16-57, appendix): the scene's pixels are the nodes, the image's
 * pixels the patients, and L_mk is the chance that light from k that was recorded at all was recorded at m. The
 * fixed-point step is then that of Richardson and Lucy.
 *
 * <p>Light crosses the frame both ways. So the scene is larger than the image, by the reach of the blur, and a node's
 * weight is its brightness times s_k, the share of its light that is recorded. Nothing is assumed of what lies outside.
 * A pixel records in proportion to its opacity, so that the colour of a transparent one does not count.
 */
final class Convolution implements LikelihoodOperator {
    private final PointSpread spread;
    private final Plane opacity;
    private final Plane recorded;

    /** 1 / s_k, or 0 for a node that was not seen. */
    private final Plane gain;

    Convolution(PointSpread spread, Plane opacity, Workers workers) {
        this.spread = spread;
        this.opacity = opacity;
        recorded = spread.gather(opacity, workers);
        gain = new Plane(
                recorded.width(),
                recorded.height(),
                Arrays.stream(recorded.values()).map(s -> s > 0 ? 1 / s : 0).toArray());
    }

    /** The scene within the frame, after these steps from a flat one. A pixel that was not seen keeps its value. */
    Plane restore(Plane image, int steps, Workers workers, Runnable afterStep) {
        Plane light = image.times(opacity.values());
        double total = light.sum();
        if (total == 0) {
            return image;
        }
        EmIteration iteration = EmIteration.from(this, light.values(), recorded.values());
        for (int step = 0; step < steps; step++) {
            iteration.advance(1, workers);
            afterStep.run();
        }
        Plane scene = gain.times(iteration.weights());
        double[] restored = new double[rows()];
        Arrays.setAll(restored, m -> {
            int x = m % image.width() + (spread.width() - 1) / 2;
            int y = m / image.width() + (spread.height() - 1) / 2;
            return gain.at(x, y) > 0 && opacity.values()[m] > 0 ? total * scene.at(x, y) : image.values()[m];
        });
        return new Plane(image.width(), image.height(), restored);
    }

    @Override
    public int rows() {
        return opacity.values().length;
    }

    @Override
    public int columns() {
        return gain.values().length;
    }

    @Override
    public double[] multiply(double[] weights, Workers workers) {
        return spread.blur(gain.times(weights), workers).times(opacity.values()).values();
    }

    @Override
    public double[] multiplyTransposed(double[] rowFactors, Workers workers) {
        return spread.gather(opacity.times(rowFactors), workers)
                .times(gain.values())
                .values();
    }
}
