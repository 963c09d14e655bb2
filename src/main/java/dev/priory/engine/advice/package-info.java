/** Which dose, and which reading next, from one patient's posterior. */
@NullMarked
package dev.priory.engine.advice;

import org.jspecify.annotations.NullMarked;
