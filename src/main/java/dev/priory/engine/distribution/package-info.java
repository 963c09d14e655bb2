/** Densities over a model's parameters, and coordinates for them. */
@NullMarked
package dev.priory.engine.distribution;

import org.jspecify.annotations.NullMarked;
