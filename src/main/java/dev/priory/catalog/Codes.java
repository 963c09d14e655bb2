package dev.priory.catalog;

import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Codes as a model writes them: {@code system|code}, or a LOINC code alone. */
public final class Codes {
    private static final String LOINC = "http://loinc.org|";
    private static final Pattern TOKEN = Pattern.compile("[a-z]++:[!-~&&[^|]]{1,200}\\|[^|\\p{Cc}\\p{Z}]{1,100}");

    private Codes() {}

    /** Each as {@code system|code}. */
    public static List<String> tokens(@Nullable List<String> codes) {
        return codes == null
                ? List.of()
                : codes.stream()
                        .map(code -> code.contains("|") ? code : LOINC + code)
                        .toList();
    }

    static Optional<String> faultOf(String token) {
        if (!token.startsWith(LOINC)) {
            return TOKEN.matcher(token).matches()
                    ? Optional.empty()
                    : Optional.of("write system|code, where the system is a URI");
        }
        String code = token.substring(LOINC.length());
        if (!code.matches("\\d{1,7}-\\d")) {
            return Optional.of("write a LOINC code such as 2243-4, or system|code");
        }
        return passesLuhn(code.replace("-", ""))
                ? Optional.empty()
                : Optional.of("the check digit of the LOINC code " + code + " is wrong; is it mistyped?");
    }

    private static boolean passesLuhn(String digits) {
        int sum = 0;
        for (int i = 0; i < digits.length(); i++) {
            int term = (digits.charAt(digits.length() - 1 - i) - '0') * (1 + i % 2);
            sum += term / 10 + term % 10;
        }
        return sum % 10 == 0;
    }
}
