/** A patient's data, as numbers in the model's units. */
@NullMarked
package dev.priory.engine.patient;

import org.jspecify.annotations.NullMarked;
