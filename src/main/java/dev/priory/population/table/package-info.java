/** Patients out of table files, and into the long table. */
@NullMarked
package dev.priory.population.table;

import org.jspecify.annotations.NullMarked;
