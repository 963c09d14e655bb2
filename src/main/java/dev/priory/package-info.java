/** The entry point. Each package below is one capability. */
@NullMarked
package dev.priory;

import org.jspecify.annotations.NullMarked;
