package dev.priory.engine.inference;

/** How the nodes are placed. */
public enum NodeStrategy {
    GRID,
    SOBOL,
    ADAPTIVE,
    POSTERIOR_SAMPLES
}
