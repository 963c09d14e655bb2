/** Arrays, normal distributions, random streams and the optimiser. Nothing here knows of patients. */
@NullMarked
package dev.priory.engine.numerics;

import org.jspecify.annotations.NullMarked;
