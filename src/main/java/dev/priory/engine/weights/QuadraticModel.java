package dev.priory.engine.weights;

/**
 * The objective's quadratic model on a round's columns.
 *
 * @param gradient less its mean under the centre's weights
 * @param centre the current weights
 * @param guess a point of the simplex to start from
 * @param scale the size of the Hessian's smaller entries
 * @param slack the slope that may be left
 */
record QuadraticModel(
        Curvature curvature, double[] gradient, double[] centre, double[] guess, double scale, double slack) {}
