/** A patient's record as users write it, and its translation for the engine. */
@NullMarked
package dev.priory.population.records;

import org.jspecify.annotations.NullMarked;
