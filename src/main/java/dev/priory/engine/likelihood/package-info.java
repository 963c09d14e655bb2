/**
 * The probability of a patient's measurements, given parameters.
 *
 * <p>There are M patients and K nodes. L_mk is the likelihood of patient m's measurements at node k, a prior on nodes
 * is a vector w of weights, and f_m = sum_k L_mk w_k (Klebanov et al., ZIB Report 16-57). A node whose simulation
 * fails has likelihood zero.
 */
@NullMarked
package dev.priory.engine.likelihood;

import org.jspecify.annotations.NullMarked;
