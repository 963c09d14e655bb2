/** Fits priors that have a density, prior(u | c) = sum_k w_k Normal(u; m_k + B g(c), S), over the parameters' scores u.
 *
 * <p>{@link dev.priory.engine.smooth.NormalSearch} finds the one-component fit, with its covariate effects and error.
 * It leaves each patient's posterior covered by simulated points. Every fold, refit and kernel after it only reweights
 * those. */
@NullMarked
package dev.priory.engine.smooth;

import org.jspecify.annotations.NullMarked;
