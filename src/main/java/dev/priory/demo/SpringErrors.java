package dev.priory.demo;

import java.util.List;

/**
 * How far one prior's success rates lie from the true ones, for 300 springs under the paper's settings.
 *
 * @param paper in the paper's one cohort
 * @param low the 5th percentile over 100 simulated cohorts, which {@code PaperExamplesTest} works out anew
 * @param high the 95th
 */
public record SpringErrors(String method, String label, double paper, double low, double mean, double high) {
    public static final List<SpringErrors> ALL = List.of(
            new SpringErrors("NON_INFORMATIVE", "non-informative", 0.126, 0.110, 0.113, 0.117),
            new SpringErrors("NPMLE", "NPMLE", 0.135, 0.081, 0.127, 0.176),
            new SpringErrors("DS_MLE", "DS-MLE", 0.106, 0.083, 0.103, 0.122),
            new SpringErrors("MPLE", "MPLE", 0.097, 0.073, 0.111, 0.160));
}
