/** Stored models, the bundled ones among them, and simulations. */
@NullMarked
package dev.priory.catalog;

import org.jspecify.annotations.NullMarked;
