package dev.priory.population.table;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.priory.engine.report.InvalidInputException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Tables that a plain reading gets wrong. Each is read right, or refused with a remedy that gives the right reading. */
class MisreadsTest {
    @ParameterizedTest
    @CsvSource(delimiterString = "=>", quoteCharacter = '`', textBlock = """
        patient,iv,time,level|a,300,0,0|a,300,1,8.1|a,300,4,6.2   => repeatedDose=ONCE_AT_ZERO => a: iv 300 at 0, level 0 at 0, level 8.1 at 1, level 6.2 at 4
        patient,dose,time,level|a,300,1,8|a,300,2,6|a,300,8,3     => repeatedDose=ONCE_AT_ZERO => a: iv 300 at 0, level 8 at 1, level 6 at 2, level 3 at 8
        ID,AMT,TIME,DV|1,300,0,0|1,300,1,8|1,300,4,6              => repeatedDose=ONCE_AT_ZERO => 1: iv 300 at 0, level 0 at 0, level 8 at 1, level 6 at 4
        ID,DOSE,TIME,OUT|1,300,0,.|1,300,1,8|1,300,4,6            => repeatedDose=ONCE_AT_ZERO => 1: iv 300 at 0, level 8 at 1, level 6 at 4
        patient,iv,time,level|a,300,0,|a,300,12,8|a,300,48,6      => repeatedDose=EVERY_ROW    => a: iv 300 at 0, iv 300 at 12, iv 300 at 48, level 8 at 12, level 6 at 48
        patient,period,iv,time,level|a,1,3,1,8|a,1,3,4,6|a,2,5,1,9|a,2,5,4,7 => repeatedDose=ONCE_AT_ZERO => a: iv 3 at 0, iv 5 at 6, level 8 at 1, level 6 at 4, level 9 at 7, level 7 at 10, reset at 6 !TIMES_SHIFTED
        patient,time,level,iv|Pt07,0,,1000|pt07,2,21.5,           => map=patient=pt07:Pt07     => Pt07: iv 1000 at 0, level 21.5 at 2
        patient,time,level,iv|Pt07,0,,1000|pt07,2,21.5,           => map=patient=pt07:pt07     => Pt07: iv 1000 at 0; pt07: level 21.5 at 2 !IDS_ALIKE !NO_DOSES
        patient,time,level,iv|Zoe\u0308,0,,10|Zo\u00EB,2,2,       => map=patient=Zo\u00EB:Zoe\u0308 => Zoe\u0308: iv 10 at 0, level 2 at 2
        ID,TIME,AMT,DV|007,0,10,.|7,2,.,2                         => map=ID=7:007              => 007: iv 10 at 0, level 2 at 2
        ID,VISIT,TIME,AMT,DV|1,1,0,25,.|1,1,8,.,2|1,2,0,50,.|1,2,8,.,4 => map=VISIT:OCC        => 1: iv 25 at 0, iv 50 at 10, level 2 at 8, level 4 at 18, reset at 10 !TIMES_SHIFTED
        ID,TIME,AMT,DV,EXCLUDE|1,0,9,.,0|1,1,.,99,1|1,2,.,3,0     => ignore=EXCLUDE=1          => 1: iv 9 at 0, level 3 at 2 !ROWS_SKIPPED
        ID,TIME,AMT,Y,IGNORED_LINE|1,0,9,.,0|1,1,9,.,1|1,2,.,3,0  => ignore=IGNORED_LINE=1     => 1: iv 9 at 0, level 3 at 2 !ROWS_SKIPPED
        ID,TIME,AMT,DV,C|1,0,9,.,.|1,1,.,99,C|1,2,.,3,.           => ignore=C=C                => 1: iv 9 at 0, level 3 at 2 !ROWS_SKIPPED
        patient,time,iv,level,status|a,0,9,,given|a,1,9,,held     => ignore=status=held        => a: iv 9 at 0 !ROWS_SKIPPED
        patient,time,iv,level,valid|a,0,9,,|a,1,,99,no|a,2,,3,yes => ignore=valid=no           => a: iv 9 at 0, level 3 at 2 !ROWS_SKIPPED
        ID,TIME,AMT,DV,DVID|1,0,9,.,0|1,2,.,3,1|1,2,.,44,2        => ignore=DVID=2             => 1: iv 9 at 0, level 3 at 2 !ROWS_SKIPPED
        ID,TIME,AMT,DV,ANALYTE|1,0,9,.,.|1,2,.,3,parent|1,3,.,44,M1 => ignore=ANALYTE=M1       => 1: iv 9 at 0, level 3 at 2 !ROWS_SKIPPED
        ID,TIME,AMT,DV,MATRIX|1,0,9,.,.|1,2,.,3,plasma|1,3,.,44,urine => ignore=MATRIX=urine   => 1: iv 9 at 0, level 3 at 2 !ROWS_SKIPPED
        ID,TIME,AMT,DV,TYPE|1,0,9,.,0|1,2,.,3,1|1,3,.,44,2        => ignore=TYPE=2             => 1: iv 9 at 0, level 3 at 2 !ROWS_SKIPPED
        ID,TIME,AMT,DV,ROUTE|1,0,9,.,IV|2,0,9,.,PO                => ignore=ROUTE=PO           => 1: iv 9 at 0 !ROWS_SKIPPED
        ID,TIME,AMT,DV,HOW|1,0,9,.,i.v.|2,0,9,.,oral              => ignore=HOW=oral           => 1: iv 9 at 0 !ROWS_SKIPPED
        ID,TIME,AMT,Y,ADM|1,0,9,.,1|1,5,9,.,2                     => ignore=ADM=2              => 1: iv 9 at 0 !ROWS_SKIPPED
        patient,time,iv,level,drug|a,0,9,,vanco|a,1,5,,genta      => ignore=drug=genta         => a: iv 9 at 0 !ROWS_SKIPPED
        ID,TIME,AMT,DV,INF_TIME|1,0,9,.,30                        => map=INF_TIME:DUR (min)    => 1: iv 9 at 0 for 0.5
        patient,time,iv,level,infusion_duration|a,0,9,,30         => map=infusion_duration:duration (min) => a: iv 9 at 0 for 0.5
        patient,time,iv,level,rate|a,0,9,,3                       => map=rate:infusionRate     => a: iv 9 at 0 rate 3
        ID,TIME,AMT,DV,BLQ_YN|1,0,9,.,N|1,9,.,0.1,Y               => map=BLQ_YN:BLQ            => 1: iv 9 at 0, level <0.1 at 9
        ID,TIME,AMT,DV,NOTE|1,0,9,.,.|1,9,.,0.1,<LLOQ             => map=NOTE:CENS             => 1: iv 9 at 0, level <0.1 at 9
        ID,TIME,AMT,DV|1,0,9,.|1,9,.,BLQ                          => map=DV=BLQ:<0.5           => 1: iv 9 at 0, level <0.5 at 9
        ID,TIME,AMT,DV,LLOQ|1,0,9,.,0|1,2,.,3,0|1,9,.,0.1,1       => map=LLOQ:BLQ              => 1: iv 9 at 0, level 3 at 2, level <0.1 at 9
        ID,TIME,AMT,Y,CENS,LIMIT|1,0,9,.,0,.|1,9,.,2,1,1          => ignore=LIMIT              => 1: iv 9 at 0, level <2 at 9
        ID,TIME,AMT,DV,EVID|1,0,3,0,1|1,1,3,8,0|1,2,3,.,0|1,9,3,.,1 => repeatedDose=BY_EVID    => 1: iv 3 at 0, iv 3 at 9, level 8 at 1 !ROWS_SKIPPED
        ID,AMT,TIME,DV|1,3,1,8|1,3,2,.|1,3,4,6|1,3,9,5            => repeatedDose=ONCE_AT_ZERO => 1: iv 3 at 0, level 8 at 1, level 6 at 4, level 5 at 9 !ROWS_SKIPPED
        ID,TRT,TIME,AMT,DV|1,A,0,9,.|1,B,0,20,.|1,A,5,.,3|1,B,4,.,7 => map=TRT:OCC             => 1: iv 9 at 0, iv 20 at 7, level 3 at 5, level 7 at 11, reset at 7 !TIMES_SHIFTED
        ID,TIME,AMT,DV,DISCARD|1,0,9,.,no|1,1,.,99,yes            => ignore=DISCARD=yes        => 1: iv 9 at 0 !ROWS_SKIPPED
            ID,TIME,AMT,DV,ANL01FL|1,0,9,.,Y|1,1,.,99,N               => ignore=ANL01FL=N          => 1: iv 9 at 0 !ROWS_SKIPPED
            ID,TIME,AMT,DV,ASSAY|1,0,9,.,.|1,2,.,3,1|1,3,.,44,2       => ignore=ASSAY=2            => 1: iv 9 at 0, level 3 at 2 !ROWS_SKIPPED
            ID,TIME,AMT,DV,MED|1,0,9,.,vanco|1,1,5,.,genta            => ignore=MED=genta          => 1: iv 9 at 0 !ROWS_SKIPPED
            ID,TIME,AMT,DV,LOQFLAG|1,0,9,.,0|1,9,.,2,1                => map=LOQFLAG:BLQ           => 1: iv 9 at 0, level <2 at 9
            ID,TIME,AMT,DV,PRINTED|1,0,9,.,.|1,2,.,5,5|1,9,.,1,<2     => map=PRINTED:DV            => 1: iv 9 at 0, level 5 at 2, level <2 at 9
            ID,TIME,AMT,DV,OVER|1,0,9,.,30|1,2,.,5,.                  => map=OVER:DUR (min)        => 1: iv 9 at 0 for 0.5, level 5 at 2
            ID,TIME,AMT,DV,PCSTRESU|1,0,9,.,.|1,9,.,300,ng/mL         => map=DV:dv (ng/mL)         => 1: iv 9 at 0, level 300 ng/mL at 9 !UNKNOWN_COLUMNS
            ID,TIME,AMT,DV|#,min,mg,mg/L|1,0,9,.|1,30,.,3             => map=TIME:time (min)       => 1: iv 9 at 0, level 3 at 0.5 !ROWS_SKIPPED
            ID,TIME,AMT,DV|A-1,0,9,.|A\u20131,2,.,3                   => map=ID=A\u20131:A-1       => A-1: iv 9 at 0, level 3 at 2
            ID,ARM,TIME,AMT,DV|1,A,0,9,.|1,B,0,20,.|1,A,5,.,3|1,B,4,.,7 => map=ARM:OCC             => 1: iv 9 at 0, iv 20 at 7, level 3 at 5, level 7 at 11, reset at 7 !TIMES_SHIFTED
            ID,TIME,AMT,DV,EXCLF|1,0,9,.,0|1,1,.,99,1                 => ignore=EXCLF=1            => 1: iv 9 at 0 !ROWS_SKIPPED
        ID,TIME,AMT,DV,NOTE|1,0,9,.,|1,1,9,.,Dose not given (NPO) => ignore=NOTE=Dose not given (NPO) => 1: iv 9 at 0 !ROWS_SKIPPED
        ID,TIME,AMT,Y,IGNORED_OBSERVATION|1,0,9,.,1|1,1,.,99,1|1,2,.,3,0 => map=IGNORED_OBSERVATION:MDV => 1: iv 9 at 0, level 3 at 2 !ROWS_SKIPPED
        ID,TIME,AMT,Y,EVENT_ID|1,0,9,.,1|1,2,.,3,0|1,6,.,0,3      => map=EVENT_ID:EVID         => 1: iv 9 at 0, level 3 at 2, reset at 6
        ID,TIME,AMT,DV,SAMPLE|1,0,9,.,.|1,2,.,5,plasma|1,3,.,4,serum|1,4,.,1,CSF => ignore=SAMPLE=CSF => 1: iv 9 at 0, level 5 at 2, level 4 at 3 !ROWS_SKIPPED
        ID,TIME,AMT,DV,METAB|1,0,9,.,0|1,5,.,5,0|1,6,.,1,1        => ignore=METAB=1            => 1: iv 9 at 0, level 5 at 5 !ROWS_SKIPPED
        ID,TIME,AMT,DV,NOTE|1,0,9,.,.|1,9,.,0.1,below LOQ         => map=NOTE:CENS             => 1: iv 9 at 0, level <0.1 at 9
        ID,TIME,AMT,Y,ADDITIONAL_DOSES,INTERDOSE_INTERVAL|1,0,9,.,3,12 => map=ADDITIONAL_DOSES:ADDL => 1: iv 9 at 0 x4 every 12
        ID,TIME,AMT,DV,STEADY,II|1,0,9,.,1,12                     => map=STEADY:SS             => 1: iv 9 at 0 every 12 steady
        patient,time,iv,level,n_doses,interval|a,0,9,,3,12        => map=n_doses:count         => a: iv 9 at 0 x3 every 12
        ID,TIME,AMT,DV,WT|1,0,9,.,NaN|1,2,.,3,70                  => map=WT=NaN:               => 1: iv 9 at 0, level 3 at 2, wt 70
        ID,TIME,AMT,DV|,h,mg,mg/L|1,0,9,.                         => ignore=ID=                => 1: iv 9 at 0 !ROWS_SKIPPED
        ID,TIME,AMT,DV,DV_UNIT|1,0,9,.,.|1,9,.,300,ng/mL          => map=DV:dv (ng/mL)         => 1: iv 9 at 0, level 300 ng/mL at 9 !UNKNOWN_COLUMNS
        """)
    void theRefusalsRemedyGivesTheRightReading(String table, String remedy, String summary) {
        assertThatThrownBy(() -> Reading.read(Reading.PLAIN, table))
                .isInstanceOf(InvalidInputException.class)
                .hasMessageContaining("?" + remedy);
        assertThat(Reading.summary(Reading.read(Reading.PLAIN, table + " ?" + remedy)))
                .isEqualTo(summary);
    }

