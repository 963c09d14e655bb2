package dev.priory.catalog;

import dev.priory.engine.expression.Spelling;
import dev.priory.engine.model.spec.CovariateSpec;
import dev.priory.engine.model.spec.ModelSpec;
import dev.priory.engine.model.spec.QuantitySpec;
import dev.priory.engine.model.spec.RangeSpec;
import dev.priory.engine.report.InvalidInputException;
import dev.priory.engine.report.Problem;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.function.BiConsumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Checks the fields of a model that only clinics' data use: molar masses, codes, aliases, labels and ranges. */
final class ClinicFields {
    private final List<Problem> problems = new ArrayList<>();
    /** Who has each code or number. One with two owners could not be read. */
    private final Map<String, String> owners = new HashMap<>();

    private ClinicFields() {}

    static void check(ModelSpec model) {
        var fields = new ClinicFields();
        fields.codes("timeZeroCodes", model.timeZeroCodes(), List.of("observation"));
        each("covariates", model.covariates(), (at, spec) -> {
            fields.quantity(at, spec, List.of("observation"));
            fields.labels(at, spec.labels());
            fields.ranges(at, spec);
        });
        each("observables", model.observables(), (at, spec) -> {
            fields.quantity(at, spec, List.of("observation"));
            fields.aliases(at, spec.aliases(), List.of("outeq", "dvid", "cmt"));
        });
        each("inputs", model.inputs(), (at, spec) -> {
            fields.codes(at + ".routes", spec.routes(), List.of());
            fields.codes(at + ".ignoredRoutes", spec.ignoredRoutes(), List.of());
            List<String> routes = Codes.tokens(spec.routes());
            fields.quantity(at, spec, routes.isEmpty() ? List.of("any route") : routes);
            fields.aliases(at, spec.aliases(), List.of("input", "adm", "cmt"));
        });
        InvalidInputException.throwIfAny(fields.problems);
    }

    private static <T> void each(
            String section, @Nullable Map<String, @Nullable T> specs, BiConsumer<String, T> check) {
        if (specs != null) {
            specs.forEach((name, spec) -> {
                if (spec != null) {
                    check.accept(section + "." + name, spec);
                }
            });
        }
    }

    private void quantity(String at, QuantitySpec spec, List<String> scopes) {
        Double molarMass = spec.molarMass();
        if (molarMass != null && !(molarMass >= 1 && molarMass <= 1e9)) {
            problems.add(new Problem(at + ".molarMass", "must lie between 1 and 1e9, in g/mol"));
        }
        if (spec.unit() == null && (molarMass != null || spec.codes() != null)) {
            problems.add(new Problem(at + ".unit", "is required with codes or a molar mass, to convert what is sent"));
        }
        codes(at + ".codes", spec.codes(), scopes);
    }

    private void codes(String location, @Nullable List<String> codes, List<String> scopes) {
        List<String> tokens = Codes.tokens(codes);
        for (int i = 0; i < tokens.size(); i++) {
            String at = location + "[" + i + "]";
            String token = tokens.get(i);
            Codes.faultOf(token).ifPresent(fault -> problems.add(new Problem(at, fault)));
            scopes.forEach(scope -> claim(scope + " " + token, at, "code"));
        }
    }

    private void aliases(String at, @Nullable Map<String, Integer> aliases, List<String> columns) {
        if (aliases == null) {
            return;
        }
        aliases.forEach((column, number) -> {
            String location = at + ".aliases." + column;
            if (!columns.contains(column)) {
                problems.add(new Problem(location, Spelling.unknown("column", column, columns)));
            } else if (number < 0) {
                problems.add(new Problem(location, "must be 0 or more"));
            } else {
                claim(columns + column + number, location, "number");
            }
        });
    }

    /** A label that is a number would turn an exported value into another. */
    private void labels(String at, @Nullable Map<String, Double> labels) {
        if (labels == null) {
            return;
        }
        for (String label : labels.keySet()) {
            String location = at + ".labels." + label;
            if (!label.equals(label.strip()) || label.matches("NA|[-+\u2212]?[\\d.,]++([eE][-+]?\\d++)?|")) {
                problems.add(
                        new Problem(
                                location,
                                "a label is a text without spaces at its ends; a number, '.' and NA have their own meanings in a table"));
            }
            claim(at + " label " + label.toLowerCase(Locale.ROOT), location, "label, in some letter case,");
        }
    }

    private void ranges(String at, CovariateSpec spec) {
        RangeSpec range = spec.range();
        RangeSpec possible = spec.possible();
        range(at + ".range", range, spec.defaultValue());
        range(at + ".possible", possible, spec.defaultValue());
        if (range != null
                && possible != null
                && !Stream.of(range.min(), range.max()).filter(Objects::nonNull).allMatch(possible::holds)) {
            problems.add(new Problem(at + ".possible", "must hold the whole range"));
        }
    }

    private void range(String at, @Nullable RangeSpec range, @Nullable Double standIn) {
        if (range == null) {
            return;
        }
        if ((range.min() == null && range.max() == null) || range.lower() > range.upper()) {
            problems.add(new Problem(at, "give a min, a max or both, with the min no larger than the max"));
        } else if (standIn != null && !range.holds(standIn)) {
            problems.add(new Problem(at, "must hold the covariate's default"));
        }
    }

    private void claim(String key, String location, String kind) {
        String other = owners.putIfAbsent(key, location);
        if (other != null) {
            problems.add(new Problem(location, other + " has this " + kind + " too"));
        }
    }
}
