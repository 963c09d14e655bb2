package dev.priory.engine.smooth;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.priory.engine.likelihood.Cohort;
import dev.priory.engine.likelihood.ErrorLaw;
import dev.priory.engine.parallel.Workers;
import dev.priory.engine.prior.DensityPart;
import dev.priory.engine.report.Progress;
import dev.priory.testing.Boluses;
import java.util.Comparator;
import java.util.List;
import org.hipparchus.stat.StatUtils;
import org.junit.jupiter.api.Test;

class TwoGroupsTest {
    /** Seven in ten have an elimination rate around 0.08, and the others around 0.2, each with a logSd of 0.2. */
    @Test
    void theFitGivesBackTheGroupsOfASimulatedCohort() {
        var own = new OwnPriorStudy(new Cohort(Boluses.MODEL, Boluses.cohort(7, 300)), 1, Workers.allCores());
        var study = new SmoothStudy(own, NormalSettings.USUAL, ErrorLaw.STATED, false, Progress.NONE);

        DensityFit fit = study.twoGroups();
        List<DensityPart> groups = fit.parts().stream()
                .sorted(Comparator.comparingDouble(part -> part.means()[0][0]))
                .toList();

        assertThat(groups.get(0).weights()[0]).isCloseTo(0.7, within(0.07));
        assertThat(Boluses.MODEL.space().fromScores(groups.get(0).means()[0])[0])
                .isCloseTo(0.08, withinPercentage(6));
        assertThat(Boluses.MODEL.space().fromScores(groups.get(1).means()[0])[0])
                .isCloseTo(0.2, withinPercentage(6));
        assertThat(fit.heldOut().total()).isGreaterThan(study.normal().heldOut().total() + 15);
        assertThat(StatUtils.variance(groups.get(0).refits().stream()
                        .mapToDouble(refit -> refit.weights()[0])
                        .toArray()))
                .isBetween(0.4 * 0.21 / 300, 3 * 0.21 / 300);
    }
}
