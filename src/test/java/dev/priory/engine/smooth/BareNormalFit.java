package dev.priory.engine.smooth;

import dev.priory.engine.errors.ErrorForm;
import dev.priory.engine.errors.ErrorSettings;
import dev.priory.engine.likelihood.Cohort;
import dev.priory.engine.likelihood.ErrorLaw;
import dev.priory.engine.model.Model;
import dev.priory.engine.numerics.Vectors;
import dev.priory.engine.parallel.Workers;
import dev.priory.engine.patient.Course;
import dev.priory.engine.patient.Subject;
import dev.priory.engine.report.Progress;
import java.util.List;

/** The one-component fit alone, as other programs make it: no folds, refits or checks. It has no correlations or effects, and a combined error. */
public final class BareNormalFit {
    private BareNormalFit() {}

    /** Returns -2 log L. */
    public static double deviance(Model model, List<Subject> subjects, Workers workers) {
        var start = new OwnPriorStudy(new Cohort(model, subjects), 1, workers);
        var settings = new NormalSettings(1, true, List.of(), ErrorSettings.of(ErrorForm.COMBINED));
        var search = new NormalSearch(start.draws, settings, ErrorLaw.STATED, List.of(), 1, workers, Progress.NONE);
        search.learnError(ErrorForm.COMBINED);
        search.polish();
        if (!search.converged()) {
            throw new IllegalStateException("the fit did not converge");
        }
        return -2
                * Vectors.sum(
                        search.draws().logEvidences(row -> search.population().density(Course.NONE), workers));
    }
}
