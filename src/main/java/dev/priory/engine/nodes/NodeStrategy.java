package dev.priory.engine.nodes;

/** How the nodes are placed. */
public enum NodeStrategy {
    GRID,
    SOBOL,
    ADAPTIVE,
    POSTERIOR_SAMPLES
}
