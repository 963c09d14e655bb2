package dev.priory.population.table;

import dev.priory.catalog.CatalogModel;
import dev.priory.engine.model.Model;
import dev.priory.engine.model.spec.ModelSpec;
import dev.priory.engine.patient.Censoring;
import dev.priory.engine.report.Warning;
import dev.priory.population.records.Patient;
import dev.priory.population.records.Subjects;
import dev.priory.testing.Clinic;
import dev.priory.testing.Models;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.time.ZoneId;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import java.util.stream.Collectors;
import org.springframework.util.LinkedMultiValueMap;
import org.springframework.util.MultiValueMap;
import tools.jackson.dataformat.yaml.YAMLMapper;

/** Reads tables without a service around the reader. */
public final class Reading {
    public static final CatalogModel CLINIC = model(Clinic.MODEL);

    /** One input and one observable, without aliases. With k = 0.1 and 70 kg, a dose D gives D exp(-0.1 t) / 10. */
    static final String PLAIN_YAML = """
        timeUnit: h
        parameters: {k: {prior: {distribution: uniform, min: 0.02, max: 0.3}, nominal: 0.1}}
        covariates: {wt: {unit: kg, default: 70}, sex: {default: 0, labels: {F: 1, M: 0}}}
        states: {central: {initial: 0, rate: -k * central}}
        inputs: {iv: {state: central, unit: mg}}
        observables: {level: {value: central * 7 / wt, unit: mg/L, error: {sd: 0.5}}}
        """;

    static final CatalogModel PLAIN = model(PLAIN_YAML);

    private Reading() {}

    static ImportOptions options(String query) {
        MultiValueMap<String, String> values = new LinkedMultiValueMap<>();
        Arrays.stream(query.split("&"))
                .filter(pair -> !pair.isEmpty())
                .map(pair -> pair.split("=", 2))
                .forEach(pair -> values.add(pair[0], pair[1]));
        var mapping =
                new ColumnMapping(values.getOrDefault("map", List.of()), values.getOrDefault("ignore", List.of()));
        return ImportOptions.of(values::getFirst, mapping.isEmpty() ? null : mapping);
    }

    /** A table, and after " ?" the query that it is sent with. */
    static TableReader.Contents read(CatalogModel model, String request) {
        String[] parts = request.split(" \\?", 2);
        return read(model, bytes(parts[0]), options(parts.length == 1 ? "" : parts[1]));
    }

    /** All that was read and warned of, as in "a: iv 100 at 0 for 2, level <0.5 at 24, wt 70 !ROWS_SKIPPED". */
    static String summary(TableReader.Contents contents) {
        var patients = new StringJoiner("; ");
        contents.patients().forEach((id, patient) -> {
            var facts = new StringJoiner(", ", id + ": ", "");
            patient.doses()
                    .forEach(d -> facts.add(d.input()
                            + part(" ", d.amount())
                            + part(" ", d.unit())
                            + part(" at ", d.time())
                            + part(" for ", d.duration())
                            + part(" rate ", d.rate())
                            + part(" x", d.count())
                            + part(" every ", d.interval())
                            + (d.steadyState() == null ? "" : " steady")));
            patient.measurements()
                    .forEach(m -> facts.add(m.observable()
                            + part(
                                    m.censored() == null ? " " : m.censored() == Censoring.BELOW ? " <" : " >",
                                    m.value())
                            + part(" ", m.unit())
                            + part(" at ", m.time())));
            patient.resets().forEach(time -> facts.add(part("reset at ", time)));
            patient.covariates().forEach((name, value) -> facts.add(name + part(" ", value)));
            patient.covariateChanges()
                    .forEach(c -> facts.add(c.covariate() + part(" ", c.value()) + part(" at ", c.time())));
            patients.add(facts.toString());
        });
        return patients
                + codes(contents).stream()
                        .distinct()
                        .sorted()
                        .map(code -> " !" + code)
                        .collect(Collectors.joining());
    }

    private static String part(String label, Object value) {
        return value == null
                ? ""
                : label + (value instanceof Double number ? Cells.format(Math.round(number * 1e4) / 1e4) : value);
    }

    /** The level that the model's nominal values give for the file's first patient. */
    static double level(CatalogModel model, String request, double time) {
        Patient patient = read(model, request).patients().values().iterator().next();
        return Models.values(
                        model.model(), "level", Subjects.of("a", patient, model).course(), time)
                .get(0);
    }

    public static CatalogModel model(String yaml) {
        ModelSpec spec = YAMLMapper.shared().readValue(yaml.replace("default:", "defaultValue:"), ModelSpec.class);
        return new CatalogModel("test", "", spec, Model.compile(spec));
    }

    static TableReader.Contents read(CatalogModel model, byte[] file, ImportOptions options) {
        try {
            return TableReader.read(
                    new ByteArrayInputStream(file),
                    new Destination(model, ZoneId.of("Europe/Berlin"), Map::of, List::of, List.of()),
                    options,
                    columns -> {});
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    static TableReader.Contents read(byte[] file) {
        return read(CLINIC, file, ImportOptions.NONE);
    }

    /** A bar stands for the end of a line. */
    static TableReader.Contents read(String table) {
        return read(bytes(table));
    }

    static byte[] bytes(String table) {
        return table.replace('|', '\n').getBytes(StandardCharsets.UTF_8);
    }

    static String export(CatalogModel model, Map<String, Patient> patients) {
        var text = new StringBuilder();
        boolean hasRate =
                patients.values().stream().flatMap(p -> p.doses().stream()).anyMatch(dose -> dose.rate() != null);
        patients.forEach(new TableWriter(model.spec(), hasRate, text)::write);
        return text.toString();
    }

    static List<String> codes(TableReader.Contents contents) {
        return contents.warnings().stream()
                .map(Warning::code)
                .filter(code -> !code.equals("COVARIATE_MISSING"))
                .toList();
    }
}
