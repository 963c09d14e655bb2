package dev.priory.population.table;

import dev.priory.engine.report.WarningCode;
import dev.priory.population.records.Patient;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.SortedMap;
import java.util.function.ToLongFunction;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * Finds ids that may be one patient's, typed in two ways. They are never joined, since that would be a guess at who a patient
 * is. A file in which one has the doses and another only samples is refused, unless a rule names one of them.
 */
final class LookalikeIds {
    private static final Pattern UNSEEN = Pattern.compile("[\\p{Cf}\\p{Z}]++|^0++(?=\\d)");
    private static final String DIFFER = "differ only in letter case, Unicode form, spaces or leading zeros";

    private LookalikeIds() {}

    private static String folded(String id) {
        return UNSEEN.matcher(Normalizer.normalize(id, Normalizer.Form.NFKC).toUpperCase(Locale.ROOT))
                .replaceAll("")
                .replaceAll("[\\p{Pd}\u2212]", "-");
    }

    static void check(SortedMap<String, Patient> patients, ToLongFunction<String> firstRow, ImportContext session) {
        var groups = new HashMap<String, List<String>>();
        patients.keySet()
                .forEach(id -> groups.computeIfAbsent(folded(id), alike -> new ArrayList<>(1))
                        .add(id));
        String column = session.header.written(session.header.key(Role.PATIENT));
        for (String id : patients.keySet()) {
            List<String> ids = Objects.requireNonNull(groups.get(folded(id)));
            if (ids.size() == 1 || !id.equals(ids.get(1))) {
                continue;
            }
            if (isSplit(ids, patients) && !isNamedByARule(ids, session.header)) {
                session.findings.problem(
                        firstRow.applyAsLong(id),
                        column,
                        "the ids " + quoted(ids) + " " + DIFFER + ", and one has samples without a dose; add ?map="
                                + column + "=" + id + ":" + ids.get(0) + " if they are one patient, or ?map=" + column
                                + "=" + id + ":" + id + " if they are two");
            } else {
                session.findings.warn(
                        WarningCode.IDS_ALIKE,
                        "these ids " + DIFFER + ", and were read as different patients",
                        quoted(ids));
            }
        }
        for (String stored : session.destination.storedIds().get()) {
            List<String> ids = groups.get(folded(stored));
            if (ids != null && !ids.contains(stored)) {
                session.findings.warn(
                        WarningCode.IDS_ALIKE,
                        "an id in the file and a stored patient's " + DIFFER + ", and count as different patients",
                        quoted(List.of(ids.get(0), stored)));
            }
        }
    }

    private static boolean isSplit(List<String> ids, Map<String, Patient> patients) {
        List<Patient> alike =
                ids.stream().map(id -> Objects.requireNonNull(patients.get(id))).toList();
        return alike.stream().anyMatch(patient -> !patient.doses().isEmpty())
                && alike.stream()
                        .anyMatch(patient -> patient.doses().isEmpty()
                                && !patient.measurements().isEmpty());
    }

    private static boolean isNamedByARule(List<String> ids, Header header) {
        int position = header.position(header.key(Role.PATIENT));
        return header.rules.all.stream().anyMatch(rule -> rule.position() == position && ids.contains(rule.cell()));
    }

    private static String quoted(List<String> ids) {
        return ids.stream().limit(TableReader.FEW).collect(Collectors.joining("' and '", "'", "'"));
    }
}
