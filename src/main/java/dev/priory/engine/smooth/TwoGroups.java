package dev.priory.engine.smooth;

import dev.priory.engine.numerics.Vectors;
import dev.priory.engine.prior.DensityPart;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** A population in two normal groups, such as slow and fast metabolisers, that differ in their means alone. */
record TwoGroups(NormalPopulation first, double[] secondMean, double secondShare) {
    List<NormalPopulation> groups() {
        return List.of(first, first.at(secondMean));
    }

    double[] shares() {
        return new double[] {1 - secondShare, secondShare};
    }

    /** One for each group. */
    List<DensityPart> parts(List<TwoGroups> refits) {
        return IntStream.range(0, 2)
                .mapToObj(g -> groups().get(g)
                        .part(refits.stream()
                                .map(refit -> refit.groups().get(g))
                                .toList())
                        .weighted(
                                shares()[g],
                                refits.stream()
                                        .mapToDouble(refit -> refit.shares()[g])
                                        .toArray()))
                .toList();
    }

    /** As one vector without bounds. */
    double[] packed() {
        return Vectors.joined(
                Vectors.joined(new NormalPacking(first, null).packed(first), secondMean),
                new double[] {Math.log(secondShare / (1 - secondShare))});
    }

    /** The population of this one's shape that such a vector stands for. */
    TwoGroups unpacked(double[] values) {
        int last = values.length - 1;
        return new TwoGroups(
                new NormalPacking(first, null).unpacked(values),
                Arrays.copyOfRange(values, last - secondMean.length, last),
                1 / (1 + Math.exp(-Math.max(-20, Math.min(20, values[last])))));
    }
}
