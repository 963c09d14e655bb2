package dev.priory.estimation;

import java.util.UUID;

/** One run of an estimation. The queue may start a second while the first still runs, and only the latest counts. */
record Attempt(UUID estimationId, int number, String populationId, String request) {}
