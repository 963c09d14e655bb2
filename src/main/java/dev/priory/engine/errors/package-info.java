/** Learns how a cohort's readings err: the sizes, wild values and departures. */
@NullMarked
package dev.priory.engine.errors;

import org.jspecify.annotations.NullMarked;
