package dev.priory.ehr.cds;

import dev.priory.ehr.Wording;
import dev.priory.ehr.fhir.course.DatedRecord;
import dev.priory.ehr.fhir.read.Demographics;
import dev.priory.engine.model.Covariate;
import dev.priory.engine.model.Model;
import dev.priory.engine.patient.CovariateChange;
import dev.priory.population.records.Patient;
import dev.priory.population.units.TimeAxis;
import dev.priory.population.units.UnreadableException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.OffsetDateTime;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Sets a patient's values against their dates and against what is usual, which a clinician cannot tell from a chance. */
record Plausibility(Model model, TimeAxis axis, Patient patient, OffsetDateTime zero) {
    private static final double YEAR_SECONDS = 365 * 86_400.0;
    private static final double AHEAD_SECONDS = 86_400;
    private static final double FAR_FROM_STORED = 1.5;
    private static final double FAR_FROM_DEFAULT = 3;

    Plausibility(Model model, DatedRecord record) {
        this(model, record.axis(), record.patient(), record.zero());
    }

    /** Each covariate's latest value, with its date. */
    List<String> covariates() {
        var lines = new ArrayList<String>();
        model.covariates().forEach((name, covariate) -> {
            List<CovariateChange> values = inUse(name);
            if (!values.isEmpty()) {
                lines.add(describe(covariate, values.get(values.size() - 1)));
            }
        });
        return lines;
    }

    /** {@code stored} has the starting values that came from a table or as JSON. */
    List<String> warnings(Map<String, Double> stored, Instant now) {
        var warnings = new ArrayList<String>();
        if (patient.doses().stream().anyMatch(dose -> isAfter(dose.lastTime(), now))) {
            warnings.add("Some stored doses lie in the future, and count as if they will be given.");
        }
        model.covariates().forEach((name, covariate) -> {
            for (CovariateChange value : inUse(name)) {
                String subject = "The value " + describe(covariate, value);
                if (Double.isFinite(value.time()) && seconds(value.time()) < -YEAR_SECONDS) {
                    warnings.add(subject + " is from over a year before time zero.");
                }
                if (covariate.unit() != null) {
                    far(value.value(), stored.get(name), FAR_FROM_STORED, "the stored ")
                            .or(() -> far(
                                    value.value(),
                                    isDemographic(name) ? null : covariate.defaultValue(),
                                    FAR_FROM_DEFAULT,
                                    "the model's default of "))
                            .ifPresent(other -> warnings.add(subject + " is far from " + other + "."));
                }
            }
        });
        return warnings;
    }

    /** An age or a sex needs no date, and may be far from the model's default. */
    private boolean isDemographic(String name) {
        return Demographics.covariatesOf(model.spec()).contains(name);
    }

    boolean hasMeasurementAfter(Instant now) {
        return patient.measurements().stream().anyMatch(m -> isAfter(m.time(), now));
    }

    private boolean isAfter(double time, Instant now) {
        return zero.toEpochSecond() + seconds(time) > now.getEpochSecond() + AHEAD_SECONDS;
    }

    private static Optional<String> far(double value, @Nullable Double usual, double factor, String what) {
        return usual != null && usual > 0 && (value > usual * factor || value < usual / factor)
                ? Optional.of(what + Wording.number(usual))
                : Optional.empty();
    }

    /** The value at time zero and the later ones. A starting value has no finite time. */
    private List<CovariateChange> inUse(String name) {
        var values = new ArrayList<>(patient.covariateChanges().stream()
                .filter(change -> change.covariate().equals(name))
                .toList());
        Double start = patient.covariates().get(name);
        if (start != null && (values.isEmpty() || values.get(0).value() != start)) {
            values.add(0, new CovariateChange(Double.NEGATIVE_INFINITY, name, start));
        }
        int before = (int) values.stream().filter(value -> value.time() <= 0).count();
        return values.subList(Math.max(0, before - 1), values.size());
    }

    private String describe(Covariate covariate, CovariateChange value) {
        double seconds = seconds(value.time());
        return covariate.name() + " " + Wording.number(value.value())
                + (covariate.unit() == null || covariate.unit().equals("1") ? "" : " " + covariate.unit())
                + (Math.abs(seconds) < 1000 * YEAR_SECONDS
                        ? " (" + dayOf(seconds) + ")"
                        : isDemographic(covariate.name()) ? "" : " (no date)");
    }

    /** Whole days in a model that counts in days are calendar days, whatever the clocks did between. */
    private LocalDate dayOf(double seconds) {
        long whole = Math.round(seconds);
        return whole % 86_400 == 0 && axis.countsDays()
                ? axis.dayOf(zero).plusDays(whole / 86_400)
                : axis.dayOf(zero.plusSeconds(whole));
    }

    /** NaN where the model's time has no unit that a calendar knows. */
    private double seconds(double time) {
        try {
            return time * axis.unitSeconds();
        } catch (UnreadableException e) {
            return Double.NaN;
        }
    }
}
