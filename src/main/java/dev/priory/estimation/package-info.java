/** Estimation jobs, the priors that they store, and which prior is active. */
@NullMarked
package dev.priory.estimation;

import org.jspecify.annotations.NullMarked;
