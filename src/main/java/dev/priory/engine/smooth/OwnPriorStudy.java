package dev.priory.engine.smooth;

import dev.priory.engine.distribution.ScoreMixture;
import dev.priory.engine.likelihood.Cohort;
import dev.priory.engine.likelihood.ErrorLaw;
import dev.priory.engine.likelihood.Split;
import dev.priory.engine.model.Model;
import dev.priory.engine.numerics.Vectors;
import dev.priory.engine.parallel.Workers;
import dev.priory.engine.patient.Course;
import dev.priory.engine.posterior.Modes;
import dev.priory.engine.prior.DensityPart;
import dev.priory.engine.selection.ValidationReport;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A cohort under the model's own prior and error, where every smooth estimation starts. */
public final class OwnPriorStudy {
    private static final int PROBED_PATIENTS = 20;
    /** The mean share of a posterior outside its main mode from which on a cohort counts as having several. */
    private static final double MINOR_MODES = 0.1;

    final CohortDraws draws;
    final List<Split> folds;
    final long seed;
    final Workers workers;

    /** Throws {@link InvalidInputException} for a patient who is impossible at every point. */
    public OwnPriorStudy(Cohort cohort, long seed, Workers workers) {
        this.seed = seed;
        this.workers = workers;
        folds = Split.folds(cohort, seed);
        draws = CohortDraws.of(
                cohort,
                NormalPopulation.own(cohort.model()),
                null,
                CohortDraws.Size.FIRST,
                seed,
                "first draws",
                workers);
    }

    public List<Split> folds() {
        return folds;
    }

    public DensityFit fit() {
        Model model = draws.cohort().model();
        ScoreMixture own = NormalPopulation.own(model).density(Course.NONE);
        return DensityFit.fixed(
                List.of(DensityPart.own(model.space())), folds, draws.logEvidences(row -> own, workers));
    }

    public @Nullable ValidationReport validation() {
        return SmoothValidation.reports(
                        draws,
                        folds,
                        Collections.nCopies(
                                folds.size(),
                                NormalPopulation.own(draws.cohort().model())),
                        List.of(fit()),
                        ErrorLaw.STATED,
                        false,
                        seed,
                        workers)
                .get(0)
                .report();
    }

    public double[] bestChiSquares() {
        return draws.bestChiSquares(ErrorLaw.STATED);
    }

    /** The largest share of the prior at which one patient's simulation fails. */
    public double failedShare() {
        return draws.failedShare();
    }

    /** Whether patients' measurements often have several explanations that lie apart, such as the aliases of a frequency. */
    boolean hasSeveralModes() {
        Cohort cohort = draws.cohort();
        int[] rows = Vectors.spread(cohort.size(), PROBED_PATIENTS);
        ScoreMixture own = CohortDraws.proposal(cohort.model(), NormalPopulation.own(cohort.model()), Course.NONE);
        return workers
                        .map(
                                rows.length,
                                i -> Modes.minorShare(
                                        cohort.model(),
                                        cohort.subject(rows[i]).course(),
                                        cohort.likelihood(rows[i], ErrorLaw.STATED),
                                        own,
                                        draws.posteriors().get(rows[i]),
                                        workers.single()))
                        .stream()
                        .mapToDouble(Double::doubleValue)
                        .sum()
                > MINOR_MODES * rows.length;
    }
}
