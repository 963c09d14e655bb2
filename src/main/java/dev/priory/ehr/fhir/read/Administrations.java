package dev.priory.ehr.fhir.read;

import static dev.priory.ehr.ForeignJson.list;
import static dev.priory.ehr.ForeignJson.string;

import dev.priory.population.records.Patient;
import dev.priory.population.units.Moment;
import dev.priory.population.units.TimeAxis;
import dev.priory.population.units.UnreadableException;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.hl7.fhir.r4.model.DateTimeType;
import org.hl7.fhir.r4.model.MedicationAdministration;
import org.hl7.fhir.r4.model.Period;
import org.hl7.fhir.r4.model.Quantity;
import org.hl7.fhir.r4.model.Type;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;

/** Reads a MedicationAdministration. Throws {@link UnreadableException} for one that may be needed and is unusable. */
record Administrations(Drugs drugs, BodyWeights weights, TimeAxis axis, Instant now) {

    /** Each bag is a resource of its own, so one that has been open for longer was never closed. */
    private static final Duration LONGEST_RUN = Duration.ofDays(7);

    /** No bag runs for longer, so a longer period may stand for a whole series of doses. */
    private static final Duration LONGEST_BAG = Duration.ofDays(1);

    static Administrations of(
            ModelCodes coded, TimeAxis axis, List<Entry> entries, References references, Instant now) {
        return new Administrations(
                new Drugs(coded, references), new BodyWeights(entries, references, axis.zone()), axis, now);
    }

    Statement read(Entry entry) {
        if (drugs.coded().inputs().isEmpty()) {
            return new Statement.Nothing("no input of the model has codes", false);
        }
        Drug drug = drugs.of(entry);
        if (drugs.ignores(drug, routeOf(entry))) {
            return new Statement.Nothing("the model ignores its route", false);
        }
        return switch (drug.match()) {
            case OTHER -> new Statement.Nothing("the model has none of the drug's codes: " + drug.label(), false);
            case UNCODED, OTHER_NAME ->
                new Statement.Nothing("it has no code that shows it to be another drug: " + drug.label(), true);
            case UNKNOWN ->
                throw new UnreadableException(
                        "its Medication is not in the request, or has no code, so the drug is not known; contain it or add it to the Bundle");
            case LISTED, NAMED ->
                isHaltWithoutAmount(entry)
                        ? new Statement.Nothing(
                                "it is " + entry.status() + " without an amount, so it adds no dose", true)
                        : dose(entry, drug);
        };
    }

    /** A chart lists a held dose, and the stopping of a pump, as entries of their own. */
    private static boolean isHaltWithoutAmount(Entry entry) {
        List<JsonNode> sizes = Stream.of("/dosage/dose", "/dosage/rateQuantity", "/dosage/rateRatio/numerator")
                .map(entry.resource()::at)
                .filter(size -> !size.isMissingNode())
                .map(size -> size.path("value"))
                .toList();
        return entry.status().matches(sizes.isEmpty() ? "on-hold" : "on-hold|stopped")
                && sizes.stream()
                        .allMatch(size -> size.isNumber() && size.numberValue().doubleValue() == 0);
    }

    /** What a pump that is still running has given so far, where only its rate is known. */
    Optional<Patient.Given> givenSoFar(Entry entry) {
        try {
            return entry.status().equals("in-progress")
                            && entry.resource().at("/dosage/dose").isMissingNode()
                            && entry.resource().at("/effectivePeriod/end").isMissingNode()
                            && plannedLength(entry) == null
                            && read(entry) instanceof Statement.Dated dated
                            && dated.facts().get(0) instanceof Fact.Dosing dosing
                    ? Optional.of(dosing.given())
                    : Optional.empty();
        } catch (UnreadableException refusedInTheMerge) {
            return Optional.empty();
        }
    }

    /** Whether it is about the model's drug by a route that may count, whatever its status. */
    boolean isOfTheDrug(Entry entry) {
        Drug drug = drugs.of(entry);
        return drug.isTheModels() && !drugs.ignores(drug, routeOf(entry));
    }

    /** The doses that a not-done one may stand for. It often has no dosage, and so no route. */
    List<Claim> omitted(Entry entry) {
        if (!isOfTheDrug(entry)) {
            return List.of();
        }
        Drug drug = drugs.of(entry);
        List<String> inputs = drugs.byRoute(drug, routeOf(entry));
        Moment start = startOf(Hapi.parse(entry, MedicationAdministration.class));
        return (inputs.isEmpty() ? drug.inputs() : inputs)
                .stream()
                        .map(input -> new Claim(ConvertedFact.dosesOf(input), start, null))
                        .toList();
    }

    private static JsonNode routeOf(Entry entry) {
        return entry.resource().at("/dosage/route");
    }

    private Moment startOf(MedicationAdministration given) {
        Type effective = given.getEffective();
        DateTimeType from = effective instanceof Period period
                ? period.getStartElement()
                : effective instanceof DateTimeType time ? time : new DateTimeType();
        return Hapi.moment(from, axis.zone());
    }

