/** Units and dates as clinics write them, and their conversion to a model's. */
@NullMarked
package dev.priory.population.units;

import org.jspecify.annotations.NullMarked;
