package dev.priory.population.records;

import dev.priory.catalog.CatalogModel;
import dev.priory.engine.model.Covariate;
import dev.priory.engine.model.Model;
import dev.priory.engine.model.Observable;
import dev.priory.engine.model.spec.QuantitySpec;
import dev.priory.engine.patient.Course;
import dev.priory.engine.patient.CovariateChange;
import dev.priory.engine.patient.Dose;
import dev.priory.engine.patient.Measurement;
import dev.priory.engine.patient.Subject;
import dev.priory.engine.report.InvalidInputException;
import dev.priory.engine.report.Problem;
import dev.priory.population.units.Conversion;
import dev.priory.population.units.Units;
import dev.priory.population.units.UnreadableException;
import java.time.OffsetDateTime;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Turns a patient's record into the engine's subject: in the model's units, and checked against the model. */
public final class Subjects {
    private static final int MAX_LABEL_LENGTH = 128;

    private Subjects() {}

    /** Throws {@link InvalidInputException} with locations such as {@code doses[2].amount}. */
    public static Subject of(String id, Patient patient, CatalogModel model) {
        var problems = new ArrayList<Problem>();
        if (patient.diagnosis() != null && !isLabel(patient.diagnosis())) {
            problems.add(new Problem("diagnosis", labelRule("a diagnosis")));
        }
        if (patient.timeZero() != null && !hasFourDigitYear(patient.timeZero())) {
            problems.add(new Problem("timeZero", "must lie in the years 1 to 9999"));
        }
        var measurements = new ArrayList<Measurement>();
        for (Patient.Measured m : patient.measurements()) {
            Conversion conversion = conversion(
                    m.unit(),
                    find(model.spec().observables(), m.observable()),
                    "measurements",
                    measurements.size(),
                    problems);
            Observable observable = model.model().observables().get(m.observable());
            Double sd = m.sd() == null || observable == null || observable.logScale()
                    ? m.sd()
                    : (Double) conversion.apply(m.sd());
            measurements.add(new Measurement(m.time(), m.observable(), conversion.apply(m.value()), sd, m.censored()));
        }
        var doses = new ArrayList<Dose>();
        for (Patient.Given d : patient.doses()) {
            Conversion conversion =
                    conversion(d.unit(), find(model.spec().inputs(), d.input()), "doses", doses.size(), problems);
            boolean steadyState = Boolean.TRUE.equals(d.steadyState());
            if (d.interval() != null && d.count() == null && !steadyState) {
                problems.add(new Problem(
                        "doses[" + doses.size() + "].count", "an interval needs a count: how many doses were given?"));
            }
            if (d.adds() != null && !steadyState) {
                problems.add(new Problem("doses[" + doses.size() + "].adds", Dose.Past.ADDS_ALONE));
            }
            Double rate = d.rate();
            if (rate != null && (!(rate > 0) || d.duration() != null)) {
                problems.add(
                        new Problem("doses[" + doses.size() + "].rate", "give either a rate above 0 or a duration"));
            }
            doses.add(Dose.of(
                    d.time(),
                    d.input(),
                    conversion.apply(d.amount()),
                    d.duration(),
                    rate != null && rate > 0 && d.duration() == null ? (Double) conversion.apply(rate) : null,
                    d.count(),
                    d.interval(),
                    Dose.Past.of(d.steadyState(), d.adds())));
        }
        patient.covariates()
                .forEach((name, value) -> checkCovariate("covariates." + name, name, value, model, problems));
        for (int i = 0; i < patient.covariateChanges().size(); i++) {
            CovariateChange change = patient.covariateChanges().get(i);
            checkCovariate("covariateChanges[" + i + "].value", change.covariate(), change.value(), model, problems);
        }
        var subject = new Subject(
                id,
                patient.diagnosis(),
                new Course(patient.covariates(), patient.covariateChanges(), doses, patient.resets()),
                measurements);
        problems.addAll(model.model().check(subject));
        if (!problems.isEmpty()) {
            throw new InvalidInputException(problems, List.of(id));
        }
        return subject;
    }

    /** Whether nothing in the model depends on when its time starts. */
    public static boolean restsUntilDosed(Model model) {
        return !model.namesTime() && model.checkTimes(List.of(-1.0)).isEmpty();
    }

    private static void checkCovariate(
            String location, String name, double value, CatalogModel model, List<Problem> problems) {
        CovariateRanges.faultOf(name, value, CovariateRanges.specOf(name, model.spec()))
                .ifPresentOrElse(
                        fault -> problems.add(new Problem(location, fault)),
                        () -> checkSize(location, name, value, model, problems));
    }

    /** A weight or a height is above 0, unless the model's own default shows that it is a difference. */
    private static void checkSize(
            String location, String name, double value, CatalogModel model, List<Problem> problems) {
        Covariate covariate = value <= 0 ? model.model().covariates().get(name) : null;
        if (covariate != null
                && covariate.unit() != null
                && (covariate.defaultValue() == null || covariate.defaultValue() > 0)
                && (isAtLeast(covariate.unit(), "g") || isAtLeast(covariate.unit(), "cm"))) {
            problems.add(new Problem(location, name + " is a mass or a length, so it must be above 0"));
        }
    }

    private static boolean isAtLeast(String unit, String other) {
        try {
            return Units.conversion(unit, other, null).apply(1) >= 1;
        } catch (UnreadableException anotherDimension) {
            return false;
        }
    }

    /** What is wrong with a patient's id, if anything. It must fit into a path. */
    public static Optional<String> faultOfId(String id) {
        return isLabel(id) && !id.matches("\\.\\.?|.*[/\\\\;%].*")
                ? Optional.empty()
                : Optional.of(labelRule("a patient's id") + ", and none of / \\ ; %");
    }

    private static boolean isLabel(String text) {
        return !text.isEmpty()
                && text.length() <= MAX_LABEL_LENGTH
                && !text.matches("(?s)\\p{Z}.*|.*\\p{Z}|.*[\\p{Cc}\\p{Zl}\\p{Zp}\\uFEFF\\u200B].*");
    }

    private static String labelRule(String what) {
        return what + " has 1 to " + MAX_LABEL_LENGTH + " characters, no control characters and no spaces at its ends";
    }

    private static <T> @Nullable T find(@Nullable Map<String, @Nullable T> specs, String name) {
        return specs == null ? null : specs.get(name);
    }

    private static Conversion conversion(
            @Nullable String sent, @Nullable QuantitySpec wanted, String list, int index, List<Problem> problems) {
        try {
            return wanted == null ? Conversion.NONE : Units.conversion(sent, wanted);
        } catch (UnreadableException e) {
            problems.add(new Problem(list + "[" + index + "].unit", e.reason()));
            return Conversion.NONE;
        }
    }

    /** No other can be written in RFC 3339, which clients parse. */
    private static boolean hasFourDigitYear(OffsetDateTime time) {
        return time.getYear() >= 1 && time.getYear() <= 9999;
    }
}
