package dev.priory.testing;

import dev.priory.engine.model.Model;
import dev.priory.engine.patient.Course;
import dev.priory.engine.patient.Dose;
import dev.priory.engine.patient.Measurement;
import dev.priory.engine.patient.Subject;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;

/** Real cohorts with a plain model for each, read without the service's importer. The priors are vague, as a modeller's first would be. */
public final class ReferenceCohorts {
    public record Named(String name, Model model, List<Subject> subjects) {}

    private ReferenceCohorts() {}

    /** Weight is part of the model. The Apgar score is left for the estimation to find. */
    public static Named phenobarbital() {
        Model model = Models.of("""
                parameters:
                  cl: {prior: {distribution: log-normal, median: 0.01, logSd: 1}}
                  v: {prior: {distribution: log-normal, median: 1.5, logSd: 1}}
                covariates: {wt: {}, asphyxia: {}}
                states: {body: {initial: 0, rate: -cl / v * body}}
                inputs: {iv: {state: body}}
                observables: {level: {value: body / (v * wt), error: {sd: 0.15 * predicted}}}
                """);
        return new Named(
                "phenobarbital",
                model,
                subjects(
                        "reference/phenobarbital/data.csv",
                        "ID",
                        row -> Map.of("wt", number(row, "WGT"), "asphyxia", number(row, "APGR") < 5 ? 1.0 : 0.0),
                        rows -> rows.stream()
                                .filter(row -> number(row, "AMT") > 0)
                                .map(row -> Dose.bolus(number(row, "TIME"), "iv", number(row, "AMT")))
                                .toList(),
                        row -> number(row, "AMT") > 0
                                ? null
                                : Measurement.of(number(row, "TIME"), "level", number(row, "DV"))));
    }

    public static Named theophylline() {
        Model model = Models.of("""
                parameters:
                  ka: {prior: {distribution: log-normal, median: 1, logSd: 1}}
                  v: {prior: {distribution: log-normal, median: 20, logSd: 1}}
                  cl: {prior: {distribution: log-normal, median: 2, logSd: 1}}
                covariates: {wt: {}}
                states:
                  gut: {initial: 0, rate: -ka * gut}
                  body: {initial: 0, rate: ka * gut - cl / v * body}
                inputs: {oral: {state: gut}}
                observables: {level: {value: body / v, error: {sd: 1}}}
                """);
        return new Named(
                "theophylline",
                model,
                subjects(
                        "reference/theophylline/data.csv",
                        "Id",
                        row -> Map.of("wt", number(row, "Weight")),
                        rows -> List.of(Dose.bolus(0, "oral", number(rows.get(0), "Dose"))),
                        row -> Measurement.of(number(row, "Time"), "level", number(row, "Concentration"))));
    }

    public static Named rifapentine() {
        return new Named("rifapentine", Models.of(Models.ORAL), Rifapentine.cohort());
    }

    public static Named remifentanil() {
        Model model = Models.of("""
                parameters:
                  cl: {prior: {distribution: log-normal, median: 2, logSd: 1}}
                  v: {prior: {distribution: log-normal, median: 8, logSd: 1}}
                  q: {prior: {distribution: log-normal, median: 1, logSd: 1}}
                  vp: {prior: {distribution: log-normal, median: 10, logSd: 1}}
                covariates: {age: {}, lbm: {}, wt: {}, female: {}}
                states:
                  central: {initial: 0, rate: -(cl + q) / v * central + q / vp * peripheral}
                  peripheral: {initial: 0, rate: q / v * central - q / vp * peripheral}
                inputs: {iv: {state: central}}
                observables: {level: {value: central / v, error: {sd: 0.1 + 0.2 * predicted}}}
                """);
        return new Named(
                "remifentanil",
                model,
                subjects(
                        "cohorts/remifentanil.csv",
                        "ID",
                        row -> Map.of(
                                "age",
                                number(row, "Age"),
                                "lbm",
                                number(row, "LBM"),
                                "wt",
                                number(row, "Wt"),
                                "female",
                                row.get("Sex").equals("Female") ? 1.0 : 0.0),
                        ReferenceCohorts::infusions,
                        row -> row.get("conc").equals("NA")
                                ? null
                                : Measurement.of(number(row, "Time"), "level", number(row, "conc"))));
    }

    /** The levels alone, without the effect on clotting. */
    public static Named warfarin() {
        Model model = Models.of("""
                parameters:
                  ka: {prior: {distribution: log-normal, median: 1, logSd: 1}}
                  tlag: {prior: {distribution: log-normal, median: 0.5, logSd: 1}}
                  v: {prior: {distribution: log-normal, median: 10, logSd: 1}}
                  cl: {prior: {distribution: log-normal, median: 0.2, logSd: 1}}
                covariates: {wt: {}, age: {}, male: {}}
                states:
                  gut: {initial: 0, rate: -ka * gut}
                  body: {initial: 0, rate: ka * gut - cl / v * body}
                inputs: {oral: {state: gut, lag: tlag}}
                observables: {level: {value: body / v, error: {sd: 0.3 + 0.1 * predicted}}}
                """);
        return new Named(
                "warfarin",
                model,
                subjects(
                        "cohorts/warfarin.csv",
                        "id",
                        row -> Map.of("wt", number(row, "wt"), "age", number(row, "age"), "male", number(row, "sex")),
                        rows -> List.of(Dose.bolus(0, "oral", number(rows.get(0), "amt"))),
                        row -> row.get("dvid").equals("1")
                                ? Measurement.of(number(row, "time"), "level", number(row, "dv"))
                                : null));
    }

    /** Successive rows at one rate are one infusion. */
    private static List<Dose> infusions(List<CSVRecord> rows) {
        var doses = new ArrayList<Dose>();
        double before = 0;
        for (CSVRecord row : rows) {
            double rate = number(row, "Rate");
            if (rate > 0) {
                Dose running =
                        rate == before ? doses.remove(doses.size() - 1) : Dose.bolus(number(row, "Time"), "iv", 0);
                double amount = running.amount() + number(row, "Amt");
                doses.add(new Dose(running.time(), "iv", amount, amount / rate, 1, 0));
            }
            before = rate;
        }
        return doses;
    }

    /** {@code measurement} gives null for a row that has none. */
    public static List<Subject> subjects(
            String file,
            String id,
            Function<CSVRecord, Map<String, Double>> covariates,
            Function<List<CSVRecord>, List<Dose>> doses,
            Function<CSVRecord, Measurement> measurement) {
        return rows(file).stream()
                .collect(Collectors.groupingBy(row -> row.get(id), LinkedHashMap::new, Collectors.toList()))
                .values()
                .stream()
                .map(rows -> new Subject(
                        rows.get(0).get(id),
                        null,
                        new Course(covariates.apply(rows.get(0)), List.of(), doses.apply(rows)),
                        rows.stream().map(measurement).filter(Objects::nonNull).toList()))
                .toList();
    }

    public static List<CSVRecord> rows(String file) {
        try (CSVParser parser = CSVParser.parse(
                Files.readString(SharedData.file(file)).replace("\uFEFF", ""),
                CSVFormat.DEFAULT
                        .builder()
                        .setHeader()
                        .setAllowMissingColumnNames(true)
                        .get())) {
            return parser.getRecords();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    public static double number(CSVRecord row, String column) {
        return Double.parseDouble(row.get(column));
    }
}
