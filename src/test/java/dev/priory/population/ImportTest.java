package dev.priory.population;

import static org.assertj.core.api.Assertions.assertThat;

import dev.priory.testing.Api;
import dev.priory.testing.Fixtures;
import dev.priory.testing.TestService;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tools.jackson.databind.JsonNode;

class ImportTest {
    private static final String PMETRICS = """
            ID,TIME,DOSE,OUT,WT,AGE
            1,0,600,.,60,21
            1,12,.,10.5,60,21
            1,24,.,<0.5,62,21
            1,36,.,-99,62,21
            2,0,300,.,80,30
            """;
    private static final String LONG = """
            Patient,Time,Observable,Value,Censored,Amount,wt
            2,0,,,,300,80
            1,24,level,0.5,below,,62

            1,12,level,10.5,,,
            1,0,,NA,,600,60
            """;

    private final Api api = TestService.api();
    private final String population = Fixtures.population(Fixtures.oralModel());

    private Api.Reply send(String query, String table) {
        // This is the type that curl declares for a file unless it is told otherwise.
        return api.post(
                population + "/imports" + query, "application/x-www-form-urlencoded", table.replace("\\n", "\n"));
    }

    private int stored() {
        return api.get(population).expect(200).get("patients").asInt();
    }

    @Test
    void aValueThatLacksItsErrorIsNotSaidToBeMissing() {
        String plain = Fixtures.population(
                Fixtures.model("id: without-error\nparameters: {a: {nominal: 1}}\nobservables: {y: {value: a}}"));

        assertThat(api.post(plain + "/imports", "text/csv", "patient,time,value\n1,1,3")
                        .problem(422))
                .contains("row 2", "an sd is required");
    }

    @Test
    void bothLayoutsGiveTheSamePatientsAndImportingAgainChangesNothing() {
        JsonNode first = send("", PMETRICS).expect(200);
        String export = api.get(population + "/export").text();

        assertThat(Stream.of("patients", "measurements", "doses")
                        .map(field -> first.get(field).asInt()))
                .containsExactly(2, 2, 2);
        assertThat(first.findValuesAsString("code")).containsExactly("UNKNOWN_COLUMNS", "ROWS_SKIPPED");
        assertThat(first.at("/warnings/0/message").asString()).endsWith(": AGE");
        assertThat(api.get(population + "/patients/1").expect(200)).isEqualTo(Api.json("""
                {'covariates': {'wt': 60.0}, 'covariateChanges': [{'time': 24.0, 'covariate': 'wt', 'value': 62.0}],
                 'measurements': [{'time': 12.0, 'observable': 'level', 'value': 10.5},
                                  {'time': 24.0, 'observable': 'level', 'value': 0.5, 'censored': 'BELOW'}],
                 'doses': [{'time': 0.0, 'input': 'oral', 'amount': 600.0}]}"""));
        assertThat(send("", PMETRICS).expect(200)).isEqualTo(first);
        assertThat(send("", LONG).expect(200).get("warnings")).isEmpty();
        assertThat(send("", "\uFEFF" + LONG.replace(",", "\t").replace("\n", "\r\n"))
                        .expect(200)
                        .get("warnings"))
                .isEmpty();
        assertThat(api.get(population + "/export").text()).isEqualTo(export);
    }

    @Test
    void aDryRunStoresNothingAndWarnsOfWhatWouldBeReplaced() {
        api.put(population + "/patients/2", "{}").expect(201);

        assertThat(send("?dryRun=true", LONG).expect(200).findValuesAsString("code"))
                .containsExactly("PATIENTS_REPLACED");
        assertThat(send("?dryrun=true", LONG).problem(400)).contains("did you mean 'dryRun'?");
        assertThat(send("?decimal=dot", LONG).problem(400)).isEqualTo("decimal: write one of [POINT, COMMA]");
        assertThat(send("?dryRun", LONG).problem(400)).startsWith("dryRun");
        assertThat(send("?dryRun=maybe", LONG).problem(400)).contains("true or false");
        assertThat(stored()).isEqualTo(1);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            ID,TIME,DOSE,OUT\\n1,0,600,.\\n\\n2,1,.,#DIV/0!            | row 4, column OUT: '#DIV/0!' is not a number
            ID,TIME,DOSE,OUT\\n1,0,600,.\\n2,1,.,NaN                   | row 3, column OUT
            ID,TIME,DOSE,OUT\\n1,0,600,.\\n2,1,-5,.                    | row 3, column DOSE: patient 2
            ID,TIME,DOSE,OUT\\n1,0,600,.\\n1,1,.,0                     | row 3, column OUT: patient 1: the error sd is 0
            ID,TIME,DOSE,OUT\\n1,0,600,0                               | row 2, column OUT: the row holds a dose too
            ID,TIME,DOSE,OUT\\n1,,600,.                                | row 2, column TIME: a value is required
            ID,TIME,DOSE,OUT\\n1,1,.,10,5                              | row 2: the row has 5 cells
            ID,TIME,,DOSE,OUT\\n1,1,3,.,10                             | row 2: the row has a value in a column without a name
            ID,TIME,DOSE,OUT\\n1,1,.,10\\nMean,1,.,10                | row 3, column ID: this looks like a summary row
            ID,TIME,DOSE,OUT\\na/b,1,.,10                              | row 2, column ID
            ID,TIME,DOSE,OUT\\n1,1,.,"10                               | row 2: a quoted cell
            ID,TIME,DOSE,OUT,WT\\n1,1,.,10,60\\n1,1,.,11,70            | row 3, column WT: row 2 gives another value
            ID,TIME,DOSE,OUT,wt,WT                                     | row 1, column WT: two columns
            ID,TIME,DOSE,OUT,MDV                                       | row 1, column MDV
            ID,TIME,AMT,CONC                                           | row 1: the column DV is missing
            1,0,600,.\\nID,TIME,DOSE,OUT                               | row 1: this looks like data above the header
            patient,time,observable,value,amount,dose                  | row 1, column dose
            patient,time,observable,value\\n1,1,levl,3                 | row 2, column observable: patient 1: unknown observable
            patient,time,observable,value,unit\\n1,1,level,3,IU/mL     | row 2, column unit
            patient,time,observable,value,censored\\n1,1,level,<3,ABOVE | row 2, column censored
            patient,time,observable,value,input\\n1,1,,,oral           | row 2, column input
            patient,time,observable,value,diagnosis\\n1,1,,3,a\\n1,2,,3,b | row 3, column diagnosis
            """)
    void aFaultIsNamedAndNothingIsStored(String table, String problem) {
        assertThat(send("", table).problem(422)).startsWith(problem);
        assertThat(stored()).isZero();
    }

    @Test
    void theFirstHundredProblemsAreListed() {
        assertThat(send("", "ID,TIME,DOSE,OUT\n" + "1,x,600,.\n".repeat(500)).problems(422))
                .hasSize(100)
                .doesNotHaveDuplicates();
    }

    @Test
    void whatIsNoTableIsRefused() {
        assertThat(send("", "").problem(422)).contains("empty");
        assertThat(send("", "ID,TIME,DOSE,OUT\n1\0,0,1,.").problem(422)).contains("not text");
        assertThat(api.post(population + "/imports", "multipart/form-data; boundary=x", "--x")
                        .problem(415))
                .contains("--data-binary");
    }
}
