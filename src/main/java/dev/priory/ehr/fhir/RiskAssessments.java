package dev.priory.ehr.fhir;

import dev.priory.ehr.Wording;
import dev.priory.ehr.fhir.read.Entry;
import dev.priory.engine.advice.RegimenSpec;
import dev.priory.engine.posterior.Prediction;
import dev.priory.prediction.AppliedTarget;
import dev.priory.prediction.Decision;
import dev.priory.prediction.JudgedRegimen;
import dev.priory.prediction.RecordedPrediction;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.List;
import java.util.stream.Stream;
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
        AppliedTarget target = prediction.target();
        if (target != null) {
            Stream.of(
                            Stream.ofNullable(prediction.decision()).map(Decision::chosen),
                            Stream.ofNullable(prediction.current()),
                            Stream.ofNullable(prediction.alternatives()).flatMap(List::stream))
                    .flatMap(regimens -> regimens)
                    .distinct()
                    .forEach(judged -> add(assessment, target, judged));
        }
        prediction
                .warnings()
                .forEach(warning ->
                        assessment.addNote().setText(warning.code() + ": " + Wording.literal(warning.message())));
        assessment.addNote().setText(Wording.DISCLAIMER);
        return assessment;
    }

    private static void add(RiskAssessment assessment, AppliedTarget target, JudgedRegimen judged) {
        RegimenSpec regimen = judged.regimen();
        assessment
                .addPrediction()
                .setProbability(percent(judged.successRate()))
                .setRationale("Chance of success: " + Wording.percent(judged.successRate())
                        + ". The amount and the interval are in the model's units.")
                .getOutcome()
                .setText("Reaching the target " + target.name() + " with " + Wording.number(regimen.amount())
                        + " every " + Wording.number(regimen.interval())
                        + (regimen.loadingDose() == null
                                ? ""
                                : ", after a loading dose of " + Wording.number(regimen.loadingDose()))
                        + (regimen.pause() == null ? "" : ", after a pause of " + Wording.number(regimen.pause())));
    }

    /** FHIR's probability is a percent, though its own example has a fraction. The rationale repeats it with the sign. */
    private static DecimalType percent(double rate) {
        return new DecimalType(BigDecimal.valueOf(100 * rate).setScale(1, RoundingMode.HALF_EVEN));
    }

    private static void add(RiskAssessment assessment, String treatment, Prediction.SuccessRate rate) {
        assessment
                .addPrediction()
                .setProbability(percent(rate.successRate()))
                .setRationale("Chance of success: " + Wording.percent(rate.successRate()) + ". 90% interval: "
                        + Wording.interval(rate) + ". Before this patient's measurements: "
                        + Wording.percent(rate.priorRate()) + ".")
                .getOutcome()
                .setText("Success of the treatment " + treatment);
    }
}
