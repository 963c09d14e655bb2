package dev.priory.ehr.cds;

import static dev.priory.ehr.ForeignJson.list;
import static dev.priory.ehr.ForeignJson.string;

import dev.priory.ehr.fhir.course.DatedRecord;
import dev.priory.ehr.fhir.merge.RecordNote;
import dev.priory.ehr.fhir.read.Entry;
import dev.priory.ehr.fhir.read.Orders;
import dev.priory.ehr.fhir.read.Topic;
import dev.priory.population.records.Patient;
import dev.priory.population.units.UnreadableException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;

/**
 * The doses that an active order stands for, where nobody charts them.
 *
 * @param notes that they were assumed, or why they could not be
 */
record OutpatientDoses(List<Patient.Given> doses, List<RecordNote> notes) {
    /** A dose that was charted this long before an order's start may be its first. */
    private static final Duration EARLY = Duration.ofHours(2);

    static OutpatientDoses of(Visit visit, DatedRecord record) {
        Orders orders = visit.orders();
        Instant now = visit.now();
        Instant charted = Stream.concat(
                        visit.charted().lastDate().stream(),
                        record.patient().doses().stream().map(dose -> record.instantOf(dose.lastTime())))
                .max(Comparator.naturalOrder())
                .orElse(null);
        List<Entry> uncharted = visit.call().entries().all().stream()
                .filter(entry -> orders.isForTheDrug(entry) && isOutpatientOrder(entry))
                .filter(entry -> orders.startOf(entry)
                        .map(start -> !start.isAfter(now) && (charted == null || charted.isBefore(start.minus(EARLY))))
                        .orElse(charted == null))
                .sorted(Comparator.comparing(entry -> orders.startOf(entry).orElse(now)))
                .toList();
        var all = new OutpatientDoses(new ArrayList<>(), new ArrayList<>());
        for (Entry entry : uncharted) {
            try {
                all.assume(orders, entry, record, now);
            } catch (UnreadableException e) {
                all.notes.add(new RecordNote(RecordNote.Kind.REFUSED, entry.label(), e.reason(), new Topic(now, true)));
            }
        }
        return all;
    }

    private static boolean isOutpatientOrder(Entry entry) {
        return Orders.isActive(entry)
                && list(entry.resource(), "/category").stream()
                        .flatMap(category -> list(category, "/coding").stream())
                        .noneMatch(coding -> string(coding, "/code").equals("inpatient"));
    }

    private void assume(Orders orders, Entry entry, DatedRecord record, Instant now) {
        Orders.Order order = orders.read(entry, orders.startOf(entry).orElse(now));
        var assumptions = new ArrayList<>(order.assumptions());
        List<Patient.Given> own = order.series().stream()
                .flatMap(series -> series
                        .timing()
                        .times(
                                orders.firstDoseOf(entry, series.timing(), assumptions),
                                now,
                                record.axis().zone())
                        .stream()
                        .map(time -> new Patient.Given(
                                record.timeOf(time),
                                series.input(),
                                series.amount(),
                                null,
                                series.duration() == 0 ? null : series.duration(),
                                null,
                                null,
                                null)))
                .sorted(Comparator.comparingDouble(Patient.Given::time))
                .toList();
        if (own.isEmpty()) {
            return;
        }
        double first = own.get(0).time();
        double last = own.get(own.size() - 1).time();
        if (doses.stream().anyMatch(other -> other.time() >= first)) {
            throw new UnreadableException(
                    "another active order for the drug runs at the same time; stop the one that is not followed");
        }
        doses.addAll(own);
        var topic = new Topic(record.instantOf(last), true);
        String assumed = "no doses are charted, so its " + own.size() + " from " + record.clock(first) + " to "
                + record.clock(last) + " were assumed to be taken, and on time";
        Stream.concat(Stream.of(assumed), assumptions.stream().distinct())
                .forEach(reason -> notes.add(new RecordNote(RecordNote.Kind.ASSUMED, entry.label(), reason, topic)));
    }
}
