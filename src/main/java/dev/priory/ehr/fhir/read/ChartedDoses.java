package dev.priory.ehr.fhir.read;

import dev.priory.engine.model.spec.ModelSpec;
import dev.priory.population.units.TimeAxis;
import java.time.Duration;
import java.time.Instant;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;

/** What a request's MedicationAdministrations show beyond the doses that they add to a record. */
public final class ChartedDoses {
    /** An infusion that lasts this long is a continuous one, and not one dose of several in a day. */
    public static final Duration CONTINUOUS = Duration.ofHours(6);

    private final List<Entry> doses;
    private final Administrations administrations;
    private final TimeAxis axis;

    public ChartedDoses(ModelSpec model, TimeAxis axis, List<Entry> entries, Instant now) {
        this.doses = entries.stream().filter(Entry::isDose).toList();
        this.administrations = Administrations.of(new ModelCodes(model), axis, entries, new References(entries), now);
        this.axis = axis;
    }

    /** When the drug was last charted, as given or as not given. */
    public Optional<Instant> lastDate() {
        return last().flatMap(this::dateOf);
    }

    /** The continuous infusion that was charted last and still runs, as so much in each day. */
    public Optional<Orders.Series> runningInfusion() {
        return last().flatMap(administrations::givenSoFar).flatMap(given -> {
            double length = Objects.requireNonNullElse(given.duration(), 0.0);
            double day = axis.lengthOf(OrderTiming.UNBROKEN.interval());
            return length < axis.lengthOf(CONTINUOUS)
                    ? Optional.empty()
                    : Optional.of(
                            new Orders.Series(given.input(), given.amount() / length * day, day, OrderTiming.UNBROKEN));
        });
    }

    /** The doses that only their names show to be of other drugs: each one's key, and that name. */
    public Map<String, String> otherDrugsByName() {
        var names = new HashMap<String, String>();
        for (Entry entry : doses) {
            Drug drug = administrations.drugs().of(entry);
            if (drug.match() == Drug.Match.OTHER_NAME) {
                names.put(entry.key(), drug.label());
            }
        }
        return names;
    }

    private Optional<Entry> last() {
        return doses.stream()
                .filter(entry -> !entry.status().equals("entered-in-error")
                        && administrations.isOfTheDrug(entry)
                        && dateOf(entry).isPresent())
                .max(Comparator.comparing(entry -> dateOf(entry).orElseThrow()));
    }

    private Optional<Instant> dateOf(Entry entry) {
        return Optional.ofNullable(Topic.dateOf(entry, axis.zone()));
    }
}
