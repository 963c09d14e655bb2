package dev.priory.population.table;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.priory.catalog.CatalogModel;
import dev.priory.platform.web.ApiException;
import dev.priory.population.records.Patient;
import dev.priory.testing.Clinic;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.Charset;
import java.time.LocalDateTime;
import java.util.Arrays;
import java.util.List;
import java.util.SortedMap;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.dhatim.fastexcel.Workbook;
import org.dhatim.fastexcel.Worksheet;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The same table as different programs and people save it. */
class SavedFilesTest {
    private static final String CLEAN =
            "patient,time,level (µmol/L),iv,timeZero\n007,2026-03-02T08:00,,100,2026-03-02T08:00\n007,2026-03-13T14:30,10.5,,\n";
    private static final SortedMap<String, Patient> PATIENTS =
            Reading.read(CLEAN).patients();

    @Test
    void theCleanFileKeepsItsUnitAndCountsFromTimeZeroInThePopulationsZone() {
        assertThat(PATIENTS.get("007").timeZero()).isEqualTo("2026-03-02T08:00+01:00");
        assertThat(PATIENTS.get("007").measurements())
                .containsExactly(new Patient.Measured(270.5, "level", 10.5, "µmol/L", null, null));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "UTF-16",
                "UTF-16LE",
                "UTF-16BE",
                "x-UTF-16LE-BOM",
                "X-UTF-32LE-BOM",
                "windows-1252",
                "windows-1250"
            })
    void encodings(String encoding) {
        assertThat(Reading.read(CLEAN.getBytes(Charset.forName(encoding))).patients())
                .isEqualTo(PATIENTS);
    }

    @Test
    void aNameInACodePageNeedsTheCodePage() {
        byte[] file = CLEAN.replace("007", "Dvořák").getBytes(Charset.forName("windows-1250"));

        assertThatThrownBy(() -> Reading.read(file)).hasMessageContaining("?encoding=");
        assertThat(Reading.read(Reading.CLINIC, file, Reading.options("encoding=windows-1250"))
                        .patients())
                .containsOnlyKeys("Dvořák");
    }

    static Stream<String> arrangements() {
        return Stream.of(
                "\uFEFF" + CLEAN.replace("\n", "\r\n"),
                CLEAN.replace("\n", "\r"),
                "sep=;\n" + CLEAN.replace(',', ';').replace('.', ','),
                CLEAN.replace(",", "\t"),
                "Ward 5, \"March\n\n" + CLEAN.replace("\n", "\n,,,,\n \n"),
                CLEAN.replace("\n", ",\n").replace(",", " , "),
                CLEAN.replace("patient,time,level", "PATIENT,Time,LEVEL"),
                CLEAN.replace("10.5", "\"10,5\""));
    }

    @ParameterizedTest
    @MethodSource
    void arrangements(String file) {
        assertThat(Reading.read(file).patients()).isEqualTo(PATIENTS);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "2026-03-13 14:30:00",
                "2026-03-13T13:30:00.000Z",
                "2026/3/13 15:30+02:00",
                "13.03.2026 14:30",
                "13/03/2026 14:30",
                "3/13/2026 2:30 PM",
                "13-Mar-2026 14:30",
                "13MAR2026 14:30",
                "March 13, 2026, 2:30 pm"
            })
    void dateSpellings(String date) {
        assertThat(Reading.read(CLEAN.replace("2026-03-13T14:30", '"' + date + '"'))
                        .patients())
                .isEqualTo(PATIENTS);
    }

    @Test
    void optionsSettleDatesAndDecimals() {
        byte[] file =
                Reading.bytes(CLEAN.replace(',', ';').replace("10.5", "10,500").replace("2026-03-02T", "02/03/2026 "));

        assertThat(Reading.read(Reading.CLINIC, file, Reading.options("decimal=COMMA&dateOrder=DMY"))
                        .patients())
                .isEqualTo(PATIENTS);
    }

    @Test
    void aDateAloneCountsCalendarDaysAcrossAChangeOfTheClocks() {
        CatalogModel daily = Reading.model(Clinic.MODEL.replace("timeUnit: h", "timeUnit: d"));
        var read = Reading.read(
                daily,
                Reading.bytes("patient,time,level,timeZero|a,2026-04-01,3,2026-03-20 09:00"),
                ImportOptions.NONE);

        assertThat(read.patients().get("a").measurements().get(0).time()).isEqualTo(12);
    }

    static byte[] workbook(Consumer<Worksheet> change, String... sheets) throws IOException {
        var file = new ByteArrayOutputStream();
        try (var workbook = new Workbook(file, "test", "1.0")) {
            workbook.newWorksheet("Notes").value(0, 0, "nothing here");
            for (String name : sheets) {
                Worksheet sheet = workbook.newWorksheet(name);
                sheet.value(0, 0, "Ward 5");
                List<String> header = List.of("patient", "time", "level (µmol/L)", "iv");
                IntStream.range(0, 4).forEach(i -> sheet.value(2, i + 1, header.get(i)));
                sheet.value(3, 1, 7);
                sheet.style(3, 1).format("000").set();
                sheet.value(3, 2, LocalDateTime.of(2026, 3, 2, 8, 0));
                sheet.value(3, 4, 100);
                sheet.value(5, 1, "007");
                sheet.value(5, 2, LocalDateTime.of(2026, 3, 13, 14, 30));
                sheet.value(5, 3, 10.5);
                sheet.style(5, 3).format("0.0 \"days\";[Red]0").set();
                sheet.range(3, 2, 5, 2).style().format("dd/mm/yy hh:mm").set();
                change.accept(sheet);
            }
        }
        return file.toByteArray();
    }

    @Test
    void aWorkbookIsReadByItsValuesAndFormats() throws IOException {
        assertThat(Reading.read(workbook(sheet -> {}, "Data")).patients()).isEqualTo(PATIENTS);
        assertThatThrownBy(() -> Reading.read(workbook(sheet -> sheet.formula(5, 3, "1/0"), "Data")))
                .hasMessageStartingWith("row 6, column level");
        assertThatThrownBy(() -> Reading.read(
                        workbook(sheet -> sheet.style(5, 2).format("h:mm").set(), "Data")))
                .hasMessageStartingWith("row 6, column time");
    }

    @Test
    void ofSeveralSheetsOneMustBeChosen() throws IOException {
        byte[] file = workbook(sheet -> {}, "March", "April");

        assertThatThrownBy(() -> Reading.read(file)).hasMessageContaining("?sheet=: March, April");
        assertThat(Reading.read(Reading.CLINIC, file, Reading.options("sheet=April"))
                        .patients())
                .isEqualTo(PATIENTS);
        assertThatThrownBy(() -> Reading.read(Arrays.copyOf(file, 500))).hasMessageContaining("not a whole xlsx");
    }

    @Test
    void whatIsPastTheLimitsIsRefused() throws IOException {
        var archive = new ByteArrayOutputStream();
        try (var zip = new ZipOutputStream(archive)) {
            zip.setLevel(1);
            zip.putNextEntry(new ZipEntry("xl/sharedStrings.xml"));
            zip.write(new byte[(int) Limits.UNPACKED_OTHER_BYTES + 1]);
        }

        assertThatThrownBy(() -> Reading.read(archive.toByteArray()))
                .isInstanceOf(ApiException.class)
                .hasMessageContaining("unpacked");
        assertThatThrownBy(() -> Reading.read(CLEAN + "\n".repeat(Limits.ROWS))).hasMessageContaining("2000000 rows");
        assertThatThrownBy(() -> Reading.read(CLEAN + ",".repeat(2 * Limits.ROW_BYTES)))
                .hasMessageContaining("characters in a row");
        assertThatThrownBy(() -> Reading.read("time" + ",a".repeat(Limits.COLUMNS)))
                .hasMessageContaining("1000 columns");
    }
}
