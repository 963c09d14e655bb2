package dev.priory.population.table;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Pattern;

/**
 * What a column can be for, with its names. A name is compared in lower case, without all that is not a letter or a digit.
 * A synonym has only this meaning, and is read as it stands. A likely name is only suggested.
 */
enum Role {
    PATIENT(
            "the patient's id",
            "patient ID ID",
            "",
            "u?subj(ect)?(id|no|nr|number)?|(patient|pat|pt)(id|no|nr|number)?|pid|mrn|individual|participant|animal"),
    TIME("the time", "time TIME TIME", "datetime", "t|time.{1,7}|hours?|hrs?|minutes|days?|tafd|tsfd|afrlt|sampletime"),
    VALUE(
            "the measured value",
            "value DV OUT",
            "y observation",
            "conc(entration)?s?|cp|c?obs(erved)?|aval|pcstresn|result|level|measurement"),
    AMOUNT("the amount of a dose", "amount AMT DOSE", "", "dosage|dose(amt|amount|given)|exdose"),
    DATE("the date, beside a time of day", "date DATE DATE", "dat1 dat2", ""),
    OBSERVABLE(
            "what was measured",
            "observable DVID OUTEQ",
            "ytype obsid observationid analyte",
            ".*analyte.*|obs(ervation)?type|dv(type|name)|compound|substance|moiety|matrix|specimen|pcspec|sampletype|fluid"
                    + "|tissue|param(cd|eter)?|(pc|lb)test(cd)?|test(name|code)|endpoint|variable|measure|(bio)?marker"),
    INPUT(
            "the route of a dose",
            "input INPUT INPUT",
            "adm admid administrationid route",
            ".*route.*|roa|administration"),
    DURATION(
            "the length of an infusion",
            "duration DUR DUR",
            "tinf",
            "inf(usion)?(dur.*|time.*|len.*|min.*|h|hrs?|hours)?|(dur|duration|length|time|t)(of)?inf(usion)?(min.*|h|hrs?|hours)?"
                    + "|(dose|ex)dur.*|dur(ation)?(min.*|h|hrs?|hours)"),
    RATE("the rate of an infusion", "infusionRate RATE RATE", "", "inf(usion)?rate.*|doserate|rateofinf.*"),
    INTERVAL("the time between repeated doses", "interval II II", "interdoseinterval", "tau|dos(e|ing)interval"),
    STEADY_STATE("whether a dose is at steady state", "steadyState SS SS", "", ""),
    CENSORED("the side of a limit", "censored CENS CENS", "comparator", ""),
    BELOW(
            "a flag: below the limit",
            "BLQ BLQ BLQ",
            "bql bloq blloq belowloq belowlloq belowlimit isblq blqflag blqfl blqfn",
            ""),
    ABOVE("a flag: above the limit", "ALQ ALQ ALQ", "aloq aql", ""),
    LOWER_LIMIT(
            "the assay's lower limit",
            "LLOQ LLOQ LLOQ",
            "pclloq loq llq llod lod",
            "[^u].*loq.*|loq.+|(lower|quant.*|detection|assay)limit"),
    UPPER_LIMIT("the assay's upper limit", "ULOQ ULOQ ULOQ", "", ""),
    OTHER_BOUND("Monolix's second bound of a censored value", "LIMIT LIMIT LIMIT", "", ""),
    UNIT("the unit of the value or amount", "unit UNIT UNIT", "units", ""),
    OCCASION(
            "the occasion, at which time may restart",
            "OCC OCC OCC",
            "occasion period aperiod",
            "(a|pk)?visit.*|(study)?day(no)?|cycle|week|session|course|per|occ(asion)?(id|no|nr)|period.+|trt[ap]?n?|treatment|phase|profile|arm|leg");

    private static final Pattern MARKS = Pattern.compile("[^\\p{L}\\p{N}]++");

    final String meaning;
    /** Its names in the layouts, and then its synonyms. */
    final List<String> certainNames;

    private final List<String> inLayouts;
    private final List<String> keys;
    private final Pattern likely;

    Role(String meaning, String inLayouts, String synonyms, String likely) {
        this.meaning = meaning;
        this.inLayouts = List.of(inLayouts.split(" "));
        this.certainNames = Arrays.stream((inLayouts + " " + synonyms).split(" "))
                .map(name -> name.toLowerCase(Locale.ROOT))
                .distinct()
                .toList();
        this.likely = Pattern.compile(likely);
        this.keys = Arrays.stream(Header.Kind.values())
                .map(kind -> {
                    String name = this.inLayouts.get(kind.ordinal()).toLowerCase(Locale.ROOT);
                    return kind.columns().contains(name) ? name : "*" + name;
                })
                .toList();
    }

    String nameIn(Header.Kind kind) {
        return inLayouts.get(kind.ordinal());
    }

    /**
     * What a header knows the column by. A name that is not among the layout's own columns is free for a model to use, so
     * its key is one that no model can have.
     */
    String keyIn(Header.Kind kind) {
        return keys.get(kind.ordinal());
    }

    boolean isLikely(String name) {
        return !name.isEmpty()
                && (certainNames.contains(name) || likely.matcher(name).matches());
    }

    static Optional<Role> named(String key) {
        String name = plain(key);
        return Arrays.stream(values())
                .filter(role -> role.certainNames.contains(name))
                .findFirst();
    }

    static String plain(String text) {
        return MARKS.matcher(text.toLowerCase(Locale.ROOT)).replaceAll("");
    }
}
