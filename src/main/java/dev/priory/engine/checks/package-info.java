/** The checks that a pharmacometrician expects of a prior, from patients whom it was not fitted to. */
@NullMarked
package dev.priory.engine.checks;

import org.jspecify.annotations.NullMarked;
