package dev.priory.ehr.cds;

import static dev.priory.ehr.ForeignJson.list;

import dev.priory.ehr.Wording;
import dev.priory.ehr.fhir.course.DatedRecord;
import dev.priory.ehr.fhir.read.ConvertedFact;
import dev.priory.ehr.fhir.read.Entry;
import dev.priory.ehr.fhir.read.OrderTiming;
import dev.priory.ehr.fhir.read.Orders;
import dev.priory.engine.model.spec.DoseSpec;
import dev.priory.engine.model.spec.TreatmentSpec;
import dev.priory.population.units.Moment;
import dev.priory.population.units.UnreadableException;
import java.math.BigDecimal;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ArrayNode;
import tools.jackson.databind.node.ObjectNode;

/**
 * What is being ordered of the model's drug, and has not been signed yet.
 *
 * @param entry the draft that a suggestion would change. Single doses beside it, such as a loading dose, are in {@code order} too
 */
record DraftOrder(Entry entry, Orders.Order order, Instant now) {
    /** A dose that was due this recently is still to be given, as when an order is signed minutes after its start. */
    private static final Duration STILL_DUE = Duration.ofHours(1);

    private static final String INSTRUCTION = "/dosageInstruction/0";

    /** @param factor of the draft's amount */
    record Alternative(String regimen, double factor, TreatmentSpec treatment) {
        String name() {
            return (factor == 1 ? "this order" : "another dose") + (regimen.isEmpty() ? "" : " (" + regimen + ")");
        }
    }

    /** Throws {@link UnreadableException} for a draft that cannot be read, and for several that each repeat a dose. */
    static DraftOrder of(List<Entry> drafts, Orders orders, Instant now) {
        List<Orders.Order> read =
                drafts.stream().map(draft -> orders.read(draft, now)).toList();
        int[] repeating = IntStream.range(0, read.size())
                .filter(i -> !read.get(i).series().stream().allMatch(Orders.Series::isSingleDose))
                .toArray();
        if (repeating.length > 1) {
            throw new UnreadableException("there are several draft orders that repeat a dose of the drug");
        }
        return new DraftOrder(
                drafts.get(repeating.length == 0 ? 0 : repeating[0]),
                new Orders.Order(
                        read.stream().flatMap(one -> one.series().stream()).toList(),
                        read.stream()
                                .flatMap(one -> one.assumptions().stream())
                                .distinct()
                                .toList()),
                now);
    }

    /** Whether it is known which dose comes when. Each of several drafts needs a start of its own for that. */
    boolean isTimed() {
        return order.series().size()
                        == list(entry.resource(), "/dosageInstruction").size()
                || order.series().stream().allMatch(series -> series.timing().start() != null);
    }

    /** The one series that is repeated, if its doses are evenly spaced. */
    Optional<Orders.Series> maintenance() {
        List<Orders.Series> repeated =
                order.series().stream().filter(series -> !series.isSingleDose()).toList();
        return repeated.stream()
                .findFirst()
                .filter(series -> repeated.size() == 1 && series.timing().isEven());
    }

    /** The first dose that the order's own times give; nothing where it leaves that open. */
    Optional<Instant> firstDose(ZoneId zone) {
        List<Optional<Instant>> firsts = order.series().stream()
                .map(series -> nextDose(series.timing(), zone))
                .toList();
        return firsts.contains(Optional.empty())
                ? Optional.empty()
                : firsts.stream().flatMap(Optional::stream).min(Comparator.naturalOrder());
    }

    private Optional<Instant> nextDose(OrderTiming timing, ZoneId zone) {
        Moment own = timing.start();
        Instant start = own == null ? now : own.start().toInstant();
        if (!timing.clockTimes().isEmpty()) {
            Instant from = start.isAfter(now) ? start : now;
            return timing.times(from, from.plus(Duration.ofDays(1)), zone).stream()
                    .findFirst();
        }
        if (own == null || own.wholeDay()) {
            return Optional.of(start).filter(now::isBefore);
        }
        Duration late = Duration.between(start, now.minus(STILL_DUE));
        return Optional.of(
                late.isNegative()
                        ? start
                        : start.plus(timing.interval().multipliedBy(late.dividedBy(timing.interval()) + 1)));
    }

