/** A population's prior as it is served. Nothing here knows how it was fitted. */
@NullMarked
package dev.priory.engine.prior;

import org.jspecify.annotations.NullMarked;
