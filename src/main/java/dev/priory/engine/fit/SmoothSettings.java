package dev.priory.engine.fit;

import dev.priory.engine.smooth.NormalSettings;
import org.jspecify.annotations.Nullable;

/**
 * What a request says of priors that have a density.
 *
 * @param enabled whether the paper's methods weigh smooth components, or nodes; null goes by the rest of the request
 * @param kernel see {@link KernelBasis#width}; null lets held-out patients choose
 */
public record SmoothSettings(
        @Nullable Boolean enabled, @Nullable Double kernel, NormalSettings normal) {
    public static final SmoothSettings USUAL = new SmoothSettings(null, null, NormalSettings.USUAL);
}
