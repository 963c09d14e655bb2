package dev.priory.ehr.fhir.read;

import static dev.priory.ehr.ForeignJson.string;

import dev.priory.catalog.Codes;
import dev.priory.ehr.ForeignJson;
import dev.priory.engine.model.spec.CovariateSpec;
import dev.priory.engine.model.spec.ModelSpec;
import dev.priory.engine.patient.CovariateChange;
import dev.priory.population.records.Patient;
import dev.priory.population.units.Conversion;
import dev.priory.population.units.Moment;
import dev.priory.population.units.TimeAxis;
import dev.priory.population.units.Units;
import dev.priory.population.units.UnreadableException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.OffsetDateTime;
import java.time.Period;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Age and sex, for the covariates that have their LOINC codes, and a newborn's postmenstrual age. */
public record Demographics(ModelSpec model, TimeAxis axis) {
    private static final List<String> AGE = Codes.tokens(List.of("30525-0", "29553-5", "21612-7"));
    private static final List<String> SEX = Codes.tokens(List.of("76689-9", "46098-0", "72143-1", "99501-9"));

    /** As FHIR, HL7 v3, SNOMED CT and LOINC write them, and as a model's labels may. */
    private static final Set<String> FEMALE = Set.of("female", "f", "248152002", "la3-6", "woman");

    private static final Set<String> MALE = Set.of("male", "m", "248153007", "la2-8", "man");
    private static final int ADULT_YEARS = 18;

    /** The postmenstrual age is worked out and not charted, so its covariate is known by this name. */
    private static final String POSTMENSTRUAL_AGE = "pma";

    public static boolean hasPostmenstrualAge(ModelSpec model) {
        return model.covariates() != null && model.covariates().get(POSTMENSTRUAL_AGE) != null;
    }

    /** Whether a Patient resource is of use to the model. */
    public static boolean areUsedBy(ModelSpec model) {
        return hasPostmenstrualAge(model) || !covariatesOf(model).isEmpty();
    }

    /** The covariates that a Patient resource alone can give. */
    public static Set<String> covariatesOf(ModelSpec model) {
        return Stream.concat(coded(model, AGE), coded(model, SEX)).collect(Collectors.toSet());
    }

    private static Stream<String> coded(ModelSpec model, List<String> codes) {
        return model.covariates() == null
                ? Stream.empty()
                : model.covariates().entrySet().stream()
                        .filter(covariate -> covariate.getValue() != null
                                && !Collections.disjoint(
                                        Codes.tokens(covariate.getValue().codes()), codes))
                        .map(Map.Entry::getKey);
    }

    static boolean isSex(ModelSpec model, String covariate) {
        return coded(model, SEX).anyMatch(covariate::equals);
    }

    /** The covariate's number for the first of these codes that is a sex. Its labels tell, or else its name. */
    static Optional<Double> sexOf(ModelSpec model, String covariate, List<String> codes) {
        Optional<Set<String>> sex = codes.stream()
                .map(code -> code.toLowerCase(Locale.ROOT))
                .flatMap(code -> Stream.of(FEMALE, MALE).filter(words -> words.contains(code)))
                .findFirst();
        String name = covariate.toLowerCase(Locale.ROOT);
        Map<String, Double> labels = spec(model, covariate).labels();
        if (labels != null) {
            return sex.flatMap(words -> labels.entrySet().stream()
                    .filter(label -> words.contains(label.getKey().toLowerCase(Locale.ROOT)))
                    .map(Map.Entry::getValue)
                    .findFirst());
        }
        return sex.filter(words -> name.matches("female|male")).map(words -> words.contains(name) ? 1.0 : 0.0);
    }

    private static CovariateSpec spec(ModelSpec model, String covariate) {
        return Objects.requireNonNull(Objects.requireNonNull(model.covariates()).get(covariate));
    }

