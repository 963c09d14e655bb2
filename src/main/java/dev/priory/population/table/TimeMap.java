package dev.priory.population.table;

/** Moves the times of a patient's rows. */
interface TimeMap {
    double at(long row, double time);
}