    /** The draft with each amount times {@code factor}. */
    Alternative scaled(double factor, Aim aim, DatedRecord record) {
        Instant start = record.instantOf(aim.start());
        List<DoseSpec> doses = order.series().stream()
                .flatMap(series -> {
                    Moment own = series.timing().start();
                    Instant from = own != null && own.start().toInstant().isAfter(start)
                            ? own.start().toInstant()
                            : start;
                    return series
                            .timing()
                            .times(
                                    from,
                                    record.instantOf(aim.end()),
                                    record.axis().zone())
                            .stream()
                            .map(time -> new DoseSpec(
                                    record.timeOf(time),
                                    series.input(),
                                    factor * series.amount(),
                                    series.duration() > 0 ? (Double) series.duration() : null,
                                    null,
                                    null));
                })
                .toList();
        Orders.Series first = order.series().get(0);
        String regimen = order.series().size() > 1 || first.isSingleDose()
                ? ""
                : RegimenWords.of(
                        aim.model(),
                        first.input(),
                        factor * first.amount(),
                        first.duration(),
                        record.axis().lengthOf(first.timing().interval()));
        return new Alternative(regimen, factor, aim.treatment(doses));
    }

    /** The multiples of the draft that are round amounts, rising to twice its own. None where it is not one repeated dose. */
    List<Double> roundFactors() {
        if (order.series().size() != 1 || order.series().get(0).isSingleDose()) {
            return List.of();
        }
        double drafted = drafted();
        double decade = Math.pow(10, Math.floor(Math.log10(drafted / 4)));
        double step = decade
                * DoubleStream.of(5, 2.5)
                        .filter(round -> round * decade <= drafted / 4)
                        .findFirst()
                        .orElse(1);
        return IntStream.rangeClosed(1, (int) (2 * drafted / step))
                .mapToDouble(n -> n * step / drafted)
                .filter(factor -> !ConvertedFact.close(factor, 1))
                .boxed()
                .toList();
    }

    /** The number that the prescriber wrote. Of several, such as mg and mL, it is the one with the digits of the amount. */
    private double drafted() {
        double amount = order.series().get(0).amount();
        return list(entry.resource(), INSTRUCTION + "/doseAndRate").stream()
                .map(size -> size.at("/doseQuantity/value").asDouble(0))
                .filter(value -> value > 0)
                .min(Comparator.comparingDouble(value -> Math.abs(Math.IEEEremainder(Math.log10(value / amount), 1))))
                .orElse(amount);
    }

    /** Whether a changed draft can have this interval. Times of day, a number of doses or a pump that never stops tie a draft to its own. */
    boolean canBeRewritten(Duration interval) {
        return list(entry.resource(), "/dosageInstruction").size() == 1
                && maintenance()
                        .map(Orders.Series::timing)
                        .filter(timing -> timing.interval().equals(interval)
                                || (timing.clockTimes().isEmpty()
                                        && timing.count() == Integer.MAX_VALUE
                                        && !timing.interval().equals(timing.infusion())))
                        .isPresent();
    }

    /** The order with another amount and interval. */
    JsonNode rewritten(double factor, Duration interval) {
        JsonNode resource = rewritten(factor);
        if (!maintenance().orElseThrow().timing().interval().equals(interval)
                && resource.at(INSTRUCTION + "/timing") instanceof ObjectNode timing) {
            timing.remove("code");
            timing.withObjectProperty("repeat")
                    .put("frequency", 1)
                    .put("period", new BigDecimal(Wording.number(interval.toSeconds() / 3600.0)))
                    .put("periodUnit", "h");
        }
        return resource;
    }

    /** The order with another amount over the same time, in each way that it states one. The texts with the old amount are gone. */
    JsonNode rewritten(double factor) {
        ObjectNode resource = ((ObjectNode) entry.resource()).deepCopy().without("text");
        ((ObjectNode) resource.at(INSTRUCTION)).remove(List.of("text", "patientInstruction"));
        // Oracle Health repeats the instruction as the text of an extension.
        if (resource.at(INSTRUCTION + "/extension") instanceof ArrayNode extensions
                && extensions
                        .removeIf(extension -> extension.has("valueString"))
                        .isEmpty()) {
            ((ObjectNode) resource.at(INSTRUCTION)).remove("extension");
        }
        for (JsonNode size : list(resource, INSTRUCTION + "/doseAndRate")) {
            for (String part : List.of(
                    "/doseQuantity", "/doseRange/low", "/doseRange/high", "/rateQuantity", "/rateRatio/numerator")) {
                if (size.at(part) instanceof ObjectNode quantity) {
                    quantity.put(
                            "value",
                            new BigDecimal(Wording.number(
                                    factor * quantity.path("value").asDouble(0))));
                }
            }
        }
        return resource;
    }
}
