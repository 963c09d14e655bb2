package dev.priory.priors;

import java.util.List;

/** A prior's numbers. Each node has one value for each parameter, in the order of {@code parameters}, and one weight. */
public record PriorNodes(List<String> parameters, double[][] nodes, double[] weights) {}
