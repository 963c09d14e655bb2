package dev.priory.population.table;

import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;

/**
 * The names and words by which a column that is not read shows that it matters. Names and single words are compared {@linkplain
 * Role#plain in plain form}.
 */
final class Clues {
    static final Pattern LEAVES_OUT = Pattern.compile(
            "(is|to)?(ign(ored?)?|excl(uded?|usion)?|omit(ted)?|drop(ped)?|outlier|skip(ped)?|deleted?|invalid|remove(d)?|discard(ed)?|bad|reject(ed)?|missed|held|notgiven)"
                    + "(flag|fl?|fn|yn|reason|row|line|record|sample|dose)?");
    static final Pattern KEEPS =
            Pattern.compile("incl(uded?)?|anl\\d*+fl|valid|used?|keep|(dose)?(given|taken|administered)");

    /** Like NONMEM's MDV, these speak of the value alone, and are set in the rows of doses too. */
    static final Pattern VALUE_MISSING = Pattern.compile(
            "missing(dv|value|obs.*)?|mdv.+|(ign(ored?)?|excl(uded?)?|omit(ted)?|drop(ped)?|skip(ped)?)(dv|obs|observation)");

    static final Pattern KIND_OF_EVENT = Pattern.compile("ev(en)?t(id|type|code)|evt");
    static final Pattern FLAGS_LIMIT =
            Pattern.compile(".*(blq|bql|bloq).*|bdl|bld|cens.*|below.*|(non|un)detect.*|l?lo[qd](flag|fl|yn)");

    /** A flag that is set for the values within the assay's limits. */
    static final Pattern FLAGS_QUANTIFIED = Pattern.compile("(is)?(quant(ifiable|ified)?|detect(ed|able)|aboveloq)");

    /** A result as the laboratory printed it, beside a column that has only its number. */
    static final Pattern SIGNED_NUMBER = Pattern.compile("[<>\u2264\u2265]=? *+(\\d++(?:[.,]\\d++)?)");

    /** Names that mean an infusion's length, rate or end where the column is filled in the rows of doses alone. */
    static final Pattern VAGUE_INFUSION =
            Pattern.compile("[dr][1-9]|length|len|(infused|given|run)?over|runtime|(time|t)?(end|stop)");

    /** Where such a column changes within one id, the rows are probably of two people. */
    static final Pattern STUDY = Pattern.compile("(study?|trial|protocol)(id|no|nr|number)?");

    static final Pattern DAY = Pattern.compile("(study)?day(no)?");
    static final Pattern ENDS_INFUSION =
            Pattern.compile("(inf(usion)?|dose)?(end|stop)(time|date|datetime)|inf(usion)?(end|stop)|exendtc");
    static final Pattern NAMES_DRUG = Pattern.compile("(drug|med(ication|icine)?)(name)?|extrt|compound|substance");
    static final Pattern FLAGS_ROUTE = Pattern.compile("(is)?(iv|po|oral|sc|im)");

    static final Pattern COUNTS_DOSES = Pattern.compile("(n|no|nr|num|number)(of)?doses|ndose|dosecount|repeats|doses");
    static final Pattern ADDS_DOSES = Pattern.compile("(add(itiona)?l|extra|further)doses?");
    static final Pattern FLAGS_STEADY_STATE = Pattern.compile("(at|is)?steady(state)?(flag|fl|yn)?|ss(flag|fl|yn)");

    /** How orders say that a dose is repeated. */
    static final Pattern SCHEDULE = Pattern.compile(
            "q\\d{1,3}h(rs?)?|qd|od|[btq]id|bd|[tq]ds|(once|twice)?daily|every\\d{1,3}(h|hrs?|hours)|\\d{1,2}hourly");

    /** Names that may as well describe a patient, and so count only where they differ within one. */
    static final Pattern VAGUE = Pattern.compile(
            "type|flag|name|kind|test|assay|meas|formulation|comp|compartment|output|(is)?(metab(olite)?|parent|free|unbound|urine|csf|pd)");

    static final Set<String> SAMPLE_TIMES = Set.of("peak", "trough", "random", "pre", "post", "predose", "postdose");

    static final Map<String, String> ROUTES = byWord(
            "iv intravenous ivbolus ivinfusion ivpush ivpb bolus infusion",
            "oral po tablet capsule",
            "sc subcutaneous",
            "im intramuscular");

    /** What a sample was taken from, and which part of the drug was measured. */
    static final Map<String, String> SAMPLES = byWord(
            "plasma serum",
            "blood wholeblood",
            "urine",
            "csf",
            "saliva",
            "dialysate",
            "parent",
            "metabolite",
            "free unbound",
            "total");

    /** The start of a remark, in any case and with any marks between its words. */
    private static final Pattern SAYS_LEFT_OUT = Pattern.compile(
            "(?is)((dose|sample|level)\\W++)?(excluded?|ignored?|omit(ted)?|outlier|invalid|do\\W*+not\\W*+use"
                    + "|not\\W*+(given|done|taken|administered)|(with)?held|missed|refused|vomited|skipped|cancell?ed|entered\\W*+in\\W*+error)(\\W.*)?");

    private Clues() {}

    static boolean saysLeftOut(String cell) {
        return SAYS_LEFT_OUT.matcher(cell.replace('_', ' ')).matches();
    }

    /** Each word, with the first of its group. */
    private static Map<String, String> byWord(String... groups) {
        var meanings = new HashMap<String, String>();
        for (String group : groups) {
            String[] words = group.split(" ", -1);
            for (String word : words) {
                meanings.put(word, words[0]);
            }
        }
        return Map.copyOf(meanings);
    }
}
