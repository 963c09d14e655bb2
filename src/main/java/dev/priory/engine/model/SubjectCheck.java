package dev.priory.engine.model;

import dev.priory.engine.patient.Course;
import dev.priory.engine.patient.CovariateChange;
import dev.priory.engine.patient.Dose;
import dev.priory.engine.patient.Measurement;
import dev.priory.engine.patient.Site;
import dev.priory.engine.patient.Subject;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;

/** Checks a patient's data against a model. */
final class SubjectCheck {
    static final String BEFORE_START =
            "lies before time 0, where this model's initial values hold; count time from an earlier moment";
    static final int MOST_DOSES = 10_000;
    static final int MOST_VALUES = 10_000;

    private static final double LATEST = 1e12;

    private final Scenario scenario;
    private final ParsedModel model;
    private final boolean startsAtRest;
    private final Findings findings;

    SubjectCheck(Scenario scenario, Findings findings) {
        this.scenario = scenario;
        this.model = scenario.model;
        this.startsAtRest = scenario.startsAtRest;
        this.findings = findings;
    }

    void course(Course course) {
        course.covariates().forEach((name, value) -> {
            findings.known("covariates." + name, "covariate", name, model.covariates.keySet());
            findings.number("covariates." + name, value);
        });
        var seen = new HashMap<Site, Double>();
        var changing = new HashSet<String>();
        findings.require(
                course.covariateChanges().size() <= MOST_VALUES,
                "covariateChanges",
                "a patient has at most " + MOST_VALUES + " covariate changes");
        for (int i = 0; i < course.covariateChanges().size(); i++) {
            CovariateChange change = course.covariateChanges().get(i);
            String at = "covariateChanges[" + i + "]";
            findings.known(at + ".covariate", "covariate", change.covariate(), model.covariates.keySet());
            findings.number(at + ".time", change.time());
            findings.number(at + ".value", change.value());
            Double other = seen.put(new Site(change.covariate(), change.time()), change.value());
            findings.require(
                    other == null || other == change.value(),
                    at + ".value",
                    "the covariate has another value at the same time");
            changing.add(change.covariate());
        }
        for (Covariate covariate : model.covariates.values()) {
            String name = covariate.name();
            if (covariate.defaultValue() == null
                    && !course.covariates().containsKey(name)
                    && !changing.contains(name)) {
                findings.add("covariates." + name, "is required, because the model has no default for '" + name + "'");
            }
        }
        doses("doses", course.doses());
        findings.require(
                course.resets().size() <= MOST_VALUES, "resets", "a patient has at most " + MOST_VALUES + " resets");
        for (int i = 0; i < course.resets().size(); i++) {
            time("resets[" + i + "]", course.resets().get(i));
        }
        if (findings.isEmpty()) {
            steadyStates(course);
        }
    }

    /** For a course without other mistakes. */
    void steadyStates(Course course) {
        double unlisted = 0;
        for (DoseHistory.Start start : new DoseHistory(course).starts) {
            EndlessPast past = Model.withinSize(
                    "doses", () -> scenario.dynamics(course.dosedInputs()).past(start.inputs()));
            String refusal = past.refusal == null && Double.isNaN(past.cycle(start.series(), new double[0]))
                    ? PastRun.NO_CYCLE
                    : past.refusal;
            unlisted += start.series().stream().mapToDouble(start::dosesSince).sum();
            if (refusal == null && unlisted > MOST_DOSES) {
                refusal = "with the past of a series that adds, there are more than " + MOST_DOSES
                        + " doses since time " + start.time() + "; give it an earlier time";
            }
            if (refusal != null) {
                Dose last = start.series().get(start.series().size() - 1);
                findings.add("doses[" + course.doses().indexOf(last) + "].steadyState", refusal);
                return;
            }
        }
    }

