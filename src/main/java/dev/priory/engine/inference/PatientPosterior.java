package dev.priory.engine.inference;

import dev.priory.engine.model.Subject;
import java.util.List;

/** One patient's weights on a prior's nodes, and the reasons to doubt them. The prior's own caveats are not among these. */
record PatientPosterior(
        Subject patient, double logEvidence, Posterior posterior, SuccessRates rates, List<Warning> warnings) {}
