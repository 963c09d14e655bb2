package dev.priory.engine.errors;

import dev.priory.engine.likelihood.ObservableError;
import dev.priory.engine.model.Departure;
import dev.priory.engine.model.Observable;
import java.util.Arrays;
import java.util.PrimitiveIterator;
import java.util.stream.DoubleStream;

/** The free numbers of an error as one vector without bounds: the sizes that are above 0, the wild share, and the departure. */
record ErrorPacking(ObservableError shape, boolean sizes) {
    /** Beyond this, a share is at its bound, and the search would find no slope to come back on. */
    private static final double LARGEST_LOGIT = 7;

    double[] packed() {
        DoubleStream.Builder values = DoubleStream.builder();
        DoubleStream.of(shape.factor(), shape.additive(), shape.proportional())
                .filter(size -> sizes && size > 0)
                .map(Math::log)
                .forEach(values);
        if (shape.wild() != null) {
            values.add(logit(shape.wild() / Observable.MOST_WILD));
        }
        if (shape.departure() != null) {
            values.add(logit(shape.departure().share() / Departure.LARGEST_SHARE))
                    .add(Math.log(shape.departure().time()));
        }
        return values.build().toArray();
    }

    ObservableError unpacked(double[] packed) {
        PrimitiveIterator.OfDouble values = Arrays.stream(packed).iterator();
        double[] size = DoubleStream.of(shape.factor(), shape.additive(), shape.proportional())
                .map(old -> sizes && old > 0 ? positive(values.nextDouble()) : old)
                .toArray();
        return shape.sized(size[0], size[1], size[2])
                .withWild(shape.wild() == null ? null : Observable.MOST_WILD * share(values.nextDouble()))
                .withDeparture(
                        shape.departure() == null
                                ? null
                                : new Departure(
                                        Departure.LARGEST_SHARE * share(values.nextDouble()),
                                        positive(values.nextDouble())));
    }

    private static double positive(double log) {
        return Math.exp(Math.max(-300, Math.min(300, log)));
    }

    private static double logit(double share) {
        return Math.max(-LARGEST_LOGIT, Math.min(LARGEST_LOGIT, Math.log(share / (1 - share))));
    }

    private static double share(double logit) {
        return 1 / (1 + Math.exp(-Math.max(-LARGEST_LOGIT, Math.min(LARGEST_LOGIT, logit))));
    }
}
