/**
 * From patients to priors ({@link dev.priory.engine.inference.Estimator}), and from a prior to one patient's posterior
 * and success rates ({@link dev.priory.engine.inference.Predictor}).
 *
 * <p>There are M patients and K nodes. L_mk is the likelihood of patient m's measurements at node k, a prior is a vector
 * w of weights on the nodes, and f_m = sum_k L_mk w_k (Klebanov et al., ZIB Report 16-57). A node whose simulation fails
 * has likelihood zero. Results depend on the seed and the data, and not on the order of patients or on the threads.
 */
@NullMarked
package dev.priory.engine.inference;

import org.jspecify.annotations.NullMarked;
