package dev.priory.ehr.fhir;

import dev.priory.ehr.Wording;
import dev.priory.ehr.fhir.read.Entry;
import dev.priory.engine.posterior.Prediction;
import dev.priory.prediction.RecordedPrediction;
import java.math.BigDecimal;
import java.math.RoundingMode;
import org.hl7.fhir.r4.model.DateTimeType;
import org.hl7.fhir.r4.model.DecimalType;
import org.hl7.fhir.r4.model.RiskAssessment;

/** Writes a prediction as a RiskAssessment. */
final class RiskAssessments {
    private RiskAssessments() {}

    static RiskAssessment of(RecordedPrediction prediction, String modelId) {
        var assessment = new RiskAssessment();
        assessment.setId(prediction.id().toString());
        assessment.setStatus(RiskAssessment.RiskAssessmentStatus.FINAL);
        assessment.setOccurrence(new DateTimeType(prediction.createdAt().toString()));
        assessment
                .getMethod()
                .setText(
                        "Priory: empirical Bayes with the model " + modelId + " and the prior " + prediction.priorId());
        String patientId = prediction.patientId();
        if (patientId == null) {
            assessment.getSubject().setDisplay("The patient whose record came with the request");
        } else if (patientId.matches(Entry.ID)) {
            assessment.getSubject().setReference("Patient/" + patientId);
        } else {
            assessment.getSubject().setType("Patient").getIdentifier().setValue(patientId);
        }
        prediction.treatments().forEach((name, rate) -> add(assessment, name, rate));
        prediction
                .warnings()
                .forEach(warning ->
                        assessment.addNote().setText(warning.code() + ": " + Wording.literal(warning.message())));
        assessment.addNote().setText(Wording.DISCLAIMER);
        return assessment;
    }

    /** FHIR's probability is a percent, though its own example has a fraction. The rationale repeats it with the sign. */
    private static void add(RiskAssessment assessment, String treatment, Prediction.SuccessRate rate) {
        assessment
                .addPrediction()
                .setProbability(new DecimalType(
                        BigDecimal.valueOf(100 * rate.successRate()).setScale(1, RoundingMode.HALF_EVEN)))
                .setRationale("Chance of success: " + Wording.percent(rate.successRate()) + ". 90% interval: "
                        + Wording.interval(rate) + ". Before this patient's measurements: "
                        + Wording.percent(rate.priorRate()) + ".")
                .getOutcome()
                .setText("Success of the treatment " + treatment);
    }
}
