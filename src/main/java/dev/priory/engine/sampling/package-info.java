/** Where nodes come from. */
@NullMarked
package dev.priory.engine.sampling;

import org.jspecify.annotations.NullMarked;
