/** Spreads a computation over threads, and stops it on request. */
@NullMarked
package dev.priory.engine.parallel;

import org.jspecify.annotations.NullMarked;