    @ParameterizedTest
    @CsvSource(delimiterString = "=>", quoteCharacter = '`', textBlock = """
        ID,OCC,TIME,AMT,DV,WT|1,1,0,25,.,72|1,1,8,.,2,72|1,2,0,50,.,80|1,2,8,.,4,80 => 1: iv 25 at 0, iv 50 at 10, level 2 at 8, level 4 at 18, reset at 10, wt 72, wt 80 at 10 !TIMES_SHIFTED
        ID,OCC,TIME,AMT,DV|1,1,0,25,.|1,2,0,50,.|1,1,8,.,2|1,2,8,.,4      => 1: iv 25 at 0, iv 50 at 10, level 2 at 8, level 4 at 18, reset at 10 !TIMES_SHIFTED
        patient,period,time,iv,level|a,A,0,25,|a,A,8,,2|a,B,-1,,0|a,B,0,50,|a,B,8,,4 => a: iv 25 at 0, iv 50 at 11, level 2 at 8, level 0 at 10, level 4 at 19, reset at 10 !TIMES_SHIFTED
        ID,OCC,TIME,AMT,DV,EVID|1,1,0,25,.,1|1,1,8,.,2,0|1,2,0,50,.,4|1,2,8,.,4,0 => 1: iv 25 at 0, iv 50 at 10, level 2 at 8, level 4 at 18, reset at 10 !TIMES_SHIFTED
        ID,OCC,TIME,AMT,DV|1,1,0,25,.|1,1,24,.,2|1,2,24,50,.|1,2,32,.,4   => 1: iv 25 at 0, iv 50 at 24, level 2 at 24, level 4 at 32
        ID,TIME,AMT,DV,BLQ|1,0,9,.,0|1,2,.,1.8,0|1,48,.,0.05,1            => 1: iv 9 at 0, level 1.8 at 2, level <0.05 at 48
        ID,TIME,AMT,DV,BQL,LLOQ|1,0,9,.,0,0.1|1,8,.,0.05,1,0.1|1,9,.,.,1,0.1 => 1: iv 9 at 0, level <0.1 at 8, level <0.1 at 9
        ID,TIME,AMT,DV,MDV,BLQ,LLOQ|1,0,9,.,1,0,0.1|1,8,.,0,1,1,0.1       => 1: iv 9 at 0 !ROWS_SKIPPED
        ID,TIME,AMT,DV,LOQ|1,0,9,.,0.1|1,8,.,0.02,0.1|1,9,.,BLQ,0.1       => 1: iv 9 at 0, level <0.1 at 8, level <0.1 at 9 !BELOW_LIMIT
        patient,time,iv,level,blq,LLOQ (ng/mL)|a,0,9,,,|a,8,,,TRUE,100    => a: iv 9 at 0, level <0.1 at 8
        ID,TIME,AMT,Y,CENS,LIMIT|1,0,9,.,0,.|1,9,.,2,1,0                  => 1: iv 9 at 0, level <2 at 9
        ID,DAY,TIME,AMT,DV|1,1,0,9,.|1,2,10,.,3|1,3,47,.,1                => 1: iv 9 at 0, level 3 at 10, level 1 at 47 !UNKNOWN_COLUMNS
            ID,STUDY,TIME,AMT,DV,LENGTH,AGE|1,A,0,9,.,50,<18|1,A,2,.,3,50,<18 => 1: iv 9 at 0, level 3 at 2 !UNKNOWN_COLUMNS
            ID,time_h,AMT,DV|1,0,9,.|1,2,.,3 ?map=time_h:TIME                 => 1: iv 9 at 0, level 3 at 2
            ID,TIME,AMT,DV,SS,II|1,0,50,.,0,0|1,0,9,.,1,12                    => 1: iv 50 at 0, iv 9 at 0 every 12 steady !DOSE_BEFORE_STEADY_STATE
            ID,TIME,AMT,DV,ALQ|1,0,9,.,0|1,1,.,50,1                           => 1: iv 9 at 0, level >50 at 1
        ID,TIME,AMT,DV,ROUTE,ANALYTE,EXCLUDE|1,0,9,.,IV,x,0|1,2,.,3,IV,x,0 => 1: iv 9 at 0, level 3 at 2 !UNKNOWN_COLUMNS
        patient,time,iv,level,type|a,0,9,,dose|a,1,,8,peak|a,9,,2,trough  => a: iv 9 at 0, level 8 at 1, level 2 at 9 !UNKNOWN_COLUMNS
        ID,TIME,AMT,DV,XQ|1,0,9,.,.|1,2,.,3,a|1,2,.,44,b                  => 1: iv 9 at 0, level 3 at 2, level 44 at 2 !UNKNOWN_COLUMNS !VALUES_AT_ONE_TIME
        patient,time,iv,level,order|a,0,9,,q12h|a,12,9,,q12h|a,20,,3,not excluded => a: iv 9 at 0, iv 9 at 12, level 3 at 20 !UNKNOWN_COLUMNS
        "",ID,TIME,AMT,DV|"7",1,0,9,NA|"7.1",1,2,NA,3                     => 1: iv 9 at 0, level 3 at 2
        patient,time,iv,level,diagnosis|a,0,9,,e\u0301|a,2,,3,\u00E9      => a: iv 9 at 0, level 3 at 2
        patient,time,iv,level|a,0,9,|a,12,9,2|a,24,9,3                    => a: iv 9 at 0, iv 9 at 12, iv 9 at 24, level 2 at 12, level 3 at 24 !DOSE_ON_EVERY_ROW
        patient,time,iv,level|a,2,300,8|b,4,300,6                         => a: iv 300 at 2, level 8 at 2; b: iv 300 at 4, level 6 at 4 !NO_DOSES
        patient,time,iv,level|a,0,9,|a,2,,3|A,0,5,|A,2,,1                 => A: iv 5 at 0, level 1 at 2; a: iv 9 at 0, level 3 at 2 !IDS_ALIKE
        """)
    void theseAreReadRightOrWarnedOf(String table, String summary) {
        assertThat(Reading.summary(Reading.read(Reading.PLAIN, table))).isEqualTo(summary);
    }

