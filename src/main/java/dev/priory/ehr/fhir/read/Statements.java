package dev.priory.ehr.fhir.read;

import dev.priory.engine.model.spec.ModelSpec;
import dev.priory.population.units.Moment;
import dev.priory.population.units.TimeAxis;
import dev.priory.population.units.UnreadableException;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import tools.jackson.databind.node.ObjectNode;

/** Reads what each resource of a request says, of whichever type it is. */
public final class Statements {
    /** Clocks differ a little, and a date alone may be another zone's. */
    private static final Duration AHEAD = Duration.ofHours(1);

    private static final Duration DAY_AHEAD = Duration.ofHours(14);

    private final ModelSpec model;
    private final Instant now;
    private final Observations observations;
    private final Administrations administrations;

    public Statements(ModelSpec model, TimeAxis axis, List<Entry> entries, References references, Instant now) {
        var coded = new ModelCodes(model);
        this.model = model;
        this.now = now;
        this.observations = new Observations(model, coded, new SampleTimes(references, axis), axis, now);
        this.administrations = Administrations.of(coded, axis, entries, references, now);
    }

    public Topic topicOf(Entry entry, Statement statement) {
        if (entry.fault() != null) {
            return Topic.UNKNOWN;
        }
        Instant date = statement instanceof Statement.Dated dated
                ? dated.moment().start().toInstant()
                : Topic.dateOf(entry, observations.axis().zone());
        return new Topic(date, entry.isDose() ? administrations.isOfTheDrug(entry) : observations.isLevel(entry));
    }

    public Statement read(Entry entry) {
        if (entry.fault() != null) {
            return new Statement.Unusable(entry.fault());
        }
        if (!entry.isClinical()) {
            return new Statement.Nothing("only Observation and MedicationAdministration hold values", false);
        }
        if (Version.isWithdrawn(entry.status())) {
            return new Statement.Nothing("its status is " + entry.status(), false);
        }
        try {
            Statement statement = entry.isDose() ? administrations.read(entry) : observations.read(entry);
            return statement instanceof Statement.Dated dated && isAhead(dated.moment())
                    ? new Statement.Unusable("its date, " + dated.moment().start() + ", lies in the future")
                    : statement;
        } catch (UnreadableException e) {
            return new Statement.Unusable(e.reason());
        }
    }

    private boolean isAhead(Moment moment) {
        return moment.start().toInstant().isAfter(now.plus(moment.wholeDay() ? DAY_AHEAD : AHEAD));
    }

    /** What a withdrawn resource says did not happen, as far as it can be read. */
    public List<Claim> deniedBy(Entry entry) {
        if (!Version.isWithdrawn(entry.status()) || !(entry.resource() instanceof ObjectNode resource)) {
            return List.of();
        }
        if (entry.isDose() && entry.status().equals("not-done")) {
            try {
                return administrations.omitted(entry);
            } catch (UnreadableException e) {
                return List.of();
            }
        }
        ObjectNode standing = resource.deepCopy().put("status", entry.isDose() ? "completed" : "final");
        return Claim.allOf(read(new Entry(entry.location(), entry.fullUrl(), entry.key(), standing, null)), model);
    }
}
