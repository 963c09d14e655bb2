package dev.priory.engine.nodes;

import static org.assertj.core.api.Assertions.assertThat;

import dev.priory.engine.distribution.UnitCube;
import dev.priory.engine.likelihood.Cohort;
import dev.priory.engine.likelihood.CohortForecasts;
import dev.priory.engine.likelihood.ErrorLaw;
import dev.priory.engine.likelihood.Split;
import dev.priory.engine.numerics.Streams;
import dev.priory.engine.parallel.Workers;
import dev.priory.engine.report.Progress;
import dev.priory.engine.weights.LikelihoodMatrix;
import dev.priory.testing.Boluses;
import java.util.List;
import org.junit.jupiter.api.Test;

class SupportSearchTest {
    /** With so large a gain to reach, every round is quiet. */
    @Test
    void aSearchHasSettledOnlyAfterAllItsQuietRounds() {
        var cohort = new Cohort(Boluses.MODEL, Boluses.cohort(1, 6));
        Workers one = Workers.of(1);
        double[][] base = UnitCube.sobol(2, 64, Streams.of(1, "base"));
        LikelihoodMatrix matrix = new CohortForecasts(cohort, UnitCube.toNodes(Boluses.MODEL.space(), base, one))
                .matrix(ErrorLaw.STATED, one, Progress.NONE);
        var search = new SupportSearch(cohort, base, matrix, ErrorLaw.STATED, 1, one);

        assertThat(search.refine(Split.whole(cohort), List.of(), new SupportSearch.Effort(1e9, 4, 1))
                        .settled())
                .isFalse();
        assertThat(search.refine(Split.whole(cohort), List.of(), new SupportSearch.Effort(1e9, 4, 1_000_000_000))
                        .settled())
                .isTrue();
    }
}
