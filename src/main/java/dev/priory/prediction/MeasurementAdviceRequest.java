package dev.priory.prediction;

import dev.priory.engine.advice.MeasurementAdvisor.Candidate;
import dev.priory.engine.advice.MeasurementAdvisor.Question;
import dev.priory.engine.model.Model;
import dev.priory.engine.model.Treatment;
import dev.priory.engine.model.spec.TreatmentSpec;
import dev.priory.engine.patient.Site;
import dev.priory.engine.report.InvalidInputException;
import dev.priory.population.records.Patient;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** A patient, a treatment, and the readings that could be taken. */
public record MeasurementAdviceRequest(
        @Nullable String patientId,
        @Nullable Patient patient,
        @Nullable UUID priorId,
        @Nullable String treatment,
        @Nullable Map<String, TreatmentSpec> treatments,
        @Nullable Boolean underTreatment,
        List<CandidateReadings> candidates)
        implements PatientRequest {
    private static final int MOST_READINGS = 500;

    Question question(ServedPrior prior) {
        List<Candidate> readings = readings(prior.model());
        Map<String, TreatmentSpec> extra = Objects.requireNonNullElse(treatments, Map.of());
        Map<String, Treatment> known = prior.treatments(extra);
        String name = Choices.one(
                "treatment",
                "treatment",
                treatment,
                treatment == null && !extra.isEmpty() ? extra.keySet() : known.keySet());
        return new Question(
                name, Objects.requireNonNull(known.get(name)), Boolean.TRUE.equals(underTreatment), readings);
    }

    private List<Candidate> readings(Model model) {
        var readings = new LinkedHashMap<Site, Candidate>();
        for (int i = 0; i < candidates.size(); i++) {
            String at = "candidates[" + i + "]";
            for (Candidate reading : candidates.get(i).checked(model, at, MOST_READINGS)) {
                if (readings.put(reading.site(), reading) != null) {
                    throw new InvalidInputException(
                            at,
                            "'" + reading.site().observable() + "' at time "
                                    + reading.site().time() + " is a candidate already");
                }
            }
            if (readings.size() > MOST_READINGS) {
                throw new InvalidInputException(
                        "candidates", "there are at most " + MOST_READINGS + " readings in all");
            }
        }
        if (readings.isEmpty()) {
            throw new InvalidInputException("candidates", "give at least one");
        }
        return List.copyOf(readings.values());
    }
}
