package dev.priory.population.table;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.priory.catalog.CatalogModel;
import dev.priory.engine.report.InvalidInputException;
import dev.priory.engine.report.Warning;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Other programs' names for columns, and the rules with which a user names them. */
class ColumnNamesTest {
    @ParameterizedTest
    @ValueSource(
            strings = {
                "\"\",\"ID\",\"TIME\",\"AMT\",\"DV\",\"WT\"|\"1\",1,0,500,NA,72|\"2\",1,2,NA,11.4,72",
                ",ID,TIME,AMT,DV,WT|0,1,0,500,,72|1,1,2,,11.4,72",
                "\"ID\" \"TIME\" \"AMT\" \"DV\" \"WT\"|\"1\" 1 0 500 NA 72|\"2\" 1 2 NA 11.4 72",
                "ID\tTIME\tAMT\tDV\tWT|1\t1\t0\t500\tNA\t72|2\t1\t2\tNA\t11.4\t72",
                "\"\";\"ID\";\"TIME\";\"AMT\";\"DV\";\"WT\"|\"7\";1;0;500;NA;72|\"9\";1;2;NA;11,4;72",
                "ID,TIME,AMOUNT,Y,WT|1,0,500,.,72|1,2,.,11.4,72",
                "ID,TIME,DOSE,DV,WT|1,0,500,.,72|1,2,.,11.4,72",
                "ID,TIME,AMT,level,WT|1,0,500,.,72|1,2,.,11.4,72",
                "ID,TIME,DOSE,level,WT|1,0,500,.,72|1,2,0,11.4,72",
                "id,time,iv,level,wt|1,0,500,,72|1,2,,11.4,72",
                "patient,time,amt,dv,evid,wt|1,0,500,0,1,72|1,2,0,11.4,0,72",
                "ID,TIME,DOSE,CONC,WT|1,0,500,.,72|1,2,.,11.4,72 ?map=CONC:DV",
                "ID,TIME,DOSE,CONC,WT|1,0,500,.,72|1,2,.,11.4,72 ?map=conc:OUT",
                "ID,TIME,DOSE,CONC,WT|1,0,500,.,72|1,2,.,11.4,72 ?map=CONC:level",
                "ID,TIME,DOSE,CONC,WT|1,0,500,.,72|1,2,.,11.4,72 ?map=CONC:value&map=ID:patient&map=DOSE:amount",
                "ID,TIME,DOSE,CONC,WT|1,0,500,.,72|1,2,.,11.4,72 ?map=CONC:DV&map=DOSE:AMT",
                "USUBJID,HOURS,GIVEN,CP,BW|1,0,500,.,72|1,2,.,11.4,72 ?map=USUBJID:ID&map=HOURS:TIME&map=GIVEN:AMT&map=CP:DV&map=BW:wt",
                "ID,Subject,TIME,AMT,DV,WT|8,1,0,500,.,72|9,1,2,.,11.4,72 ?map=Subject:ID",
                "ID,TIME,AMT,DV,LNDV,WT|1,0,500,.,.,72|1,2,.,2.4,11.4,72 ?map=LNDV:DV",
                "ID,TIME,AMT,DV,WT|1,0,.,500,72|1,2,11.4,.,72 ?map=AMT:DV&map=DV:AMT",
                "ID,MIN,AMT,DV,GRAMS|1,0,500,.,72000|1,120,.,11.4,72000 ?map=MIN:TIME (min)&map=GRAMS:wt (g)",
                "ID,TIME,AMT,DV,DOSE,WT|1,0,500,.,500,72|1,2,.,11.4,500,72 ?ignore=DOSE",
                "ID,TIME,AMT,DV,WT,WT|1,0,500,.,72,160|1,2,.,11.4,72,160 ?ignore=column 6",
                "ID,TIME,AMT,DV,WT|1,0,500,.,72|1,2,.,11.4,-99 ?map=WT=-99:",
                "ID,TIME,AMT,DV,WT,DVID|1,0,500,.,72,0|1,2,.,11.4,72,1"
            })
    void theseAllSayTheSame(String request) {
        assertThat(Reading.summary(Reading.read(Reading.PLAIN, request)))
                .isEqualTo("1: iv 500 at 0, level 11.4 at 2, wt 72");
    }

