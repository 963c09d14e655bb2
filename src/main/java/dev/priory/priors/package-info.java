/** Stored priors, the requests that they were made from, and which of them serve a population. */
@NullMarked
package dev.priory.priors;

import org.jspecify.annotations.NullMarked;
