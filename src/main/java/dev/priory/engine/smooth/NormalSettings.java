package dev.priory.engine.smooth;

import dev.priory.engine.errors.ErrorSettings;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * How to fit the one-component prior.
 *
 * @param shrinkage the weight of the pull towards the model's own prior, in patients
 * @param diagonal whether the parameters are taken as uncorrelated
 * @param terms the covariate effects to fit; null lets the cohort choose
 *
 */
public record NormalSettings(
        double shrinkage, boolean diagonal, @Nullable List<Term> terms, ErrorSettings error) {
    public static final NormalSettings USUAL = new NormalSettings(1, false, null, ErrorSettings.USUAL);

    /** {@code logarithmic} is null for the usual form: logarithmic where all values are above 0, unless there are only two. */
    public record Term(
            String parameter, String covariate, @Nullable Boolean logarithmic) {}
}
