package dev.priory.ehr.fhir.read;

import static dev.priory.ehr.ForeignJson.list;
import static dev.priory.ehr.ForeignJson.string;

import dev.priory.engine.model.spec.ModelSpec;
import dev.priory.population.units.Moment;
import dev.priory.population.units.TimeAxis;
import dev.priory.population.units.Units;
import dev.priory.population.units.UnreadableException;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalTime;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.hl7.fhir.r4.model.Dosage;
import org.hl7.fhir.r4.model.MedicationRequest;
import org.hl7.fhir.r4.model.Timing;

/** Reads the MedicationRequests of a request that are for the model's drug. */
public final class Orders {
    private static final List<String> STARTS = List.of(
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

    /** When the drug was last charted, as given or as not given. */
    public Optional<Instant> lastCharted(List<Entry> entries) {
        return entries.stream()
                .filter(entry -> entry.isDose() && !entry.status().equals("entered-in-error"))
                .filter(entry -> drugs.of(entry).isTheModels()
                        && !drugs.ignores(drugs.of(entry), entry.resource().at("/dosage/route")))
                .map(entry -> Topic.dateOf(entry, axis.zone()))
                .filter(Objects::nonNull)
                .max(Comparator.naturalOrder());
    }

    /** The doses that only their names show to be of other drugs: each one's key, and that name. */
    public Map<String, String> otherDrugsByName(List<Entry> entries) {
        var names = new HashMap<String, String>();
        for (Entry entry : entries) {
            Drug drug = entry.isDose() ? drugs.of(entry) : null;
            if (drug != null && drug.match() == Drug.Match.OTHER_NAME) {
                names.put(entry.key(), drug.label());
            }
        }
        return names;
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
        Dosage.DosageDoseAndRateComponent size = dosage.getDoseAndRateFirstRep();
        if (!size.hasDoseQuantity()) {
            throw new UnreadableException("it has no doseQuantity");
        }
        Timing.TimingRepeatComponent repeat = dosage.getTiming().getRepeat();
        Double length = repeat.getDuration() == null || repeat.getDurationUnit() == null
                ? null
                : (Double) Units.conversion(repeat.getDurationUnit().toCode(), axis.timeUnit(), null)
                        .apply(repeat.getDuration().doubleValue());
        Drug drug = drugs.of(entry);
        String input = drugs.inputOf(
                drug,
                entry.resource().at("/dosageInstruction/" + index + "/route"),
                length != null || size.hasRate(),
                assumptions);
        var amounts =
                new DoseAmounts(drugs.coded().input(input), drug, axis, () -> weights.kgAt(entry, time), assumptions);
        Infusion dose = Infusion.of(
                amounts.amount(size.getDoseQuantity()),
                size.hasRate() ? amounts.rate(size.getRate()) : null,
                length,
                amounts.input());
        if (!(dose.amount() > 0 && dose.length() >= 0 && Double.isFinite(dose.length()))) {
            throw new UnreadableException("its dose must be above 0, and its duration at least 0");
        }
        if (dose.length() == 0 && drugs.coded().isInfused(input)) {
            assumptions.add(Infusion.AS_BOLUS);
        }
        return new Series(input, dose.amount(), dose.length(), OrderTiming.of(dosage.getTiming(), axis.zone()));
    }
}
