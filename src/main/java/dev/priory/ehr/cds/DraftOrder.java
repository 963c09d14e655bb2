package dev.priory.ehr.cds;

import static dev.priory.ehr.ForeignJson.list;

import dev.priory.ehr.Wording;
import dev.priory.ehr.fhir.read.ConvertedFact;
import dev.priory.ehr.fhir.read.Entry;
import dev.priory.ehr.fhir.read.Orders;
import dev.priory.engine.model.spec.DoseSpec;
import dev.priory.engine.model.spec.TreatmentSpec;
import dev.priory.population.units.Moment;
import java.math.BigDecimal;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** An order for the model's drug that has not been signed yet, and the amounts that might serve better. */
record DraftOrder(Entry entry, Orders.Order order, Instant now) {
    /** Another amount is offered where its chance is higher by this much, so that a card does not quibble. */
    private static final double WORTH_A_CHANGE = 0.1;

    private static final String DOSE = "/dosageInstruction/0/doseAndRate/0";

    /** @param factor of the draft's amount */
    record Alternative(String regimen, double factor, TreatmentSpec treatment) {
        String name() {
            return (factor == 1 ? "this order" : "another dose") + (regimen.isEmpty() ? "" : " (" + regimen + ")");
        }
    }

    /** The first dose that the order's own times give; nothing where it leaves that open. */
    Optional<Instant> firstDose(ZoneId zone) {
        return order.series().stream()
                .map(Orders.Series::schedule)
                .flatMap(schedule -> {
                    Instant from = schedule.start() == null
                            ? now
                            : Collections.max(
                                    List.of(now, schedule.start().start().toInstant()));
                    if (!schedule.clockTimes().isEmpty()) {
                        return schedule.times(from, from.plus(Duration.ofDays(1)), zone).stream();
                    }
                    return from.isAfter(now) ? Stream.of(from) : Stream.empty();
                })
                .min(Comparator.naturalOrder());
    }

    /** The draft with each amount times {@code factor}. */
    Alternative scaled(double factor, Aim aim, DatedRecord record) {
        Instant start = record.instantOf(aim.start());
        List<DoseSpec> doses = order.series().stream()
                .flatMap(series -> {
                    Moment own = series.schedule().start();
                    Instant from = own != null && own.start().toInstant().isAfter(start)
                            ? own.start().toInstant()
                            : start;
                    return series
                            .schedule()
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
        String regimen = order.series().size() > 1 || first.schedule().count() == 1
                ? ""
                : aim.describe(
                        first.input(),
                        factor * first.amount(),
                        record.axis().lengthOf(first.schedule().interval()));
        return new Alternative(regimen, factor, aim.treatment(doses));
    }

    /** Round amounts up to twice the draft's, at its times. None where the order is not one repeated dose. */
    List<Alternative> alternatives(Aim aim, DatedRecord record) {
        if (order.series().size() != 1
                || order.series().get(0).schedule().count() == 1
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
                .mapToObj(factor -> scaled(factor, aim, record))
                .toList();
    }

    private double drafted() {
        return entry.resource().at(DOSE + "/doseQuantity/value").asDouble(1);
    }

    /**
     * The best of the rising {@code alternatives}, if it is clearly better than the draft. More drug is offered only where
     * still more does worse, since a condition without an upper limit says nothing of safety.
     */
    static Optional<Alternative> better(
            Alternative draft, List<Alternative> alternatives, ToDoubleFunction<Alternative> rate) {
        return alternatives.stream()
                .max(Comparator.comparingDouble(rate))
                .filter(best -> rate.applyAsDouble(best) >= rate.applyAsDouble(draft) + WORTH_A_CHANGE)
                .filter(best -> best.factor() < 1
                        || rate.applyAsDouble(alternatives.get(alternatives.size() - 1))
                                <= rate.applyAsDouble(best) - WORTH_A_CHANGE);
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
