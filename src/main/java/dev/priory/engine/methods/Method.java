package dev.priory.engine.methods;

/** How a prior is found. */
public enum Method {
    NON_INFORMATIVE,
    NPMLE,
    MPLE,
    DS_MLE,
    EARLY_STOPPED,
    REFERENCE,
    /** One multivariate normal distribution. */
    NORMAL,
    /** A mixture of the others. */
    BLEND;

    /** Whether the prior depends on measured values. */
    public boolean learns() {
        return this != NON_INFORMATIVE && this != REFERENCE;
    }
}