    void doses(String location, List<Dose> doses) {
        long total = 0;
        var steadyTimes = new HashSet<Site>();
        for (int i = 0; i < doses.size(); i++) {
            Dose dose = doses.get(i);
            String at = location + "[" + i + "]";
            findings.known(at + ".input", "input", dose.input(), model.inputs.keySet());
            time(at + ".time", dose.time());
            findings.require(
                    dose.amount() >= 0 && Double.isFinite(dose.amount()),
                    at + ".amount",
                    "must be a finite number, 0 or more");
            findings.require(
                    dose.duration() >= 0 && dose.duration() <= LATEST, at + ".duration", "must lie between 0 and 1e12");
            findings.require(dose.count() >= 1, at + ".count", "must be at least 1");
            findings.require(
                    dose.past() != Dose.Past.STEADY || steadyTimes.add(new Site(dose.input(), dose.time())),
                    at + ".steadyState",
                    "another dose claims steady state at the same time, and each would undo the other; if both are given, let one of them add");
            pace(at, dose);
            if (dose.count() > 1 || (dose.steadyState() && !dose.isConstantInfusion())) {
                findings.require(
                        dose.interval() > 0 && dose.interval() <= LATEST,
                        at + ".interval",
                        "must be above 0 for repeated doses and for steady state");
            } else {
                findings.require(
                        dose.interval() >= 0 && dose.interval() <= LATEST,
                        at + ".interval",
                        "must lie between 0 and 1e12");
            }
            total += dose.count();
        }
        findings.require(total <= MOST_DOSES, location, "there are at most " + MOST_DOSES + " doses, repeats included");
    }

    private void pace(String at, Dose dose) {
        findings.require(dose.rate() >= 0, at + ".rate", "must be above 0");
        findings.require(
                !(dose.rate() > 0)
                        || Math.abs(dose.duration() - dose.amount() / dose.rate()) <= 1e-12 * dose.duration(),
                at + ".rate",
                "give either a rate or a duration");
        ParsedModel.Route route = model.inputs.get(dose.input());
        Input.Pace pace = route == null ? Input.Pace.AT_ONCE : route.input().pace();
        boolean flows = dose.rate() > 0 && Double.isFinite(dose.rate());
        findings.require(
                !dose.isConstantInfusion() || flows || (pace == Input.Pace.RATE && !dose.hasOwnPace()),
                at + ".interval",
                "must be above 0 for steady state. A constant infusion needs none, but a rate");
        findings.require(
                pace != Input.Pace.TRANSIT || !(flows || dose.duration() > 0),
                at + (flows ? ".rate" : ".duration"),
                "an infusion cannot pass the transit compartments of '" + dose.input() + "'; give it to another input");
    }

    void measurements(Subject subject, Map<String, Observable> observables) {
        findings.require(
                subject.measurements().size() <= MOST_VALUES,
                "measurements",
                "a patient has at most " + MOST_VALUES + " measurements");
        for (int i = 0; i < subject.measurements().size(); i++) {
            Measurement measurement = subject.measurements().get(i);
            String at = "measurements[" + i + "]";
            time(at + ".time", measurement.time());
            findings.known(at + ".observable", "observable", measurement.observable(), observables.keySet());
            Observable observable = observables.get(measurement.observable());
            if (!Double.isNaN(findings.number(at + ".value", measurement.value())) && observable != null) {
                error(at, subject, measurement, observable);
            }
        }
    }

    void time(String location, double time) {
        if (findings.require(Math.abs(time) <= LATEST, location, "must be a number between -1e12 and 1e12")) {
            findings.require(time >= 0 || startsAtRest, location, BEFORE_START);
        }
    }

    private void error(String at, Subject subject, Measurement measurement, Observable observable) {
        if (observable.logScale() && measurement.value() <= 0) {
            findings.add(
                    at + ".value",
                    "must be above 0, as the error is on the logarithm; give a value below the assay's limit as that limit, censored BELOW");
        } else if (measurement.sd() != null) {
            findings.positive(at + ".sd", measurement.sd());
        } else if (!observable.hasError()) {
            findings.add(at + ".sd", "an sd is required, because the model gives '" + observable.name() + "' no error");
        } else if (observable.sdFromReadingAlone()) {
            double sd = observable.sdOf(measurement.value());
            if (!(sd > 0 && Double.isFinite(sd))) {
                findings.add(
                        at + ".value",
                        "the error sd is " + sd + " for the value " + measurement.value() + " of patient '"
                                + subject.id() + "' at time " + measurement.time()
                                + "; add an additive term to the model's error.sd, give this value an sd, or mark it as censored at the assay's limit");
            }
        }
    }
}
