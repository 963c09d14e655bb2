package dev.priory.engine.fit;

import dev.priory.engine.methods.Basis;
import dev.priory.engine.methods.DsMleMethod;
import dev.priory.engine.methods.EarlyStopping;
import dev.priory.engine.methods.Method;
import dev.priory.engine.methods.MpleMethod;
import dev.priory.engine.methods.NpmleMethod;
import dev.priory.engine.methods.PriorMethod;
import dev.priory.engine.selection.Blend;
import dev.priory.engine.selection.Scores;
import java.util.List;

/** The paper's estimators as a request sets them up, and what each counts for in a blend. */
final class Estimators {
    /** The other methods are tuned on the patients who score them, which is worth about so much by chance. */
    private static final double NORMAL_ODDS = 5;

    private Estimators() {}

    /** For the methods that work on any basis. */
    static PriorMethod of(Method method, Basis basis, EstimationSettings settings) {
        return switch (method) {
            case NPMLE -> new NpmleMethod(basis, settings.iterations());
            case MPLE -> new MpleMethod(basis, settings.gamma(), settings.iterations());
            case DS_MLE -> new DsMleMethod(basis, settings.bandwidth(), settings.iterations());
            case EARLY_STOPPED -> new EarlyStopping(basis, settings.iterations());
            case NON_INFORMATIVE, REFERENCE, NORMAL, BLEND ->
                throw new IllegalArgumentException(method + " does not work on any basis");
        };
    }

    /** {@code published} is the number of patients behind the model's own prior, and so the odds that it is right. */
    static Blend.Candidate candidate(Method method, Scores heldOut, int published) {
        return method == Method.NON_INFORMATIVE
                ? new Blend.Candidate(heldOut, 1, published)
                : new Blend.Candidate(heldOut, 0, 0);
    }

    /** The odds are for the two together. A small cohort cannot rule a subgroup out, so each keeps half a patient. */
    static List<Blend.Candidate> normalFits(Scores oneGroup, Scores twoGroups) {
        return List.of(new Blend.Candidate(oneGroup, 0.5, 0), new Blend.Candidate(twoGroups, 0.5, NORMAL_ODDS));
    }
}
