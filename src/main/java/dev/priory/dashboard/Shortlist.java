package dev.priory.dashboard;

import dev.priory.engine.advice.RegimenSpec;
import dev.priory.engine.model.Model;
import dev.priory.engine.model.Target;
import dev.priory.prediction.AppliedTarget;
import dev.priory.prediction.JudgedRegimen;
import dev.priory.prediction.RegimenSearchResult;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;

/** The regimens of a search that are worth a row, and the roles that some of them have. */
record Shortlist(
        RegimenSearchResult search,
        AppliedTarget target,
        Map<RegimenTable.Role, RegimenSpec> roles,
        List<RegimenSpec> regimens) {
    /** Where the result is not to be used, only a regimen that the user has typed in is listed. */
    static Shortlist of(DosingCase one, DosingQuestion question, RegimenSearchResult search) {
        Model model = one.model().model();

        AppliedTarget applied = Objects.requireNonNull(search.target());
        Target target = Objects.requireNonNull(model.targets().get(applied.name()));
        var roles = new EnumMap<RegimenTable.Role, RegimenSpec>(RegimenTable.Role.class);
        question.own(target, model.spec().timeUnit()).ifPresent(own -> roles.put(RegimenTable.Role.OWN, own));
        if (Formats.unusable(search.warnings()) != null) {
            return new Shortlist(search, applied, roles, List.copyOf(roles.values()));
        }
        Optional.ofNullable(search.recommended())
                .ifPresent(best -> roles.put(RegimenTable.Role.RECOMMENDED, best.regimen()));
        Optional.ofNullable(search.current()).ifPresent(now -> roles.put(RegimenTable.Role.CURRENT, now.regimen()));
        one.decided(applied.input())
                .map(JudgedRegimen::regimen)
                .ifPresent(chosen -> roles.put(
                        RegimenTable.Role.DECIDED,
                        new RegimenSpec(chosen.amount(), chosen.interval(), chosen.duration(), null, null, null)));
        return new Shortlist(
                search,
                applied,
                roles,
                Stream.concat(
                                roles.values().stream(),
                                Objects.requireNonNull(search.alternatives()).stream()
                                        .map(JudgedRegimen::regimen))
                        .distinct()
                        .limit(RegimenTable.MOST_CURVES)
                        .toList());
    }

    /** A prediction judges the current regimen unasked. */
    List<RegimenSpec> alternatives() {
        return regimens.stream()
                .filter(regimen -> !regimen.equals(roles.get(RegimenTable.Role.CURRENT)))
                .toList();
    }
}
