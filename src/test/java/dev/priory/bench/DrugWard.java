package dev.priory.bench;

import dev.priory.engine.patient.Measurement;
import dev.priory.engine.patient.Subject;
import dev.priory.testing.Api;
import dev.priory.testing.SyntheticVancomycin;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/** A population of {@link SyntheticVancomycin} in a running service, and the calls that a clinic makes for new patients. No two have the same doses. */
final class DrugWard {
    private static final String CURVE =
            IntStream.rangeClosed(1, 72).boxed().toList().toString();

    private final String path;
    private final SplittableRandom random = new SplittableRandom(1);

    DrugWard(Api api, String id, List<Subject> cohort) {
        path = "/populations/" + id;
        api.post("/models", "application/yaml", "id: " + id + "\n" + SyntheticVancomycin.YAML)
                .expect(201);
        api.post("/populations", "{'id': '%s', 'model': '%s'}".formatted(id, id))
                .expect(201);
        for (Subject patient : cohort) {
            api.put(
                            path + "/patients/" + patient.id(),
                            record(
                                    patient.course().covariateAtStart("crcl"),
                                    patient.course().covariateAtStart("age"),
                                    patient.course().doses().get(0).amount(),
                                    12,
                                    patient.measurements()))
                    .expect(201);
        }
    }

    String path() {
        return path;
    }

    /** With an AUC target and a curve of 72 points. */
    String prediction(boolean unusual) {
        return ("{'patient': %s, 'times': %s, 'treatments': {'more': {'doses': [{'time': 48, 'input': 'iv', 'amount': 1000, 'duration': 1.5, 'count': 4, 'interval': 12}],"
                        + " 'success': 'auc(level, 72, 96) >= 400 and auc(level, 72, 96) <= 600'}}}")
                .formatted(newPatient(unusual), CURVE)
                .replace('\'', '"');
    }

    /** Ten amounts at three intervals. */
    String search() {
        return ("{'patient': %s, 'start': 48, 'amountRange': {'from': 250, 'to': 2500, 'step': 250}, 'intervals': [8, 12, 24], 'courseLength': 72, 'duration': 1.5,"
                        + " 'success': 'auc(level, courseEnd - 24, courseEnd) >= 400', 'safety': 'auc(level, courseEnd - 24, courseEnd) <= 600'}")
                .formatted(newPatient(false));
    }

    /** The usual one has an ordinary trough. The other has two levels far above all of the cohort's, and needs fresh sampling. */
    private String newPatient(boolean unusual) {
        return record(
                random.nextDouble(50, 110),
                60.0,
                random.nextDouble(900, 1_100),
                4,
                unusual
                        ? List.of(
                                Measurement.of(35.5, "level", random.nextDouble(42, 48)),
                                Measurement.of(47.5, "level", random.nextDouble(52, 58)))
                        : List.of(Measurement.of(35.5, "level", random.nextDouble(8, 18))));
    }

    private static String record(Double crcl, Double age, double amount, int doses, List<Measurement> levels) {
        return "{'covariates': {'crcl': %s, 'age': %s}, 'doses': %s, 'measurements': %s}"
                .formatted(
                        crcl,
                        age,
                        IntStream.range(0, doses)
                                .mapToObj(i -> "{'time': %d, 'input': 'iv', 'amount': %s, 'duration': 1.5}"
                                        .formatted(12 * i, amount))
                                .toList(),
                        levels.stream()
                                .map(level -> "{'time': %s, 'observable': 'level', 'value': %s}"
                                        .formatted(level.time(), level.value()))
                                .toList());
    }
}
