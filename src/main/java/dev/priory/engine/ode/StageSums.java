package dev.priory.engine.ode;

import dev.priory.engine.expression.Lanes;
import dev.priory.engine.expression.Piece;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorSpecies;

/**
 * What {@link Rodas4} does between two stages, for all lanes: it keeps the solution k_s and sums up the next stage's
 * argument and correction. This is half of a step's arithmetic and the same for every model, so it is one loop that
 * HotSpot optimises once. It must add in the order of its generated scalar twin.
 */
final class StageSums extends Piece {
    private static final VectorSpecies<Double> SPECIES = DoubleVector.SPECIES_PREFERRED;

    private final Rodas4 slots;
    private final int stage;

    StageSums(Rodas4 slots, int stage) {
        this.slots = slots;
        this.stage = stage;
    }

    @Override
    public void run(double[] m) {
        double[] a = Rodas4.A[stage + 1];
        double[] c = Rodas4.C[stage + 1];
        int width = slots.size * Lanes.COUNT;
        int y = Lanes.place(slots.firstState, 0);
        int k = Lanes.place(slots.firstK[0], 0);
        int argument = Lanes.place(slots.firstArgument, 0);
        int correction = Lanes.place(slots.firstCorrection, 0);
        System.arraycopy(m, Lanes.place(slots.firstError, 0), m, k + stage * width, width);
        DoubleVector inverseStep = DoubleVector.fromArray(SPECIES, m, Lanes.place(slots.inverseStep, 0));
        for (int i = 0; i < width; i += Lanes.COUNT) {
            DoubleVector kj = DoubleVector.fromArray(SPECIES, m, k + i);
            DoubleVector point = DoubleVector.fromArray(SPECIES, m, y + i).add(kj.mul(a[0]));
            DoubleVector sum = kj.mul(c[0]);
            for (int j = 1, at = k + width + i; at < k + (stage + 1) * width; j++, at += width) {
                kj = DoubleVector.fromArray(SPECIES, m, at);
                point = point.add(kj.mul(a[j]));
                sum = sum.add(kj.mul(c[j]));
            }
            point.intoArray(m, argument + i);
            sum.mul(inverseStep).intoArray(m, correction + i);
        }
    }
}
