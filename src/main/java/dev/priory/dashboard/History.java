package dev.priory.dashboard;

import dev.priory.catalog.CatalogModel;
import dev.priory.engine.model.Model;
import dev.priory.engine.patient.Censoring;
import dev.priory.engine.patient.Dose;
import dev.priory.population.records.Patient;
import dev.priory.population.records.Subjects;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.OptionalDouble;

/** A patient's record in a few lines: the latest runs of like doses, and the latest measurements. */
public record History(List<Line> doses, long earlierDoses, List<Line> measurements, long earlierMeasurements) {
    /** So many lines of each kind leave the answer on the first screen, and a report on one page. */
    private static final int MOST_LINES = 4;

    /** A dose belongs to a run while it is early or late by less than this share of the run's interval. */
    private static final double LATENESS = 0.25;

    public record Line(String what, String when) {}

    /** {@code count} doses like {@code dose}, from its time to {@code last}. */
    private record Run(Dose dose, int count, double last) {
        double interval() {
            return count > 1 ? (last - dose.time()) / (count - 1) : dose.interval();
        }

        boolean goesOnWith(Dose next) {
            double gap = next.time() - last;
            double usual = interval() > 0 ? interval() : gap;
            return next.input().equals(dose.input())
                    && next.amount() == dose.amount()
                    && next.duration() == dose.duration()
                    && !next.steadyState()
                    && Math.abs(gap - usual) < LATENESS * usual
                    && (next.count() == 1 || Math.abs(next.interval() - usual) < LATENESS * usual);
        }
    }

    static History of(Patient patient, CatalogModel model, PatientClock clock) {
        List<Dose> doses = Subjects.of("", patient, model).course().doses();
        List<Run> runs = runs(doses);
        List<Patient.Measured> measured = patient.measurements().stream()
                .sorted(Comparator.comparingDouble(Patient.Measured::time))
                .toList();
        int hiddenRuns = Math.max(0, runs.size() - MOST_LINES);
        int hiddenValues = Math.max(0, measured.size() - MOST_LINES);
        return new History(
                runs.stream()
                        .skip(hiddenRuns)
                        .map(run -> line(run, model.model(), clock))
                        .toList(),
                runs.stream().limit(hiddenRuns).mapToLong(Run::count).sum(),
                measured.stream()
                        .skip(hiddenValues)
                        .map(value -> line(value, doses, model.model(), clock))
                        .toList(),
                hiddenValues);
    }

    private static List<Run> runs(List<Dose> doses) {
        var runs = new ArrayList<Run>();
        for (Dose dose : doses.stream()
                .sorted(Comparator.comparing(Dose::input).thenComparingDouble(Dose::time))
                .toList()) {
            Run open = runs.isEmpty() ? null : runs.get(runs.size() - 1);
            if (open != null && open.goesOnWith(dose)) {
                runs.set(runs.size() - 1, new Run(open.dose(), open.count() + dose.count(), dose.lastTime()));
            } else {
                runs.add(new Run(dose, dose.count(), dose.lastTime()));
            }
        }
        runs.sort(Comparator.comparingDouble(Run::last));
        return runs;
    }

    private static Line line(Run run, Model model, PatientClock clock) {
        Dose dose = run.dose();
        String timeUnit = model.spec().timeUnit();
        String unit = Objects.requireNonNull(model.inputs().get(dose.input())).unit();
        if (dose.isConstantInfusion()) {
            return new Line(
                    "Infusion of " + Formats.quantity(dose.rate(), unit) + " " + dose.input() + " per "
                            + Objects.requireNonNullElse(timeUnit, "unit of time"),
                    "at steady state until " + clock.phrase(dose.time()));
        }
        double even = new BigDecimal(run.interval(), new MathContext(2)).doubleValue();
        String every = run.interval() == 0
                ? ""
                : run.interval() == dose.interval() || run.interval() == even
                        ? " every " + Formats.span(run.interval(), timeUnit)
                        : " about every " + Formats.span(even, timeUnit);
        return new Line(
                (run.count() > 1 ? run.count() + " × " : "") + Formats.quantity(dose.amount(), unit) + " "
                        + dose.input() + every
                        + (dose.duration() > 0 ? ", over " + Formats.span(dose.duration(), timeUnit) : ""),
                (dose.steadyState() ? "at steady state by " : "")
                        + clock.phrase(dose.time())
                        + (run.count() > 1 ? " to " + clock.text(run.last()) : "")
                        + (clock.isInTheFuture(run.last()) ? ", not all given yet" : ""));
    }

    private static Line line(Patient.Measured value, List<Dose> doses, Model model, PatientClock clock) {
        String unit = value.unit() != null
                ? value.unit()
                : model.observable(value.observable()).unit();
        OptionalDouble since = doses.stream()
                .filter(dose -> dose.time() < value.time() && !dose.isConstantInfusion())
                .mapToDouble(dose -> value.time() - lastBefore(dose, value.time()))
                .min();
        return new Line(
                (model.observables().size() > 1 ? value.observable() + " " : "")
                        + (value.censored() == null ? "" : value.censored() == Censoring.BELOW ? "< " : "> ")
                        + Formats.quantity(value.value(), unit),
                clock.phrase(value.time())
                        + (since.isEmpty()
                                ? ""
                                : ", "
                                        + Formats.span(
                                                since.getAsDouble(),
                                                model.spec().timeUnit()) + " after a dose"));
    }

    private static double lastBefore(Dose dose, double time) {
        return dose.lastTime() < time
                ? dose.lastTime()
                : dose.time() + (Math.ceil((time - dose.time()) / dose.interval()) - 1) * dose.interval();
    }
}
