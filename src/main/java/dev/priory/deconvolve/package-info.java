/** {@code ./run deconvolve}: restores a blurred image by the fixed-point step that finds a prior's weights. */
@NullMarked
package dev.priory.deconvolve;

import org.jspecify.annotations.NullMarked;
