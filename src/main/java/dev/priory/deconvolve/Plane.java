package dev.priory.deconvolve;

import java.util.Arrays;

/** One channel of an image, row after row. */
record Plane(int width, int height, double[] values) {
    static Plane filled(int width, int height, double value) {
        double[] values = new double[width * height];
        Arrays.fill(values, value);
        return new Plane(width, height, values);
    }

    double at(int x, int y) {
        return values[y * width + x];
    }

    /** Pixel by pixel. */
    Plane times(double[] factors) {
        double[] product = new double[values.length];
        for (int i = 0; i < product.length; i++) {
            product[i] = values[i] * factors[i];
        }
        return new Plane(width, height, product);
    }

    double sum() {
        return Arrays.stream(values).sum();
    }
}
