/** Markov chains on any target, and their diagnostics. */
@NullMarked
package dev.priory.engine.mcmc;

import org.jspecify.annotations.NullMarked;
