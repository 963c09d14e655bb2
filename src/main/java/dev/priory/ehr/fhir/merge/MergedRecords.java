package dev.priory.ehr.fhir.merge;

import dev.priory.catalog.CatalogModel;
import dev.priory.ehr.fhir.merge.EntryResult.Outcome;
import dev.priory.ehr.fhir.merge.Source.Doubt;
import dev.priory.ehr.fhir.read.Claim;
import dev.priory.ehr.fhir.read.Fact;
import dev.priory.ehr.fhir.read.Statement;
import dev.priory.population.records.Patient;
import dev.priory.population.records.Subjects;
import dev.priory.population.units.Moment;
import dev.priory.population.units.TimeAxis;
import dev.priory.population.units.UnreadableException;
import java.time.OffsetDateTime;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** The patients that a request touches. It enters one version of a resource in their records and in the ledger. */
final class MergedRecords {
    private final CatalogModel model;
    private final TimeAxis axis;
    private final StoredRecords stored;
    private final Ledger ledger;
    private final Map<String, MergedRecord> records = new TreeMap<>();

    MergedRecords(CatalogModel model, TimeAxis axis, StoredRecords stored, Ledger ledger) {
        this.model = model;
        this.axis = axis;
        this.stored = stored;
        this.ledger = ledger;
    }

    /** Called once, after the last resource. */
    void addStartingValues() {
        records.forEach(
                (id, merged) -> merged.withStartingValues(ledger.ofPatient(id)).forEach(ledger::put));
    }

    Verdict take(SentResource sent, Statement statement) {
        if (statement instanceof Statement.Nothing nothing) {
            return withdraw(
                    sent,
                    Verdict.without(statement),
                    nothing.ofInterest() ? new Doubt(Verdict.cut(nothing.reason()), false, null) : null);
        }
        if (statement instanceof Statement.Unusable unusable) {
            return refuse(sent, unusable.reason());
        }
        String patientId = sent.patientId();
        if (patientId == null || Subjects.faultOfId(patientId).isPresent()) {
            return refuse(
                    sent,
                    "its subject is not a Patient with an id; refer to Patient/<id>, or put the Patient in the Bundle");
        }
        try {
            return statement instanceof Statement.Dated dated
                    ? place(sent, patientId, dated)
                    : start(sent, patientId, ((Statement.TimeZero) statement).moment());
        } catch (UnreadableException e) {
            return refuse(sent, e.reason());
        }
    }

    /** A resource without a name can never be corrected, so its refusal must not block the patient's cards for good. */
    private Verdict refuse(SentResource sent, String reason) {
        return withdraw(
                sent, new Verdict(Outcome.REFUSED, reason), new Doubt(Verdict.cut(reason), sent.isNamed(), null));
    }

    /** A version that gives no value still outdates the one that did. */
    Verdict withdraw(SentResource sent, Verdict verdict, @Nullable Doubt doubt) {
        Source old = sent.old();
        boolean had = old != null && recordOf(old.patientId()).remove(sent.key());
        String subject = sent.patientId();
        if (subject != null
                && (doubt != null || (old == null && sent.version().withdraws()))
                && recordOf(subject).exists()) {
            ledger.put(sent.source(subject, Patient.EMPTY, List.of(), doubt, null));
        } else if (old != null) {
            ledger.put(sent.source(old.patientId(), Patient.EMPTY, List.of(), doubt, null));
        }
        if (!had) {
            return verdict;
        }
        return verdict.outcome() == Outcome.REFUSED
                ? new Verdict(Outcome.REFUSED, verdict.reason() + "; the value of its earlier version was removed")
                : new Verdict(Outcome.RETRACTED, verdict.reason());
    }

