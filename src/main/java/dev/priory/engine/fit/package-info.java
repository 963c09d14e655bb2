/**
 * From patients to priors. Start at {@link dev.priory.engine.fit.Estimator}.
 *
 * <p>Results depend on the seed and the data, and not on the order of patients or on the threads.
 */
@NullMarked
package dev.priory.engine.fit;

import org.jspecify.annotations.NullMarked;
