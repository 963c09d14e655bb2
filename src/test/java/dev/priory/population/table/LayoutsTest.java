package dev.priory.population.table;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import dev.priory.catalog.CatalogModel;
import dev.priory.engine.patient.CovariateChange;
import dev.priory.engine.report.InvalidInputException;
import dev.priory.engine.report.Problem;
import dev.priory.population.records.Patient;
import dev.priory.testing.Clinic;
import java.util.List;
import java.util.TreeMap;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class LayoutsTest {
    private static final String LONG =
            "patient,time,observable,value,unit,censored,input,amount,duration,count,interval,wt|1,0,,,,,iv,100,2,3,12,60|1,5,level,8.5,,,,,,,,60|1,5,metabolite,0.5,,BELOW,,,,,,60|1,30,level,20,,ABOVE,,,,,,62";

    @ParameterizedTest
    @ValueSource(
            strings = {
                "patient,time,Level,metabolite,iv,duration,count,interval,wt|1,0,,,100,2,3,12,60|1,5,8.5,<0.5,,,,,|1,30,>20,NA,,,,,62",
                "patient,time (min),level,metabolite,iv,duration (min),count,interval [d],wt (g)|1,0,,,100,120,3,0.5,60000|1,300,8.5,<0.5,,,,,|1,1800,>20,.,,,,,62000",
                "POPDATA DEC_11|#ID,EVID,TIME,DUR,DOSE,ADDL,II,INPUT,OUT,OUTEQ,CENS,WT|1,1,0,2,100,2,12,1,.,.,.,60|#1,1,1,0,5,.,.,1,.,.,.,60|1,0,5,.,.,.,.,.,8.5,1,0,60|1,0,5,.,.,.,.,.,0.5,2,bloq,60|1,0,9,.,.,.,.,.,-99,1,.,60|1,0,30,.,.,.,.,.,20,1,-1,62",
                "ID TIME AMT DV CMT RATE ADDL II CENS WT|1.0 0 100 0 2 50 2 12 0 60|  1 5 0 8.5 2 0 0 0 0 60|1 5 0 0.5 3 0 0 0 1 60|1 30 0 20 2 0 0 0 -1 62",
                "C,ID,TIME,,AMT,DV,EVID,MDV,CMT,RATE,ADDL,II,WT|.,1,0,,100,.,1,1,2,50,2,12,60|C,1,1,,0,99,0,0,2,0,0,0,60|.,1,5,,0,8.5,0,0,2,0,0,0,60|.,1,5,,0,<0.5,0,0,3,0,0,0,60|.,1,30,,0,0,0,1,2,0,0,0,62|.,1,30,,0,>20,0,0,2,0,0,0,."
            })
    void everyLayoutGivesTheSamePatient(String table) {
        assertThat(Reading.read(table).patients()).isEqualTo(Reading.read(LONG).patients());
        assertThat(Reading.read(table).patients().get("1").doses())
                .containsExactly(new Patient.Given(0, "iv", 100, null, 2.0, 3, 12.0, null));
    }

    @ParameterizedTest
    @CsvSource(delimiterString = "=>", quoteCharacter = '`', textBlock = """
        ID,TIME,AMT,DV,MDV,CMT|1,1,0,.,0,2                      => row 2, column DV: DV is missing
        ID,TIME,AMT,DV,CMT,RATE|1,0,10,0,2,-1                   => row 2, column RATE: RATE = -1 leaves the rate to the model
        ID,TIME,AMT,DV,CMT,RATE|1,0,10,0,2,-2                   => row 2, column RATE: RATE = -2 leaves the duration to the model
        ID,TIME,AMT,DV,CMT,SS,II|1,0,10,0,2,3,12                => row 2, column SS: SS = 3 is not supported
        ID,TIME,AMT,DV,CMT,SS|1,0,10,0,2,1                      => must be above 0 for repeated doses and for steady state
        ID,TIME,AMT,DV,CMT,ADDL|1,0,10,0,2,3                    => row 2, column ADDL: ADDL needs an interval
        ID,TIME,AMT,DV,CMT|1,0,10,0,7                           => row 2, column CMT: no input of the model has 'aliases: {cmt: 7}'
        ID,TIME,AMT,DV|1,0,10,0                                 => row 2: the row does not say which input
        ID,TIME,AMT,DV,CMT,EVID|1,0,10,0,2,5                    => row 2, column EVID: EVID 5
        ID,TIME,AMT,DV,CMT,EVID|1,0,10,0,2,2                    => row 2, column AMT: a row with EVID 2 holds no dose
        ID,TIME,AMT,DV,CMT,CENS|1,1,0,<3,2,-1                   => row 2, column CENS
        ID,TIME,AMT,DV,CMT,EVID|1,5,9,0,2,1|1,9,0,0,2,3|1,7,0,3,2,0 => row 4, column TIME: this lies before the reset
        ID,TIME (min),AMT,DV,II                                 => row 1, column II: the time is not in the model's unit
        ID,TIME,DOSE,OUT,INPUT,ADDL,II|1,0,10,.,1,-1,12         => ?addlMinusOne=STEADY_STATE
        ID,TIME,DOSE,OUT,OUTEQ,C0,C1|1,1,.,3,1,0.1,.            => row 2, column C1: give all
        patient,time,level (IU/L)|a,1,3|a,2,4                   => row 1, column level (IU/L): 'IU/L' does not convert
        patient,time,level,unit|a,1,3,ng/mL                     => row 2, column unit: write this unit in the header
        patient,time,level|12.0,1,3                             => row 2, column patient: a program seems to have rewritten
        patient,time,level|#REF!,1,3                            => spreadsheet's error value
        patient,time,level|a,1,3|a,2026-03-02 08:00,4           => row 3, column time: this patient's times mix
        patient,time,level|a,2026-03-02,4                       => needs a time of day
        patient,time,level|a,46083.5,3                          => all times look like a spreadsheet's dates
        patient,time,level|a,20260302,4                         => could be a date or a number
        patient,time,level|a,2026-10-25 02:30,4                 => occurs twice in Europe/Berlin
        patient,time,level|a,2026-03-29 02:30,4                 => does not exist in Europe/Berlin
        patient,time,level|a,2026-02-30 08:00,4                 => is not a number or a date
        patient,time,level|a,01/02/2026 08:00,4                 => ?dateOrder=DMY
        patient,time,level|a,13/02/2026 8:00,4|a,02/14/2026 8:00,4 => row 3, column time: '02/14/2026' has day and month in another order
        patient,date,time,level|a,2026-03-02,8,4                => row 2, column time: beside date this must be a time of day
        patient,time,level|a,0800,4|a,0930,3                    => '0800' could be a time of day
        patient,time,level,wt|a,1,4,70|a,2,4,0                  => row 3, column wt: patient a: wt is a mass
        patient,time,level,iv,count,interval|a,2026-10-24 08:00,,600,4,24|a,2026-10-26 07:45,4,,, => row 2, column time: the clocks change
        ID,TIME,AMT,DV,CMT,EVID|1,2026-03-02 08:00,9,0,2,1|1,2026-03-01 08:00,9,0,2,4 => row 3, column TIME: dates cannot restart
        patient;time;level|a;1;1.234                            => ?decimal=POINT
        patient,time,level|a,1,"1,234"                          => ?decimal=COMMA
        patient;time;level|a;1,5;1.234                          => use one decimal mark
        patient,time,metabolite|a,7,0                           => patient 'a' at time 7.0; add an additive term
        """)
    void whatCouldBeMisreadIsRefused(String table, String problem) {
        assertThatThrownBy(() -> Reading.read(table))
                .isInstanceOf(InvalidInputException.class)
                .hasMessageContaining(problem);
    }

    @ParameterizedTest
    @CsvSource(delimiterString = "=>", textBlock = """
        ID,TIME,AMT,DV,CMT,II|1,0,10,0,2,12           => INTERVAL_UNUSED
        ID,TIME,AMT,DV,CMT|1,5,10,0,2|1,0,10,0,2      => ROWS_OUT_OF_ORDER
        ID,TIME,AMT,DV,CMT|1,5,10,0,2|1,5,10,0,2      => ROWS_REPEATED
        ID,TIME,AMT,DV,CMT|1,5,10,0,2|1,5,0,0,2       => SAMPLE_AT_DOSE_TIME
        patient,time,iv,level|a,0,9,|a,1,,-99         => SUSPECT_VALUES
        patient,time,iv,level,levle|a,0,9,,4          => UNKNOWN_COLUMNS
        patient,time,iv,level|a,2026-03-02 08:00,9,   => TIME_ZERO_ASSUMED
        patient,time,level|a,1,3                      => NO_DOSES
        """)
    void whatIsOddIsWarnedOf(String table, String code) {
        assertThat(Reading.codes(Reading.read(table))).containsExactly(code);
    }

    @Test
    void datedRowsReadAsNumberedOnesDo() {
        String table =
                "ID,TIME,AMT,DV,CMT,EVID,WT,timeZero|1,A,600,0,2,1,70,2026-03-02 08:00|1,A,0,17,2,0,70,|1,B,0,0,2,3,60,|1,B,0,0.1,2,0,60,";
        var numbered = Reading.read(table.replace(",A,", ",0,").replace(",B,", ",24,"));
        var dated = Reading.read(table.replace(",A,", ",2026-03-02 08:00,").replace(",B,", ",2026-03-03 08:00,"));

        assertThat(dated.patients()).isEqualTo(numbered.patients());
        assertThat(dated.patients().get("1").resets().get(0)).isStrictlyBetween(23.99, 24.0);
        assertThat(Reading.codes(dated)).containsExactly("SAMPLE_AT_DOSE_TIME");
    }

    @Test
    void aCovariateWithADateAloneHoldsFromTheStartOfThatDay() {
        assertThat(Reading.read("patient,time,level,iv,wt|a,2026-03-02 20:00,,600,70|a,2026-03-03,,,35")
                        .patients()
                        .get("a")
                        .covariateChanges())
                .containsExactly(new CovariateChange(4, "wt", 35));
    }

    @Test
    void aSeriesAcrossAChangeOfTheClocksIsWarnedOf() {
        String table = "patient,time,level,iv,count,interval|a,2026-10-24 08:00,,600,4,24|a,2026-10-26 12:00,4,,,";

        assertThat(Reading.codes(Reading.read(table))).contains("CLOCKS_CHANGE");
        assertThat(Reading.codes(Reading.read(table.replace("-10-", "-09-")))).doesNotContain("CLOCKS_CHANGE");
    }

    @Test
    void oddRowsAndCellsAreAllNamedInOrder() {
        var refusal = catchThrowableOfType(
                InvalidInputException.class,
                () -> Reading.read("patient,,time,,level,iv|a,,0,,,-5|a,,1,,#DIV/0!,|Mean,,1,,3,|SD,,1,,2,"));
        assertThat(refusal.problems())
                .extracting(Problem::location)
                .containsExactly(
                        "row 2, column iv", "row 3, column level", "row 4, column patient", "row 5, column patient");
    }

    @Test
    void anOptionSettlesWhatMinusOneAdditionalDosesMean() {
        byte[] file = Reading.bytes("ID,TIME,DOSE,OUT,INPUT,ADDL,II|1,24,10,.,1,-1,12");
        Function<ImportOptions.Addl, List<Patient.Given>> doses =
                meaning -> Reading.read(Reading.CLINIC, file, Reading.options("addlMinusOne=" + meaning))
                        .patients()
                        .get("1")
                        .doses();

        assertThat(doses.apply(ImportOptions.Addl.STEADY_STATE))
                .containsExactly(new Patient.Given(24, "iv", 10, null, null, null, 12.0, true));
        assertThat(doses.apply(ImportOptions.Addl.EARLIER_DOSE))
                .containsExactly(new Patient.Given(12, "iv", 10, null, null, 2, 12.0, null));
    }

    @Test
    void aModelThatNamesTheTimeTakesNoRestartAndNeedsItsTimeZero() {
        CatalogModel model = Reading.model(Clinic.MODEL.replace("gut - k *", "gut - (1 + sin(t)) * k *"));

        assertThatThrownBy(() -> Reading.read(
                        model, Reading.bytes("ID,TIME,AMT,DV,CMT,EVID|1,5,10,0,2,1|1,0,10,0,2,4"), ImportOptions.NONE))
                .hasMessageStartingWith("row 3, column TIME: time restarts");
        assertThatThrownBy(() -> Reading.read(
                        model, Reading.bytes("patient,time,level|a,2026-03-02 08:00,3"), ImportOptions.NONE))
                .hasMessageContaining("add the column timeZero");
    }

    @Test
    void theExportReadsBackAndHoldsNoFormula() {
        var patients = new TreeMap<>(Reading.read(
                        "ID,TIME,AMT,DV,CMT,EVID,SS,II,CRCL|1,0,10,0,2,1,1,12,90|1,5,0,3,2,0,0,0,80|1,0,10,0,2,4,0,0,70|1,0,0,3,2,0,0,0,70")
                .patients());
        patients.putAll(Reading.read("patient,time,level (µmol/L)|b,2026-03-02 08:00,1.234")
                .patients());
        for (String text : List.of("=1+1", "'=1", "+1", "-1", "@a", "NA", "Mean", "12.0", "# a", "#REF!", "a,\"=1")) {
            patients.put(text, new Patient(text + ";=2", null, null, null, null, null, null).sorted());
        }
        String serial = Reading.export(
                Reading.CLINIC, Reading.read("patient,time,level|a,46083.5E0,3").patients());
        assertThat(Reading.read(serial)
                        .patients()
                        .get("a")
                        .measurements()
                        .get(0)
                        .time())
                .isEqualTo(46083.5);
        String export = Reading.export(Reading.CLINIC, patients);

        assertThat(Reading.read(export).patients()).isEqualTo(patients);
        assertThat(export).doesNotContainPattern("(?m)(^|[,;])\"?[=+@]").doesNotContainPattern("(?m)^\"?-");
    }
}
