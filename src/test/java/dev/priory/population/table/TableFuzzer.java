package dev.priory.population.table;

import static org.assertj.core.api.Assertions.assertThat;

import dev.priory.engine.report.InvalidInputException;
import dev.priory.platform.web.ApiException;
import dev.priory.population.records.Patient;
import java.nio.charset.StandardCharsets;
import java.util.SortedMap;

/** For Jazzer: a file is refused with a reason, or its export reads back to the same patients. */
public final class TableFuzzer {
    private TableFuzzer() {}

    /** Compiling the model would count against the first input's time. */
    public static void fuzzerInitialize() {
        Reading.read("patient,time,level (ng/mL)|a,1,3");
    }

    public static void fuzzerTestOneInput(byte[] file) {
        SortedMap<String, Patient> patients;
        try {
            patients = Reading.read(file).patients();
        } catch (InvalidInputException | ApiException refused) {
            return;
        }
        byte[] export = Reading.export(Reading.CLINIC, patients).getBytes(StandardCharsets.UTF_8);
        assertThat(Reading.read(export).patients()).isEqualTo(patients);
    }
}
