/** Spreads a computation over threads and vector lanes, and stops it on request. */
@NullMarked
package dev.priory.engine.parallel;

import org.jspecify.annotations.NullMarked;
