/** Estimations as clients see them: their submission, their stored state and their results. */
@NullMarked
package dev.priory.estimation;

import org.jspecify.annotations.NullMarked;
