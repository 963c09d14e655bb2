/**
 * Finds the weights of a prior on fixed nodes: NPMLE, MPLE and the reference prior, by fixed steps or to a certified
 * optimum.
 *
 * <p>Rows m are patients and columns k are nodes. L is the likelihood matrix, c the row weights, w the prior's weights
 * and f = L w. Work is cut by the size of the problem alone and summed in a fixed order, so results are the same to the
 * last bit for any number of threads.
 */
@NullMarked
package dev.priory.engine.weights;

import org.jspecify.annotations.NullMarked;
