package dev.priory.engine.model.spec;

/** A way in which a model departs from the file that it was translated from. It changes no result. */
public record ModelWarning(String code, String message) {}
