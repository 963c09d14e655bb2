package dev.priory.ehr.cds;

import dev.priory.catalog.CatalogModel;
import dev.priory.ehr.fhir.course.CourseSpan;
import dev.priory.ehr.fhir.course.DatedRecord;
import dev.priory.engine.model.Model;
import dev.priory.engine.patient.Dose;
import dev.priory.population.records.Subjects;
import dev.priory.prediction.CurrentRegimen;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;

/**
 * Sets the model's treatments, whose times are fixed, at the patient's next dose. Where the model does not depend on the
 * clock, that is done by counting the patient's time from another zero. Elsewhere a treatment stays where it is, and
 * is dropped once it has begun.
 *
 * @param record with the time zero under which the treatments start at the right time
 * @param treatments the names of those that can still be chosen
 * @param start the time of the treatments' first dose; null where they cannot be moved
 */
record OpenDecision(
        DatedRecord record,
        List<String> treatments,
        @Nullable Double start,
        List<String> remarks,
        List<String> warnings) {
    /** An overdue dose is put at the next quarter of an hour, so that a card does not change by the second. */
    private static final long STEP_SECONDS = 900;

    /** @param ordered the start that a draft order or a running infusion asks for */
    static OpenDecision of(CatalogModel catalogued, DatedRecord record, @Nullable Instant ordered, Instant present)
            throws NoNumber {
        Model model = catalogued.model();
        Optional<Dose> first = model.treatments().values().stream()
                .flatMap(treatment -> treatment.doses().stream())
                .min(Comparator.comparingDouble(Dose::time));
        Optional<CurrentRegimen> regimen = CurrentRegimen.of(
                Subjects.of("in view", record.patient(), catalogued).course(), record.axis());
        boolean movable = CourseSpan.countsFromFirstDose(model.spec()) && Subjects.restsUntilDosed(model);
        return movable && first.isPresent()
                ? moved(model, record, first.get(), regimen.orElse(null), ordered, present)
                : fixed(model, record, regimen.orElse(null), present);
    }

    private static OpenDecision moved(
            Model model,
            DatedRecord record,
            Dose first,
            @Nullable CurrentRegimen regimen,
            @Nullable Instant ordered,
            Instant present) {
        double now = record.timeOf(present);
        double soonest = record.timeOf(
                Instant.ofEpochSecond(-Math.floorDiv(-present.getEpochSecond(), STEP_SECONDS) * STEP_SECONDS));
        double interval = regimen != null && regimen.interval() != null ? regimen.interval() : first.interval();
        var warnings = new ArrayList<String>();
        double next;
        if (ordered != null) {
            next = Math.max(soonest, record.timeOf(ordered));
        } else if (regimen == null) {
            next = soonest;
        } else {
            double earliest = Math.max(now, regimen.lastEnd());
            next = Math.max(Math.max(soonest, earliest), regimen.last().lastTime() + interval);
            // Where the model's own time will do, the card has the numbers of an ordinary prediction.
            if (first.time() >= earliest && (interval == 0 || Math.abs(first.time() - next) < interval / 2)) {
                next = first.time();
            }
        }
        if (regimen != null
                && interval > 0
                && now > Math.max(regimen.lastEnd(), regimen.last().lastTime() + interval) + interval / 2) {
            warnings.add(overdue(record, regimen.last().lastTime()));
        }
        return new OpenDecision(
                record.countedFrom(record.between(first.time(), next)),
                List.copyOf(model.treatments().keySet()),
                first.time(),
                List.of("Treatment starts with the next dose, at " + record.clock(next) + "."),
                warnings);
    }

    static String overdue(DatedRecord record, double lastDose) {
        return "No dose is charted since " + record.clock(lastDose) + ", so none is taken to have been given.";
    }

    private static OpenDecision fixed(
            Model model, DatedRecord record, @Nullable CurrentRegimen regimen, Instant present) throws NoNumber {
        // In a model that counts in days, a dose can be given at any hour of its day.
        double now = record.timeOf(record.axis().countsDays() ? present.minus(Duration.ofDays(1)) : present);
        var open = new ArrayList<String>();
        var remarks = new ArrayList<String>();
        var warnings = new ArrayList<String>();
        model.treatments().forEach((name, treatment) -> {
            OptionalDouble firstDose =
                    treatment.doses().stream().mapToDouble(Dose::time).min();
            double latest = firstDose.orElse(treatment.end());
            if (latest < now) {
                remarks.add("The time for the treatment " + name + " passed on " + record.clock(latest) + ".");
                return;
            }
            open.add(name);
            if (regimen != null
                    && firstDose.isPresent()
                    && latest <= regimen.last().lastTime()) {
                warnings.add("The treatment " + name
                        + " starts no later than the patient's last dose, and its doses come on top of those given.");
            }
        });
        if (open.isEmpty()) {
            throw NoNumber.over(String.join(" ", remarks));
        }
        return new OpenDecision(record, open, null, remarks, warnings);
    }
}
