package dev.priory.prediction;

import dev.priory.estimation.Warnings;
import dev.priory.platform.web.Warning;
import dev.priory.population.Patient;
import java.util.List;
import java.util.stream.Stream;

/** The patient and the prior of a request, with the warnings about that record and that choice. */
record Case(Patient patient, ServedPrior prior, List<Warning> warnings) {
    List<Warning> warningsWith(List<dev.priory.engine.inference.Warning> ofTheEngine) {
        return Stream.concat(Warnings.of(ofTheEngine).stream(), warnings.stream())
                .toList();
    }
}
