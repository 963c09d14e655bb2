package dev.priory.ehr.cds;

import dev.priory.catalog.CatalogModel;
import dev.priory.ehr.fhir.read.Entry;
import dev.priory.ehr.fhir.read.Orders;
import dev.priory.population.units.TimeAxis;
import java.time.Instant;
import java.util.List;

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
}
