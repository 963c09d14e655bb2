package dev.priory.dashboard;

import dev.priory.catalog.CatalogModel;
import dev.priory.engine.model.Input;
import dev.priory.engine.model.Model;
import dev.priory.engine.report.Warning;
import dev.priory.engine.report.WarningCode;
import dev.priory.population.records.Patient;
import dev.priory.prediction.AppliedTarget;
import dev.priory.prediction.JudgedRegimen;
import dev.priory.prediction.RecordedPrediction;
import dev.priory.prediction.RegimenSearchResult;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * The patient whom the dosing panel is about.
 *
 * @param seen names the record and the priors that the answer is for
 * @param lastDecision the prediction that holds it
 */
record DosingCase(
        String populationId,
        String patientId,
        Patient patient,
        CatalogModel model,
        PatientClock clock,
        String seen,
        Optional<RecordedPrediction> lastDecision) {
    /** The regimen that was last chosen for this input. */
    Optional<JudgedRegimen> decided(String input) {
        return lastDecision
                .filter(earlier ->
                        Objects.requireNonNull(earlier.target()).input().equals(input))
                .map(earlier -> Objects.requireNonNull(earlier.decision()).chosen());
    }

    /** The search's warnings, with what only the panel knows. Doses are not missing while a pause holds that was decided on. */
    List<Warning> warnings(RegimenSearchResult search, AppliedTarget applied) {
        boolean paused = decided(applied.input())
                .filter(chosen -> chosen.regimen().pause() != null
                        && applied.start()
                                <= chosen.firstDose() + chosen.regimen().interval() / 2)
                .isPresent();
        return Stream.concat(
                        search.warnings().stream()
                                .filter(warning -> !(paused && warning.is(WarningCode.DOSES_OVERDUE))),
                        uninfused(applied).stream())
                .toList();
    }

    /** The field for the infusion time is easily left empty, and a bolus has a far higher peak. */
    Optional<Warning> uninfused(AppliedTarget applied) {
        Model compiled = model.model();
        boolean usuallyInfused =
                Objects.requireNonNull(compiled.targets().get(applied.name())).durationOf(1) != null
                        && Objects.requireNonNull(compiled.inputs().get(applied.input()))
                                        .pace()
                                == Input.Pace.AT_ONCE;
        return patient.doses().stream()
                .filter(dose -> usuallyInfused
                        && dose.input().equals(applied.input())
                        && dose.duration() == null
                        && dose.rate() == null)
                .findFirst()
                .map(
                        dose -> new Warning(
                                WarningCode.CHECK_THE_RECORD,
                                "The dose at " + clock.phrase(dose.time())
                                        + " has no infusion time, so it counts as given all at once. This drug is usually infused."));
    }
}
