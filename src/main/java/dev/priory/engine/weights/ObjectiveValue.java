package dev.priory.engine.weights;

/**
 * An objective evaluated at some weights.
 *
 * @param products each of the objective's rows times the weights: f for data, p for channels
 * @param dataGradient d
 * @param informationGradient D
 * @param gradient G = d + gamma D
 * @param level w.G
 * @param gap the largest G of an allowed column, less the level
 */
record ObjectiveValue(
        double[] weights,
        double[] products,
        double[] dataGradient,
        double[] informationGradient,
        double[] gradient,
        double level,
        double gap) {}
