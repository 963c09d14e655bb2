package dev.priory.engine.errors;

/** What is learned of the size of each observable's error. */
public enum ErrorForm {
    /** Nothing: the model's formula stands. */
    STATED,
    /** A factor on the model's formula. */
    SCALED,
    /** A constant sd. */
    ADDITIVE,
    /** An sd in proportion to the prediction. */
    PROPORTIONAL,
    /** Both, added as variances. */
    COMBINED
}
