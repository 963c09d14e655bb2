/** Choosing among priors and checking them, on held-out patients and on resampled cohorts. */
@NullMarked
package dev.priory.engine.selection;

import org.jspecify.annotations.NullMarked;
