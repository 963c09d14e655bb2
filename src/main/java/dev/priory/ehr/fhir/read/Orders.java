package dev.priory.ehr.fhir.read;

import static dev.priory.ehr.ForeignJson.list;
import static dev.priory.ehr.ForeignJson.string;

import dev.priory.engine.model.spec.ModelSpec;
import dev.priory.population.units.Moment;
import dev.priory.population.units.TimeAxis;
import dev.priory.population.units.UnreadableException;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalTime;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.hl7.fhir.r4.model.Dosage;
import org.hl7.fhir.r4.model.Dosage.DosageDoseAndRateComponent;
import org.hl7.fhir.r4.model.MedicationRequest;
import org.hl7.fhir.r4.model.Quantity;
import org.hl7.fhir.r4.model.Type;

/** Reads the MedicationRequests of a request that are for the model's drug. */
public final class Orders {
    private static final List<String> STARTS = List.of(
            "/dosageInstruction/0/timing/event/0",
            "/dosageInstruction/0/timing/repeat/boundsPeriod/start",
            "/dispenseRequest/validityPeriod/start",
            "/authoredOn");

    private static final LocalTime MORNING = LocalTime.of(8, 0);

    /** One instruction of an order, in the model's units. */
    public record Series(String input, double amount, double duration, OrderTiming timing) {
        public boolean isSingleDose() {
            return timing.count() == 1;
        }
    }

    /** @param assumptions what the order leaves open, and how it was taken */
    public record Order(List<Series> series, List<String> assumptions) {
        /** For a caller that gives a dose without a length the usual one, and so assumes no bolus. */
        public Order atUsualPace() {
            return new Order(
                    series,
                    assumptions.stream()
                            .filter(Predicate.not(Infusion.AS_BOLUS::equals))
                            .toList());
        }
    }

    private final References references;
    private final Drugs drugs;
    private final BodyWeights weights;
    private final TimeAxis axis;

    /** {@code entries} hold the Medications and the body weights that orders may need. */
    public Orders(ModelSpec model, TimeAxis axis, List<Entry> entries) {
        this.references = new References(entries);
        this.drugs = new Drugs(new ModelCodes(model), references);
        this.weights = new BodyWeights(entries, references, axis.zone());
        this.axis = axis;
    }

    /** Whether it orders the model's drug, by a route that may count. */
    public boolean isForTheDrug(Entry entry) {
        if (!entry.type().equals("MedicationRequest")
                || entry.status().matches("entered-in-error|cancelled|stopped")
                || entry.resource().path("doNotPerform").toString().equals("true")) {
            return false;
        }
        Drug drug = drugs.of(entry);
        return drug.isTheModels() && !drugs.ignores(drug, entry.resource().at("/dosageInstruction/0/route"));
    }

    /** Whether it is signed and in force, and no mere plan or proposal. */
    public static boolean isActive(Entry entry) {
        return entry.status().equals("active")
                && string(entry.resource(), "/intent").endsWith("order");
    }

    /** Whether a series of this order has run out, by its end, its length or its number of doses. */
    public boolean hasEnded(Entry entry, OrderTiming timing, Instant now) {
        Instant start = timing.start() != null
                ? timing.start().start().toInstant()
                : startOf(entry).orElse(now);
        Duration run = Duration.between(start, now);
        return (timing.end() != null && timing.end().isBefore(now))
                || (timing.length() != null && run.compareTo(timing.length()) > 0)
                || run.dividedBy(timing.interval()) >= timing.count();
    }

    public Optional<String> patientOf(Entry entry) {
        return references.patientOf(entry).map(Entry.Address::id);
    }

    /** As far as it can be told without reading the whole order. */
    public Optional<Instant> startOf(Entry entry) {
        return Optional.ofNullable(Topic.firstDate(entry.resource(), STARTS, axis.zone()));
    }

