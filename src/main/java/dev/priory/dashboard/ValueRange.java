package dev.priory.dashboard;

import dev.priory.engine.model.Input;
import dev.priory.engine.model.Model;
import dev.priory.population.records.Patient;
import java.util.Collection;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The range of one quantity in one unit across a file, in which a wrong unit or decimal mark stands out. */
public record ValueRange(
        String kind, String name, String unit, DoubleSummaryStatistics values, DoubleSummaryStatistics times) {

    static Collection<ValueRange> of(Collection<Patient> patients, Model model) {
        var tallies = new LinkedHashMap<List<String>, ValueRange>();
        for (Patient patient : patients) {
            for (Patient.Measured m : patient.measurements()) {
                find(
                                tallies,
                                "Measured",
                                m.observable(),
                                m.unit(),
                                model.observable(m.observable()).unit())
                        .add(m.value(), m.time());
            }
            for (Patient.Given d : patient.doses()) {
                Input input = Objects.requireNonNull(model.inputs().get(d.input()));
                find(tallies, "Given", d.input(), d.unit(), input.unit()).add(d.amount(), d.time());
            }
            patient.covariates()
                    .forEach((name, value) ->
                            covariate(tallies, name, model).values.accept(value));
            patient.covariateChanges()
                    .forEach(change ->
                            covariate(tallies, change.covariate(), model).add(change.value(), change.time()));
        }
        return tallies.values();
    }

    private static ValueRange covariate(Map<List<String>, ValueRange> tallies, String name, Model model) {
        return find(
                tallies,
                "Covariate",
                name,
                null,
                Objects.requireNonNull(model.covariates().get(name)).unit());
    }

    private static ValueRange find(
            Map<List<String>, ValueRange> tallies,
            String kind,
            String name,
            @Nullable String sent,
            @Nullable String usual) {
        String unit = sent != null ? sent : Objects.requireNonNullElse(usual, "");
        return tallies.computeIfAbsent(
                List.of(kind, name, unit),
                key -> new ValueRange(kind, name, unit, new DoubleSummaryStatistics(), new DoubleSummaryStatistics()));
    }

    private void add(double value, double time) {
        values.accept(value);
        times.accept(time);
    }

    public long count() {
        return values.getCount();
    }

    public String valueRange() {
        return range(values);
    }

    public String timeRange() {
        return range(times);
    }

    private static String range(DoubleSummaryStatistics numbers) {
        return numbers.getCount() == 0
                ? Formats.exact(null)
                : Formats.exact(numbers.getMin())
                        + (numbers.getMax() > numbers.getMin() ? " to " + Formats.exact(numbers.getMax()) : "");
    }
}
