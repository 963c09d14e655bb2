/**
 * From a prior to one patient's posterior, success rates and bands. Start at {@link
 * dev.priory.engine.posterior.Predictor}.
 */
@NullMarked
package dev.priory.engine.posterior;

import org.jspecify.annotations.NullMarked;
