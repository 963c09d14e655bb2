package dev.priory.population.units;

import java.text.Normalizer;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Turns the spellings that laboratories send into UCUM's. */
final class Spellings {
    private static final Pattern WORD = Pattern.compile("\\[[^\\]]*+]|\\{[^}]*+}|[A-Za-z]++");
    /** A capital M means molar here, so these go by their exact case. */
    private static final Map<String, String> EXACT =
            Map.of("mM", "(mmol/L)", "uM", "(umol/L)", "nM", "(nmol/L)", "pM", "(pmol/L)", "E", "[IU]", "mE", "m[IU]");
    /** In any case. Read as UCUM, ML would be a megalitre and Mg a tonne, which no laboratory means. */
    private static final Map<String, String> ANY_CASE = table("""
        kg kgs kilogram kilograms; mg milligram milligrams
        ug mcg microg microgram micrograms; ng; pg; g gm gram grams; [lb_av] lb lbs
        L liter litre; dL; mL milliliter millilitre; uL; mol; mmol; umol mcmol micromol; nmol; pmol; meq
        [IU] iu ie ui; m[IU] miu mie mui; u[IU] uiu uie mciu; k[IU] kiu; mm[Hg] mmhg; cm
        s sec second seconds; min mins minute minutes; h hr hrs hour hours; d day days; wk week weeks
        a y yr yrs year years; mo month months; [in_i] in inch inches; [ft_i] feet foot; [oz_av] oz ounce ounces; [lb_av] pound pounds""");

    private Spellings() {}

    private static Map<String, String> table(String groups) {
        var table = new HashMap<String, String>();
        for (String group : groups.split("[;\n] *", -1)) {
            String[] words = group.split(" ", -1);
            Arrays.stream(words).forEach(word -> table.put(word.toLowerCase(Locale.ROOT), words[0]));
        }
        return table;
    }

    static String toUcum(String unit) {
        String plain = Normalizer.normalize(unit, Normalizer.Form.NFKC)
                .replace('\u03bc', 'u')
                .replace("°C", "Cel")
                .strip()
                .replaceAll(" *+/ *+", "/")
                .replaceAll("(?i)/[{(]?1[.,_]73[ _.]?(m[\\^*]?2|sq ?m)[})]?$", "/{1.73_m2}")
                .replaceAll("/(\\d++) ?([A-Za-z]++)$", "/($1.$2)")
                .replaceAll("(?<=[a-zL])\\^", "");
        if (plain.equals("G/L") || plain.matches("M(IU|IE|UI|iu)(?!/(?i:ml)).*")) {
            throw new UnreadableException(
                    "'" + unit
                            + "' has two meanings (G: gram or 10*9; M: milli or million); write it in UCUM, such as g/L or m[IU]/L");
        }
        return WORD.matcher(plain).replaceAll(word -> Matcher.quoteReplacement(word(word.group())));
    }

    private static String word(String word) {
        return EXACT.getOrDefault(word, ANY_CASE.getOrDefault(word.toLowerCase(Locale.ROOT), word));
    }
}
