/**
 * Integrates a system of differential equations through a schedule of doses, observations and windows.
 *
 * <p>Nobody chooses a method. A small linear system with constant coefficients, which most drug models are, is advanced
 * exactly by its matrix exponential. Batches of one go faster still in
 * closed form, through a {@link dev.priory.engine.ode.ModalFlow}. Everything else, stiff or not, goes to the Rosenbrock method Rodas4.
 * A {@link dev.priory.engine.ode.Batch} takes the steps of several runs at once, in the lanes of vectors.
 */
@NullMarked
package dev.priory.engine.ode;

import org.jspecify.annotations.NullMarked;
