package dev.priory.deconvolve;

import dev.priory.engine.parallel.Workers;
import java.util.Arrays;
import java.util.List;

/**
 * What the blur makes of one bright pixel, as kernels that are applied in turn. The point itself lies at (width / 2,
 * height / 2), counted from 0 and rounded down. The sums are direct: a Fourier transform would turn zeros into noise of
 * either sign, which the fixed-point step divides by.
 */
record PointSpread(List<Plane> kernels) {
    private static final int ROWS_PER_TASK = 32;

    /** A row and a column, cut at four standard deviations. */
    static PointSpread gaussian(double sigma) {
        int radius = (int) Math.ceil(4 * sigma);
        double[] bell = new double[2 * radius + 1];
        Arrays.setAll(bell, i -> Math.exp(-0.5 * Math.pow((i - radius) / sigma, 2)));
        return new PointSpread(
                List.of(normalised(new Plane(bell.length, 1, bell)), normalised(new Plane(1, bell.length, bell))));
    }

    /** The image must not be all black. Its brightness does not matter. */
    static PointSpread of(Plane image) {
        return new PointSpread(List.of(normalised(image)));
    }

    private static Plane normalised(Plane kernel) {
        return kernel.times(
                Plane.filled(kernel.width(), kernel.height(), 1 / kernel.sum()).values());
    }

    int width() {
        return 1 + kernels.stream().mapToInt(kernel -> kernel.width() - 1).sum();
    }

    int height() {
        return 1 + kernels.stream().mapToInt(kernel -> kernel.height() - 1).sum();
    }

    /** The blurred image, where all that shines into it is known. It is smaller than the scene. */
    Plane blur(Plane scene, Workers workers) {
        Plane image = scene;
        for (Plane kernel : kernels) {
            image = pass(image, kernel, -1, workers);
        }
        return image;
    }

    /** The transpose of {@link #blur}. */
    Plane gather(Plane image, Workers workers) {
        Plane scene = image;
        for (Plane kernel : kernels) {
            scene = pass(scene, kernel, 1, workers);
        }
        return scene;
    }

    /** {@code growth} is -1 for the convolution, and 1 for its transpose. */
    private static Plane pass(Plane in, Plane kernel, int growth, Workers workers) {
        int width = in.width() + growth * (kernel.width() - 1);
        int height = in.height() + growth * (kernel.height() - 1);
        double[] out = new double[width * height];
        workers.forEach((height + ROWS_PER_TASK - 1) / ROWS_PER_TASK, task -> {
            double[] sum = new double[width];
            double[] shifted = new double[width];
            for (int y = task * ROWS_PER_TASK; y < Math.min(height, (task + 1) * ROWS_PER_TASK); y++) {
                Arrays.fill(sum, 0);
                for (int j = 0; j < kernel.height(); j++) {
                    int row = y - growth * (kernel.height() - 1 - j);
                    for (int i = 0; i < kernel.width() && row >= 0 && row < in.height(); i++) {
                        if (kernel.at(i, j) > 0) {
                            addRow(in, row, -growth * (kernel.width() - 1 - i), kernel.at(i, j), shifted, sum);
                        }
                    }
                }
                System.arraycopy(sum, 0, out, y * width, width);
            }
        });
        return new Plane(width, height, out);
    }

    /** Adds factor x in(x + shift, row) to sum(x). HotSpot vectorises the loop only if both arrays have one index. */
    private static void addRow(Plane in, int row, int shift, double factor, double[] shifted, double[] sum) {
        int from = Math.max(0, -shift);
        int to = Math.min(sum.length, in.width() - shift);
        System.arraycopy(in.values(), row * in.width() + from + shift, shifted, from, to - from);
        for (int x = from; x < to; x++) {
            sum[x] += factor * shifted[x];
        }
    }
}