    private Verdict place(SentResource sent, String patientId, Statement.Dated dated) {
        MergedRecord merged = recordOf(patientId);
        OffsetDateTime zero = merged.timeZero();
        if (zero == null) {
            throw new UnreadableException(
                    "patient " + patientId + (merged.exists() ? " has no timeZero" : " is not stored")
                            + ", so the date has no place in the model's time; store the patient with a timeZero");
        }
        double time = axis.timeOf(dated.moment(), zero);
        if (time < 0
                && dated.facts().stream().allMatch(Fact.Sample.class::isInstance)
                && !model.model().checkTimes(List.of(time)).isEmpty()) {
            return withdraw(
                    sent,
                    new Verdict(
                            Outcome.SKIPPED, "it was measured before the patient's timeZero, where this model starts"),
                    null);
        }
        String key = sent.key();
        List<Fact> facts = dated.facts().stream().map(fact -> fact.at(time)).toList();
        if (merged.isMinorClash(key, facts)) {
            String reason = "another value of this covariate for the same time is used";
            return withdraw(sent, new Verdict(Outcome.SKIPPED, reason), new Doubt(reason, false, null));
        }
        Source old = sent.old();
        boolean had = old != null && !recordOf(old.patientId()).factsOf(key).isEmpty();
        boolean changed = merged.put(key, facts);
        String assumed = dated.assumptions().isEmpty() ? null : Verdict.cut(String.join("; ", dated.assumptions()));
        if (old != null && !old.patientId().equals(patientId)) {
            changed |= recordOf(old.patientId()).remove(key);
        }
        ledger.put(sent.source(
                patientId,
                Fact.patient(Patient.EMPTY, null, merged.factsOf(key)),
                Claim.allOf(dated, model.spec()),
                null,
                assumed));
        return new Verdict(!changed ? Outcome.UNCHANGED : had ? Outcome.REPLACED : Outcome.ADDED, assumed);
    }

    /** Stored times count from time zero, so one that is set never moves. */
    private Verdict start(SentResource sent, String patientId, Moment moment) {
        MergedRecord merged = recordOf(patientId);
        OffsetDateTime zero = merged.timeZero();
        double time = zero == null ? 0 : axis.timeOf(moment, zero);
        if (time < 0) {
            return withdraw(sent, new Verdict(Outcome.SKIPPED, "the patient's timeZero is later"), null);
        }
        if (time > 0) {
            String reason = "it starts a later course than the patient's timeZero, " + zero
                    + "; store the patient anew to follow that one";
            return withdraw(sent, new Verdict(Outcome.REFUSED, reason), new Doubt(reason, true, zero));
        }
        if (sent.old() != null) {
            recordOf(sent.old().patientId()).remove(sent.key());
        }
        ledger.put(
                sent.source(patientId, Fact.patient(Patient.EMPTY, moment.start(), List.of()), List.of(), null, null));
        if (zero != null) {
            return new Verdict(Outcome.UNCHANGED, null);
        }
        merged.startAt(moment.start());
        return new Verdict(Outcome.ADDED, "it is the patient's timeZero");
    }

    /** Whether it takes back the date that the patient's time counts from, which no other resource gives. */
    boolean unsettlesTimeZero(SentResource sent, @Nullable Statement statement) {
        Source old = sent.old();
        OffsetDateTime given = old == null ? null : old.part().timeZero();
        return old != null
                && given != null
                && recordOf(old.patientId()).countsFrom(given)
                && !(old.patientId().equals(sent.patientId())
                        && statement instanceof Statement.TimeZero zero
                        && zero.moment().start().isEqual(given))
                && ledger.ofPatient(old.patientId()).stream()
                        .noneMatch(other -> !other.resource().equals(old.resource())
                                && other.doubt() == null
                                && given.equals(other.part().timeZero()));
    }

    Verdict doubtTimeZero(SentResource sent, Source old) {
        String reason =
                "the patient's timeZero came from an earlier version of it; store the patient anew with the right timeZero, and resend the records";
        ledger.put(sent.source(
                old.patientId(),
                old.part(),
                List.of(),
                new Doubt(reason, true, old.part().timeZero()),
                null));
        return new Verdict(Outcome.REFUSED, reason);
    }

    MergedRecord recordOf(String patientId) {
        return records.computeIfAbsent(patientId, id -> {
            Patient patient = stored.patient(id).orElse(null);
            List<Source> own = patient == null ? List.of() : stored.sourcesOfPatient(id);
            ledger.load(own);
            return new MergedRecord(id, patient, own, model, axis);
        });
    }

    SortedMap<String, Patient> changedPatients() {
        var patients = new TreeMap<String, Patient>();
        records.forEach((id, merged) -> {
            if (merged.isChanged()) {
                patients.put(id, merged.patient());
            }
        });
        return patients;
    }
}
