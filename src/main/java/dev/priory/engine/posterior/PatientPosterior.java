package dev.priory.engine.posterior;

import dev.priory.engine.patient.Subject;
import dev.priory.engine.report.Warning;
import java.util.List;

/** One patient's weights on a prior's nodes, and the reasons to doubt them. The prior's own caveats are not among these. */
public record PatientPosterior(
        Subject patient, double logEvidence, Posterior posterior, SuccessRates rates, List<Warning> warnings) {}
