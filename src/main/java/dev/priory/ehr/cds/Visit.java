package dev.priory.ehr.cds;

import dev.priory.catalog.CatalogModel;
import dev.priory.ehr.fhir.read.Entry;
import dev.priory.ehr.fhir.read.Orders;
import dev.priory.population.units.TimeAxis;
import dev.priory.population.units.UnreadableException;
import java.time.Instant;
import java.util.List;
import java.util.Optional;

/** One call, and what it is judged by. */
record Visit(String populationId, CatalogModel model, TimeAxis axis, HookCall call, Orders orders, Instant now) {
    Visit(String populationId, CatalogModel model, TimeAxis axis, HookCall call, Instant now) {
        this(populationId, model, axis, call, new Orders(model.spec(), axis, call.resources()), now);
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

    /** The regimen that is ordered at present. Empty unless just one active order repeats a dose, at even intervals. */
    Optional<Orders.Series> standingOrder() {
        try {
            List<Orders.Series> running = call.entries().all().stream()
                    .filter(entry -> orders.isForTheDrug(entry) && Orders.isActive(entry))
                    .flatMap(entry -> orders.read(entry, now).series().stream()
                            .filter(series -> !series.isSingleDose() && !orders.hasEnded(entry, series.timing(), now)))
                    .toList();
            return running.stream()
                    .findFirst()
                    .filter(series -> running.size() == 1 && series.timing().isEven());
        } catch (UnreadableException leftToTheChartedDoses) {
            return Optional.empty();
        }
    }
}