    /** The first dose of one of the order's series. Adds to the assumptions where the hour matters and is not given. */
    public Instant firstDoseOf(Entry entry, OrderTiming timing, List<String> assumptions) {
        Moment start = timing.start() != null
                ? timing.start()
                : STARTS.stream()
                        .map(pointer -> string(entry.resource(), pointer))
                        .filter(text -> !text.isEmpty())
                        .findFirst()
                        .map(text -> Hapi.moment(text, axis.zone()))
                        .orElseThrow(() -> new UnreadableException("it does not say when it starts"));
        if (start.wholeDay() && timing.clockTimes().isEmpty() && !axis.countsDays()) {
            assumptions.add("it gives no time of day, so its first dose was put at " + MORNING
                    + "; check that against the times of the levels");
            return axis.dayOf(start.start()).atTime(MORNING).atZone(axis.zone()).toInstant();
        }
        return start.start().toInstant();
    }

    /** Throws {@link UnreadableException}. A dose for each kilogram takes the body weight at {@code time}. */
    public Order read(Entry entry, Instant time) {
        List<Dosage> instructions = Hapi.parse(entry, MedicationRequest.class).getDosageInstruction();
        if (instructions.isEmpty()
                || instructions.size()
                        != list(entry.resource(), "/dosageInstruction").size()) {
            throw new UnreadableException("it has no dosageInstruction");
        }
        var assumptions = new ArrayList<String>();
        List<Series> series = IntStream.range(0, instructions.size())
                .mapToObj(i -> series(entry, i, instructions.get(i), time, assumptions))
                .toList();
        boolean inTurn =
                instructions.stream().map(Dosage::getSequence).distinct().count() > 1;
        if (series.size() > 1
                && !series.stream()
                        .allMatch(one -> one.timing().start() != null
                                || (!inTurn && !one.timing().clockTimes().isEmpty()))) {
            throw new UnreadableException(
                    "it has several instructions, so each needs a start of its own or times of day");
        }
        return new Order(series, assumptions.stream().distinct().toList());
    }

    private Series series(Entry entry, int index, Dosage dosage, Instant time, List<String> assumptions) {
        if (dosage.hasAsNeededCodeableConcept()
                || (dosage.hasAsNeededBooleanType()
                        && Boolean.TRUE.equals(dosage.getAsNeededBooleanType().getValue()))) {
            throw new UnreadableException("it is taken as needed, so its doses are not known");
        }
        List<Quantity> doses = dosage.getDoseAndRate().stream()
                .filter(DosageDoseAndRateComponent::hasDoseQuantity)
                .map(DosageDoseAndRateComponent::getDoseQuantity)
                .toList();
        Type rate = dosage.getDoseAndRate().stream()
                .filter(DosageDoseAndRateComponent::hasRate)
                .map(DosageDoseAndRateComponent::getRate)
                .findFirst()
                .orElse(null);
        if (doses.isEmpty()
                && (rate == null
                        || dosage.getDoseAndRate().stream().anyMatch(DosageDoseAndRateComponent::hasDoseRange))) {
            throw new UnreadableException("it has no doseQuantity");
        }
        OrderTiming timing = Timings.read(dosage.getTiming(), doses.isEmpty(), axis.zone(), assumptions);
        Double length = timing.infusion() == null ? null : axis.lengthOf(timing.infusion());
        Drug drug = drugs.of(entry);
        String input = drugs.inputOf(
                drug,
                entry.resource().at("/dosageInstruction/" + index + "/route"),
                length != null || rate != null,
                assumptions);
        var amounts =
                new DoseAmounts(drugs.coded().input(input), drug, axis, () -> weights.kgAt(entry, time), assumptions);
        // Epic states a dose in several ways, such as in mg, in mL and for each kilogram.
        Quantity stated =
                doses.stream().filter(amounts::isOfTheDrug).findFirst().orElse(doses.isEmpty() ? null : doses.get(0));
        Infusion dose = Infusion.of(
                stated == null ? null : amounts.amount(stated),
                rate == null ? null : amounts.rate(rate),
                length,
                amounts.input());
        if (!(dose.amount() > 0 && dose.length() >= 0 && Double.isFinite(dose.length()))) {
            throw new UnreadableException("its dose must be above 0, and its duration at least 0");
        }
        if (dose.length() == 0 && drugs.coded().isInfused(input)) {
            assumptions.add(Infusion.AS_BOLUS);
        }
        return new Series(input, dose.amount(), dose.length(), timing);
    }
}
