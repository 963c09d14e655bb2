package dev.priory.ehr.cds;

import dev.priory.catalog.CatalogModel;
import dev.priory.ehr.fhir.read.ChartedDoses;
import dev.priory.ehr.fhir.read.Entry;
import dev.priory.ehr.fhir.read.Orders;
import dev.priory.platform.web.Text;
import dev.priory.population.units.TimeAxis;
import dev.priory.population.units.UnreadableException;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Optional;

/**
 * One call, and what it is judged by.
 *
 * @param baseUrl where a card's links lead
 */
record Visit(
        String populationId,
        CatalogModel model,
        TimeAxis axis,
        HookCall call,
        Orders orders,
        ChartedDoses charted,
        Instant now,
        String baseUrl) {
    Visit(String populationId, CatalogModel model, TimeAxis axis, HookCall call, Instant now, String baseUrl) {
        this(
                populationId,
                model,
                axis,
                call,
                new Orders(model.spec(), axis, call.resources()),
                new ChartedDoses(model.spec(), axis, call.entries().all(), now),
                now,
                baseUrl);
    }

    /** The unsigned orders that are for the model's drug. */
    List<Entry> drafts() {
        return call.drafts() == null
                ? List.of()
                : call.drafts().stream()
                        .filter(call::isSelected)
                        .filter(orders::isForTheDrug)
                        .toList();
    }

    /** The regimen that is ordered at present, if one is. Where that cannot be told, a remark says why. */
    Optional<Orders.Series> standingOrder(List<String> remarks) {
        try {
            List<Orders.Series> running = call.entries().all().stream()
                    .filter(entry -> orders.isForTheDrug(entry) && Orders.isActive(entry))
                    .flatMap(entry -> orders.read(entry, now).series().stream()
                            .filter(series -> !series.isSingleDose() && !orders.hasEnded(entry, series.timing(), now)))
                    .toList();
            if (running.size() > 1
                    || !running.stream().allMatch(series -> series.timing().isEven())) {
                remarks.add("What is ordered was not judged, as it is not one dose at even intervals.");
                return Optional.empty();
            }
            return running.stream().findFirst();
        } catch (UnreadableException e) {
            remarks.add("An active order was not judged: " + Text.storable(e.reason()) + ".");
            return Optional.empty();
        }
    }

    /** When a new regimen starts, where the draft or a running pump says so. Otherwise it starts with the next dose. */
    Optional<Instant> start(Optional<DraftOrder> draft) {
        return draft.flatMap(order -> order.firstDose(axis.zone()))
                .or(() -> charted.runningInfusion().map(running -> now.truncatedTo(ChronoUnit.MINUTES)));
    }
}
