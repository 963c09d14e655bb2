package dev.priory.population;

import dev.priory.engine.report.Warning;
import java.util.List;

/** What a table holds. After a dry run, none of it was stored. */
public record ImportResult(int patients, int measurements, int doses, List<Warning> warnings) {}
