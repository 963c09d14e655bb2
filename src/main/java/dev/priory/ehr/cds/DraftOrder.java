package dev.priory.ehr.cds;

import static dev.priory.ehr.ForeignJson.list;

import dev.priory.ehr.Wording;
import dev.priory.ehr.fhir.read.ConvertedFact;
import dev.priory.ehr.fhir.read.Entry;
import dev.priory.ehr.fhir.read.OrderTiming;
import dev.priory.ehr.fhir.read.Orders;
import dev.priory.engine.advice.RegimenSpec;
import dev.priory.engine.model.spec.DoseSpec;
import dev.priory.engine.model.spec.TreatmentSpec;
import dev.priory.population.units.Moment;
import dev.priory.population.units.TimeAxis;
import java.math.BigDecimal;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalTime;
import java.time.ZoneId;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** An order for the model's drug that has not been signed yet. */
record DraftOrder(Entry entry, Orders.Order order, Instant now) {
    /** A dose that was due this recently is still to be given, as when an order is signed minutes after its start. */
    private static final Duration STILL_DUE = Duration.ofHours(1);

    private static final String DOSE = "/dosageInstruction/0/doseAndRate/0";

    /** @param factor of the draft's amount */
    record Alternative(String regimen, double factor, TreatmentSpec treatment) {
        String name() {
            return (factor == 1 ? "this order" : "another dose") + (regimen.isEmpty() ? "" : " (" + regimen + ")");
        }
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

    /** The draft as if it went on for good. Empty unless it is one dose into this input, repeated at even intervals. */
    Optional<RegimenSpec> asRegimen(String input, TimeAxis axis) {
        Orders.Series series = order.series().get(0);
        OrderTiming timing = series.timing();
        List<LocalTime> times = timing.clockTimes();
        boolean even = IntStream.range(1, times.size())
                .allMatch(i -> Duration.between(times.get(i - 1), times.get(i)).equals(timing.interval()));
        if (order.series().size() > 1
                || timing.count() == 1
                || !even
                || !series.input().equals(input)
                || series.amount() <= 0) {
            return Optional.empty();
        }
        Double duration = series.duration() > 0 ? (Double) series.duration() : null;
        return Optional.of(
                new RegimenSpec(series.amount(), axis.lengthOf(timing.interval()), duration, null, null, null));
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
        String regimen = order.series().size() > 1 || first.timing().count() == 1
                ? ""
                : aim.describe(
                        first.input(),
                        factor * first.amount(),
                        record.axis().lengthOf(first.timing().interval()));
        return new Alternative(regimen, factor, aim.treatment(doses));
    }

    /** The multiples of the draft that are round amounts, rising to twice its own. None where it is not one repeated dose. */
    List<Double> roundFactors() {
        if (order.series().size() != 1
                || order.series().get(0).timing().count() == 1
                || list(entry.resource(), "/dosageInstruction/0/doseAndRate").size() != 1) {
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

    private double drafted() {
        return entry.resource().at(DOSE + "/doseQuantity/value").asDouble(1);
    }

    /** The order with another amount over the same time. The texts that state the old amount are gone. */
    JsonNode rewritten(double factor) {
        ObjectNode resource = ((ObjectNode) entry.resource()).deepCopy().without("text");
        ((ObjectNode) resource.at("/dosageInstruction/0")).remove(List.of("text", "patientInstruction"));
        for (String part : List.of("/doseQuantity", "/rateQuantity", "/rateRatio/numerator")) {
            if (resource.at(DOSE + part) instanceof ObjectNode quantity) {
                quantity.put(
                        "value",
                        new BigDecimal(
                                Wording.number(factor * quantity.path("value").asDouble(0))));
            }
        }
        return resource;
    }
}
