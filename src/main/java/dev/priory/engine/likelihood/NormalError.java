package dev.priory.engine.likelihood;

import dev.priory.engine.model.Observable;
import dev.priory.engine.numerics.NormalTable;
import dev.priory.engine.numerics.Streams;
import dev.priory.engine.numerics.Vectors;
import dev.priory.engine.patient.Censoring;
import dev.priory.engine.weights.GaussianRows;
import java.util.Map;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;

/**
 * Independent normal errors.
 *
 * @param scale the factor on every sd
 * @param sizes by observable, where they were learned; a measurement's own sd is not touched by these
 */
public record NormalError(double scale, Map<String, ErrorSize> sizes) implements ErrorLaw {
    public NormalError(double scale) {
        this(scale, Map.of());
    }

    @Override
    public double sd(Observable observable, double stated, double centre) {
        ErrorSize size = sizes.get(observable.name());
        return scale * (size == null ? stated : size.sd(stated, centre));
    }

    @Override
    public boolean growsWithPrediction(Observable observable) {
        ErrorSize size = sizes.get(observable.name());
        return size != null && size.proportional() > 0;
    }

    @Override
    public double ownSd(double stated) {
        return scale * stated;
    }

    @Override
    public double logDensity(double z) {
        return NormalTable.logDensity(z);
    }

    @Override
    public double logTail(Censoring side, double z) {
        return Double.isNaN(z) ? Double.NEGATIVE_INFINITY : NormalTable.logCdf(side == Censoring.BELOW ? z : -z);
    }

    @Override
    public Score score(@Nullable Censoring side, double z) {
        if (side == null) {
            return new Score(z, 1);
        }
        double inside = side == Censoring.BELOW ? z : -z;
        double hazard = Vectors.finite(Math.exp(NormalTable.logDensity(inside) - NormalTable.logCdf(inside)));
        return new Score(
                side == Censoring.BELOW ? -hazard : hazard,
                Math.max(0, Math.min(1, Vectors.finite(hazard * (hazard + inside)))));
    }

    @Override
    public double[] draw(int count, SplittableRandom random) {
        return Streams.stratifiedNormals(count, random);
    }

    @Override
    public void addLogDensities(
            double[] row, double value, double[] centres, double[] inverseSds, double[] logNormalisers) {
        if (inverseSds.length == row.length) {
            GaussianRows.add(row, value, centres, inverseSds, logNormalisers);
        } else {
            GaussianRows.add(row, value, centres, inverseSds[0], logNormalisers[0]);
        }
    }
}