    /** The record with what a Patient resource adds. A recorded sex outranks the Patient's, and its latest value holds throughout. */
    public Patient addedTo(Patient record, OffsetDateTime zero, Person person, Instant now) {
        var values = new TreeMap<>(record.covariates());
        var changes = new ArrayList<>(record.covariateChanges());
        values.putAll(sexLacking(record, person));
        coded(model, SEX).forEach(name -> {
            changes.stream()
                    .filter(change -> change.covariate().equals(name))
                    .forEach(change -> values.put(name, change.value()));
            changes.removeIf(change -> change.covariate().equals(name));
        });
        return withAge(with(record, values, changes), zero, person, now);
    }

    /** The covariates for a sex that this record has no value of. US Core's sex at birth outranks the administrative gender. */
    public Map<String, Double> sexLacking(Patient record, Person person) {
        List<String> codes = Stream.concat(
                        ForeignJson.list(person.resource(), "/extension").stream()
                                .filter(extension -> string(extension, "/url").endsWith("/us-core-birthsex"))
                                .map(extension -> string(extension, "/valueCode")),
                        Stream.of(string(person.resource(), "/gender")))
                .toList();
        var values = new TreeMap<String, Double>();
        coded(model, SEX)
                .filter(name -> !record.covariates().containsKey(name)
                        && record.covariateChanges().stream()
                                .noneMatch(change -> change.covariate().equals(name)))
                .forEach(name -> sexOf(model, name, codes).ifPresent(sex -> values.put(name, sex)));
        return values;
    }

    /** The record with the age at {@code time}. A date of birth outranks any recorded age. */
    public Patient withAge(Patient record, OffsetDateTime zero, Person person, Instant time) {
        var values = new TreeMap<>(record.covariates());
        var changes = new ArrayList<>(record.covariateChanges());
        LocalDate today = LocalDate.ofInstant(time, axis.zone());
        var ages = new HashMap<String, List<CovariateChange>>();
        birthOf(person, today).ifPresent(birth -> {
            coded(model, AGE).forEach(name -> ages.put(name, ages(name, birth, 0, today, zero)));
            if (hasPostmenstrualAge(model) && person.gestationDays() != null) {
                ages.put(POSTMENSTRUAL_AGE, ages(POSTMENSTRUAL_AGE, birth, person.gestationDays(), today, zero));
            }
        });
        ages.forEach((name, daily) -> {
            if (!daily.isEmpty()) {
                changes.removeIf(change -> change.covariate().equals(name));
                values.put(name, daily.get(0).value());
                changes.addAll(daily.size() == 1 ? List.of() : daily);
            }
        });
        return with(record, values, changes);
    }

    private static Patient with(Patient record, Map<String, Double> values, List<CovariateChange> changes) {
        return new Patient(
                        record.diagnosis(),
                        record.timeZero(),
                        values,
                        changes,
                        record.measurements(),
                        record.doses(),
                        record.resets())
                .sorted();
    }

    /** A year or a month alone is exact enough for an adult. */
    private Optional<LocalDate> birthOf(Person person, LocalDate today) {
        boolean whole = string(person.resource(), "/birthDate").length() >= 10;
        return Optional.ofNullable(Topic.firstDate(person.resource(), List.of("/birthDate"), axis.zone()))
                .map(birth -> LocalDate.ofInstant(birth, axis.zone()))
                .filter(birth -> !birth.isAfter(whole ? today : today.minusYears(ADULT_YEARS)));
    }

    /** Adults have completed years, as dosing formulas take them. Children have their exact age, and an infant's grows daily. */
    private List<CovariateChange> ages(
            String name, LocalDate birth, double daysAtBirth, LocalDate today, OffsetDateTime zero) {
        int years = Period.between(birth, today).getYears();
        try {
            Conversion toModel = Units.conversion(years >= ADULT_YEARS ? "a" : "d", spec(model, name));
            return (years < 1 ? birth : today)
                    .datesUntil(today.plusDays(1))
                    .map(day -> new CovariateChange(
                            axis.timeOf(Moment.of(day, axis.zone()), zero),
                            name,
                            toModel.apply(
                                    years >= ADULT_YEARS ? years : daysAtBirth + ChronoUnit.DAYS.between(birth, day))))
                    .toList();
        } catch (UnreadableException notAUnitOfTime) {
            return List.of();
        }
    }
}
