package dev.priory.prediction;

import dev.priory.engine.report.Warning;
import dev.priory.population.records.Patient;
import java.util.List;
import java.util.stream.Stream;

/** The patient and the prior of a request, with the warnings about that record and that choice. */
record ResolvedRequest(Patient patient, ServedPrior prior, List<Warning> warnings) {
    List<Warning> warningsWith(List<Warning> ofTheEngine) {
        return Stream.concat(ofTheEngine.stream(), warnings.stream()).toList();
    }
}
