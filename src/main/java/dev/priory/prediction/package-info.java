/** Predictions for one patient, and their record. */
@NullMarked
package dev.priory.prediction;

import org.jspecify.annotations.NullMarked;
