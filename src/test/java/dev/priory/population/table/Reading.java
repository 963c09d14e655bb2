package dev.priory.population.table;

import dev.priory.catalog.CatalogModel;
import dev.priory.engine.model.Model;
import dev.priory.engine.model.spec.ModelSpec;
import dev.priory.engine.report.Warning;
import dev.priory.population.records.Patient;
import dev.priory.testing.Clinic;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.time.ZoneId;
import java.util.List;
import java.util.Map;
import tools.jackson.dataformat.yaml.YAMLMapper;

/** Reads tables without a service around the reader. */
public final class Reading {
    public static final CatalogModel CLINIC = model(Clinic.MODEL);

    private Reading() {}

    public static CatalogModel model(String yaml) {
        ModelSpec spec = YAMLMapper.shared().readValue(yaml.replace("default:", "defaultValue:"), ModelSpec.class);
        return new CatalogModel("test", "", spec, Model.compile(spec));
    }

    static TableReader.Contents read(CatalogModel model, byte[] file, ImportOptions options) {
        try {
            return TableReader.read(
                    new ByteArrayInputStream(file),
                    new Destination(model, ZoneId.of("Europe/Berlin"), Map::of),
                    options);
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
        patients.forEach(new TableWriter(model.spec(), text)::write);
        return text.toString();
    }

    static List<String> codes(TableReader.Contents contents) {
        return contents.warnings().stream()
                .map(Warning::code)
                .filter(code -> !code.equals("COVARIATE_MISSING"))
                .toList();
    }
}