    @ParameterizedTest
    @CsvSource(delimiterString = "=>", quoteCharacter = '`', textBlock = """
        ID,TIME,AMT,DV|1,0,25,.|1,8,.,2|1,0,50,.|1,8,.,4           => row 4, column TIME: time starts again here
        ID,OCC,TIME,AMT,DV|1,1,0,25,.|1,1,8,.,2|1,2,1,.,9|1,2,8,.,4 => row 4, column OCC: time seems to start again
        ID,TIME,AMT,DV,BLQ|1,0,9,.,0|1,8,.,0,1                     => needs its limit as the value, or in a column LLOQ
        ID,TIME,AMT,DV,BLQ|1,0,9,.,0|1,8,.,<1,0                    => must agree
        ID,TIME,AMT,DV,ROUTE|1,0,9,.,oral                          => the route is oral, and the dose was read as the input iv
        patient,time,iv,level,order|a,0,9,,q12h|a,50,,3,           => row 2, column order: 'q12h' seems to say that the dose was repeated
        ID,TIME,AMT,DV,EVID|1,0,3,.,1|1,9,3,.,1 ?repeatedDose=ONCE_AT_ZERO => a dose was given after time 0
        ID,TIME,AMT,DV|1,0,3,.|1,9,3,2 ?repeatedDose=BY_EVID       => the column EVID is missing
        ID,DAY,TIME,AMT,DV|1,1,0,9,.|1,3,4,.,1                     => the times seem to count within each of these days
            ID,DAY,TIME,AMT,DV|1,1,8,9,.|1,2,9,.,1                     => the times seem to count within each of these days
            STUDY,ID,TIME,AMT,DV|1,1,0,9,.|1,2,0,9,.|2,1,5,50,.        => the id 1 has both '1' and '2' here
            ID,TIME,AMT,DV,DETECTED|1,0,9,.,.|1,9,.,0.1,no             => the value lies below a limit
            ID,time_min,AMT,DV|1,0,9,. ?map=time_min:TIME              => add ?map=time_min:time (min)
            ID,TIME,AMT,conc_ngml|1,0,9,.|1,2,.,300 ?map=conc_ngml:DV  => add ?map=conc_ngml:dv (ng/ml)
            patient,time,iv,level,end_time|a,0,9,,1                    => this speaks of an infusion
        patient,time,iv,level|a,1,3,8|a,4,5,6 ?repeatedDose=ONCE_AT_ZERO => row 2 has another dose
        """)
    void theseHaveNoReadingThatIsSurelyRight(String request, String problem) {
        assertThatThrownBy(() -> Reading.read(Reading.PLAIN, request))
                .isInstanceOf(InvalidInputException.class)
                .hasMessageContaining(problem);
    }

    @Test
    void aSecondOccasionStartsFreeOfTheFirst() {
        String table = "ID,OCC,TIME,AMT,DV|1,1,0,25,.|1,1,8,.,2|1,2,0,50,.|1,2,1,.,4";

        assertThat(Reading.level(Reading.PLAIN, table, 11)).isCloseTo(5 * Math.exp(-0.1), within(1e-9));
    }
}
