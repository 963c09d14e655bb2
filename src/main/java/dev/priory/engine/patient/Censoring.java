package dev.priory.engine.patient;

/** The side of a measurement's value on which the true reading lies. */
public enum Censoring {
    BELOW,
    ABOVE
}