    @ParameterizedTest
    @CsvSource(delimiterString = "=>", quoteCharacter = '`', textBlock = """
        patient,date,time,level,iv|a,2026-03-02,08:00,,1000|a,2026-03-02,19:30,9.8,|a,2026-03-03,07:30,4.1, => a: iv 1000 at 0, level 9.8 at 11.5, level 4.1 at 23.5 !TIME_ZERO_ASSUMED
        ID,DATE,TIME,AMT,DV|1,3/13/2026,8:00 PM,100,.|1,3/14/2026,7:30 AM,.,4 => 1: iv 100 at 0, level 4 at 11.5 !TIME_ZERO_ASSUMED
        ID,DAT1,TIME,AMT,DV|1,2.3.2026,8:00,100,.|1,3.3.2026,8:00:00,.,4      => 1: iv 100 at 0, level 4 at 24 !TIME_ZERO_ASSUMED
        patient,day,clock,level,iv|a,2026-03-02,08:00,,9|a,2026-03-03,09:00,4, ?map=day:date&map=clock:time => a: iv 9 at 0, level 4 at 25 !TIME_ZERO_ASSUMED
        patient,date,level,iv|a,2026-03-02 08:00,,9|a,2026-03-03 09:00,4,     => a: iv 9 at 0, level 4 at 25 !TIME_ZERO_ASSUMED
        ID,DATE,TIME,AMT,DV|1,2026-03-02,0,9,.|1,2026-03-03,25,.,4 ?ignore=DATE => 1: iv 9 at 0, level 4 at 25
        ID,TIME,AMT,DV,SEX|1,0,5,.,F|2,0,5,.,m|3,0,5,.,1                      => 1: iv 5 at 0, sex 1; 2: iv 5 at 0, sex 0; 3: iv 5 at 0, sex 1
        ID,TIME,AMT,DV,SEX|1,0,5,.,2                                          => 1: iv 5 at 0, sex 2 !SUSPECT_VALUES
        ID,TIME,AMT,DV,SEX|1,0,5,.,Female ?map=SEX=Female:F&map=SEX=Mael:M    => 1: iv 5 at 0, sex 1 !RULES_UNUSED
        patient,time,covariate,value|a,,sex,F                                 => a: sex 1
        ID,TIME,AMT,Y,TINF|1,0,100,.,2|1,3,.,4,.                              => 1: iv 100 at 0 for 2, level 4 at 3
        ID,TIME,AMT,DV,DUR (min)|1,0,100,.,30|1,3,.,4,0                       => 1: iv 100 at 0 for 0.5, level 4 at 3
        ID,TIME,DOSE,OUT,RATE|1,0,100,.,50|1,3,.,4,.                          => 1: iv 100 at 0 for 2, level 4 at 3
        ID,TIME,AMT,DV,RATE,DUR|1,0,100,.,33.3,3                              => 1: iv 100 at 0 for 3.003
        ID,TIME,EVID,AMT,DV,CMT|1,0,101,300,0,1|1,2,0,0,7.7,2                 => 1: iv 300 at 0, level 7.7 at 2 !EVID_TRANSLATED
        ID,TIME,EVID,AMT,DV|1,0,1,200,0|1,12,0,0,1.4|1,12,1,200,1.4           => 1: iv 200 at 0, iv 200 at 12, level 1.4 at 12 !VALUE_IN_DOSE_ROW
        ID,TIME,MDV,AMT,DV|1,0,1,200,0|1,12,0,0,1.4|1,12,1,200,1.4            => 1: iv 200 at 0, iv 200 at 12, level 1.4 at 12
        ID,TIME,AMT,Y|1,0,200,.|1,12,100,1.4|1,14,.,9                         => 1: iv 200 at 0, iv 100 at 12, level 1.4 at 12, level 9 at 14 !VALUE_IN_DOSE_ROW
        patient,time,iv,level,observation|a,0,5,,1|a,2,,3,2                   => a: iv 5 at 0, level 3 at 2 !UNKNOWN_COLUMNS
        """)
    void whatHasOneMeaningIsRead(String request, String summary) {
        assertThat(Reading.summary(Reading.read(Reading.PLAIN, request))).isEqualTo(summary);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "ID,TIME,AMT,DV,DVID,ADM|1,0,100,.,.,2|1,24,.,7.5,1,.|1,24,.,44,2,.",
                "ID,TIME,AMOUNT,OBSERVATION,OBSERVATION_ID,ADMINISTRATION_ID|1,0,100,.,.,2|1,24,.,7.5,1,.|1,24,.,44,2,.",
                "ID,TIME,AMT,Y,YTYPE,CMT|1,0,100,.,.,1|1,24,.,7.5,1,.|1,24,.,44,2,.",
                "ID,TIME,AMT,DV,DVID,CMT|1,0,100,0,0,1|1,24,0,7.5,1,2|1,24,0,44,2,2",
                "ID,TIME,AMT,DV,dvid,cmt|1,0,100,.,level,oral|1,24,.,7.5,level,.|1,24,.,44,metabolite,.",
                "ID,TIME,DOSE,OUT,DVID,INPUT|1,0,100,.,.,2|1,24,.,7.5,1,.|1,24,.,44,2,.",
                "patient,time,amount,value,analyte,route|1,0,100,,,Oral|1,24,,7.5,level,Oral|1,24,,44,metabolite,Oral",
                "ID,TIME,AMT,DV,WHAT,ROUTE|1,0,100,.,.,PO|1,24,.,7.5,P,PO|1,24,.,44,M,PO ?map=WHAT:DVID&map=WHAT=P:level&map=WHAT=M:2&map=ROUTE=PO:oral"
            })
    void theseNameTheSameInputAndObservables(String request) {
        assertThat(Reading.summary(Reading.read(Reading.CLINIC, request)))
                .isEqualTo("1: oral 100 at 0, level 7.5 at 24, metabolite 44 at 24");
    }

    @ParameterizedTest
    @CsvSource(delimiterString = "=>", quoteCharacter = '`', textBlock = """
        ID,TIME,DOSE,CONC,WT|1,0,500,.,72          => row 1: the column DV is missing, for the measured value; if the column CONC holds it, add ?map=CONC:DV
        Subject,TIME,AMT,DV|1,0,500,.              => the column ID is missing, for the patient's id; if the column Subject holds it, add ?map=Subject:ID
        Study 7||ID,TIME,AMT,XYZ|1,0,500,.         => row 3: the column DV is missing, for the measured value; name it with ?map=COLUMN:DV
        ID;time_min;AMT;DV|1;0;500;.               => add ?map=time_min:TIME (min)
        ID,TIME,DOSE_MG,DV|1,0,500,.               => add ?map=DOSE_MG:AMT (mg)
        ID,TIME,AMT,DV,DOSE|1,0,50,.,50            => ?ignore=DOSE
        patient,time,iv,level,dose|a,0,50,,50      => ?ignore=dose
        patient,time,level,DV|a,1,20,3             => ?ignore=DV
        ID,TIME,AMT,DV,SEX|1,0,5,.,W               => row 2, column SEX: 'W' is not a number or one of the labels F, M
        ID,TIME,AMT,DV,WT|1,0,5,.,heavy            => ?map=WT=heavy:NUMBER
        ID,TIME,AMT,CONC|1,0,5,. ?map=CONK:DV      => did you mean 'CONC'?
        ID,TIME,AMT,DV,BW|1,0,5,.,3 ?map=BW:weight => row 1, column BW: this layout has no place for it
        ID,TIME,AMT,A,B|1,0,5,.,. ?map=A:DV&map=B:DV => two columns have this name
        ID,TIME,AMT,DV,BW|1,0,5,.,3 ?map=BW:wt&ignore=BW => two rules are about BW
        ,ID,TIME,AMT,DV|7,1,0,5,.|7,1,2,.,3        => row 3: the row has a value in a column without a name
        patient,date,time,level|a,,08:00,3         => needs its date
        ID,TIME,AMT,DV|1,08:00,5,.                 => ?map=COLUMN:date
        ID,TIME,AMT,DV,RATE,DUR|1,0,100,.,50,1     => the rate times the duration is not the amount
        ID,TIME,EVID,AMT,DV|1,0,10101,300,0        => EVID 10101 is not supported
        ID,TIME,AMT,DV|1,0,200,.|1,11,.,1.4|1,12,200,1.4 => as if carried down the column
        """)
    void aRefusalNamesTheColumnAndTheWayOut(String request, String problem) {
        assertThatThrownBy(() -> Reading.read(Reading.PLAIN, request))
                .isInstanceOf(InvalidInputException.class)
                .hasMessageContaining(problem);
    }

    @ParameterizedTest
    @CsvSource({
        "WGT,WGT:wt",
        "WEIGHT,WEIGHT:wt",
        "BW,BW:wt",
        "Body weight (kg),Body weight (kg):wt",
        "weight_lb,weight_lb:wt (lb)",
        "GENDER,GENDER:sex"
    })
    void aLikelyColumnIsSuggestedForACovariate(String column, String rule) {
        String table = "ID,TIME,AMT,DV," + column + "|1,0,30,.,1";

        assertThat(Reading.read(Reading.PLAIN, table).warnings())
                .extracting(Warning::message)
                .anyMatch(message -> message.contains("?map=" + rule + ")"));
        assertThat(Reading.read(Reading.PLAIN, table + " ?map=" + rule)
                        .patients()
                        .get("1")
                        .covariates())
                .hasSize(1);
    }

    @Test
    void aCovariateWithoutADefaultIsAskedForOnce() {
        CatalogModel model = Reading.model(Reading.PLAIN_YAML.replace("unit: kg, default: 70", "unit: kg"));

        assertThatThrownBy(() -> Reading.read(model, "ID,TIME,AMT,DV,WGT|1,0,30,.,1.6|2,0,30,.,1.7"))
                .hasMessage(
                        "row 1: the column wt is missing, and the model has no default for it; if the column WGT holds it, add ?map=WGT:wt");
    }

    @Test
    void theModelsOwnNamesComeBeforeSynonyms() {
        CatalogModel model = Reading.model(
                Reading.PLAIN_YAML.replace("covariates: {", "covariates: {period: {default: 1}, lod: {default: 0}, "));

        assertThat(Reading.summary(Reading.read(
                        model, "ID,TIME,AMT,DV,PERIOD,LOD|1,0,30,.,1,9|1,5,.,2,2,9 ?covariateTiming=FROM_ROW")))
                .isEqualTo("1: iv 30 at 0, level 2 at 5, lod 9, period 1, period 2 at 5");
    }
}