    private Statement dose(Entry entry, Drug drug) {
        if (!entry.status().matches("completed|stopped|in-progress")) {
            throw new UnreadableException("its status is '" + entry.status()
                    + "', so the amount given is not known; send it again when it is completed");
        }
        MedicationAdministration given = Hapi.parse(entry, MedicationAdministration.class);
        Moment start = axis.requirePrecise(startOf(given));
        Double charted =
                given.getEffective() instanceof Period period && period.hasEnd() ? lengthOf(period, start) : null;
        Double length =
                charted != null && (charted > 0 || entry.status().equals("stopped")) ? charted : plannedLength(entry);
        var assumptions = new ArrayList<String>();
        String input = drugs.inputOf(
                drug, routeOf(entry), length != null || given.getDosage().hasRate(), assumptions);
        var amounts = new DoseAmounts(
                drugs.coded().input(input),
                drug,
                axis,
                () -> weights.kgAt(entry, start.start().toInstant()),
                assumptions);
        Quantity dose = given.getDosage().hasDose() ? given.getDosage().getDose() : null;
        Double amount = dose == null ? null : amounts.amount(dose);
        Double rate =
                given.getDosage().hasRate() ? amounts.rate(given.getDosage().getRate()) : null;

        if (entry.status().equals("stopped") && (rate == null || charted == null)) {
            throw new UnreadableException(
                    "it was stopped, and without a rate and a period the amount given is not known");
        }
        if (entry.status().equals("in-progress")) {
            length = runningLength(start, amount, rate, length, assumptions);
        }
        Infusion whole = Infusion.of(amount, rate, length, amounts.input());
        if (whole.length() == 0
                && (drugs.coded().isInfused(input)
                        || entry.status().equals("in-progress")
                        || given.getDosage().hasRate()
                        || (given.getEffective() instanceof Period && charted == null))) {
            assumptions.add(Infusion.AS_BOLUS);
        }
        if (!given.getDosage().hasRate() && whole.length() > axis.lengthOf(LONGEST_BAG)) {
            assumptions.add("its period is longer than a day, and its dose was taken as the total over that period");
        }
        boolean asSent = dose != null && amounts.isOfTheDrug(dose);
        var fact = new Fact.Dosing(new Patient.Given(
                0,
                input,
                dose != null && asSent ? Hapi.value(dose) : whole.amount(),
                dose != null && asSent ? Hapi.unit(dose) : null,
                whole.length() == 0 ? null : whole.length(),
                null,
                null,
                null));
        return new Statement.Dated(
                start, List.of(fact), assumptions.stream().distinct().toList());
    }

    /** A running infusion of a known dose is taken to finish. One that has only a rate has run until now. */
    private @Nullable Double runningLength(
            Moment start,
            @Nullable Double amount,
            @Nullable Double rate,
            @Nullable Double length,
            List<String> assumptions) {
        if (length != null || (amount != null && rate != null)) {
            assumptions.add("it is still running, and was taken to run to its end");
            return length != null ? length : Objects.requireNonNull(amount) / Objects.requireNonNull(rate);
        }

        Instant until = now.truncatedTo(ChronoUnit.MINUTES);
        Duration open = Duration.between(start.start().toInstant(), until);
        if (amount != null && open.compareTo(LONGEST_RUN) <= 0) {
            assumptions.add("it is still running, and its whole dose was counted");
            return null;
        }
        if (rate == null || open.compareTo(LONGEST_RUN) > 0 || open.compareTo(Duration.ZERO) <= 0) {
            throw new UnreadableException(
                    "its status is 'in-progress', so it needs a dose or a rate and a start within the last "
                            + LONGEST_RUN.toDays() + " days, or a dose and a length");
        }
        assumptions.add("it is still running, and counts until " + until);
        return axis.lengthOf(open);
    }

    /** Oracle Health charts a start, and the length in an extension. */
    private @Nullable Double plannedLength(Entry entry) {
        return Stream.concat(
                        list(entry.resource(), "/extension").stream(),
                        list(entry.resource(), "/dosage/extension").stream())
                .filter(extension -> string(extension, "/url").endsWith("/infuse-over-time"))
                .map(extension -> Hapi.valueIn(
                        Hapi.quantity(
                                extension.path(extension.has("valueDuration") ? "valueDuration" : "valueQuantity")),
                        axis.timeUnit()))
                .filter(length -> length != 0)
                .findFirst()
                .orElse(null);
    }

    private double lengthOf(Period period, Moment start) {
        Moment end = Hapi.moment(period.getEndElement(), axis.zone());
        if (end.start().isBefore(start.start()) || ((start.wholeDay() || end.wholeDay()) && !start.equals(end))) {
            throw new UnreadableException("its period needs times of day, and an end that is not before its start");
        }
        return axis.lengthOf(Duration.between(start.start(), end.start()));
    }
}
