/** Populations and their patients. */
@NullMarked
package dev.priory.population;

import org.jspecify.annotations.NullMarked;
