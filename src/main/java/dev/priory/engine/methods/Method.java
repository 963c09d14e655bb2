package dev.priory.engine.methods;

/** How a prior's weights are found. */
public enum Method {
    NON_INFORMATIVE,
    NPMLE,
    MPLE,
    DS_MLE,
    EARLY_STOPPED,
    REFERENCE;

    /** Whether the weights depend on measured values. */
    public boolean learns() {
        return this != NON_INFORMATIVE && this != REFERENCE;
    }
}
