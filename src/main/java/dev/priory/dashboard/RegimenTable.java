package dev.priory.dashboard;

import dev.priory.engine.advice.RegimenSpec;
import dev.priory.population.records.EntryList;
import dev.priory.prediction.Decision;
import dev.priory.prediction.JudgedRegimen;
import dev.priory.prediction.RecordedPrediction;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The regimens that a page compares, with the one that answers its question first. Templates know this as {@code table}. */
public record RegimenTable(List<Row> rows) {

    /** With more curves than this, none can be followed. */
    static final int MOST_CURVES = 5;

    /** Why a regimen is listed, in the order in which it is. The others follow. */
    public enum Role {
        CHOSEN("Chosen"),
        RECOMMENDED("Recommended"),
        OWN("Yours"),
        CURRENT("Current"),
        DECIDED("Last decision");

        private final String label;

        Role(String label) {
            this.label = label;
        }

        public String label() {
            return label;
        }
    }

    public record Row(JudgedRegimen judged, List<Role> roles, Chart.Tone tone) {
        /** Names the regimen in a form. */
        public String key() {
            return EntryList.keyOf(judged.regimen());
        }

        public boolean is(String role) {
            return roles.contains(Role.valueOf(role));
        }
    }

    /** Regimens without a role keep their order, and none is listed twice. */
    static RegimenTable of(Stream<JudgedRegimen> judged, Map<Role, RegimenSpec> roles) {
        var distinct = new LinkedHashMap<RegimenSpec, JudgedRegimen>();
        judged.forEach(one -> distinct.putIfAbsent(one.regimen(), one));
        Function<JudgedRegimen, List<Role>> rolesOf = one -> Arrays.stream(Role.values())
                .filter(role -> one.regimen().equals(roles.get(role)))
                .toList();
        var rows = new ArrayList<Row>();
        int coloured = 0;
        for (JudgedRegimen one : distinct.values().stream()
                .sorted(Comparator.comparingInt(one -> rolesOf.apply(one).stream()
                        .mapToInt(Role::ordinal)
                        .min()
                        .orElse(Integer.MAX_VALUE)))
                .toList()) {
            List<Role> own = rolesOf.apply(one);
            rows.add(new Row(
                    one,
                    own,
                    own.contains(Role.CURRENT) && !rows.isEmpty() ? Chart.Tone.DOSE : Chart.rival(coloured++)));
        }
        return new RegimenTable(rows);
    }

    /** What a recorded prediction holds. */
    static RegimenTable of(RecordedPrediction prediction) {
        var roles = new EnumMap<Role, RegimenSpec>(Role.class);
        Optional<JudgedRegimen> chosen =
                Optional.ofNullable(prediction.decision()).map(Decision::chosen);
        chosen.ifPresent(one -> roles.put(Role.CHOSEN, one.regimen()));
        Optional.ofNullable(prediction.current()).ifPresent(one -> roles.put(Role.CURRENT, one.regimen()));
        return of(Stream.concat(chosen.stream(), judgedIn(prediction)), roles);
    }

    static Stream<JudgedRegimen> judgedIn(RecordedPrediction prediction) {
        return Stream.concat(
                Stream.ofNullable(prediction.current()),
                Stream.ofNullable(prediction.alternatives()).flatMap(List::stream));
    }

    /** The rows that another prediction has too, with its trajectories. */
    RegimenTable drawnAs(RecordedPrediction again) {
        return new RegimenTable(rows.stream()
                .flatMap(row -> judgedIn(again)
                        .filter(one -> one.regimen().equals(row.judged().regimen()))
                        .limit(1)
                        .map(one -> new Row(one, row.roles(), row.tone())))
                .toList());
    }

    public @Nullable Row with(String role) {
        return rows.stream().filter(row -> row.is(role)).findFirst().orElse(null);
    }

    /** The row that is picked at first: what was chosen, or else typed in, or else recommended. */
    public @Nullable Row picked() {
        return Stream.of("CHOSEN", "OWN", "RECOMMENDED")
                .map(this::with)
                .filter(Objects::nonNull)
                .findFirst()
                .orElse(null);
    }

    List<RegimenSpec> regimens() {
        return rows.stream().map(row -> row.judged().regimen()).toList();
    }
}
