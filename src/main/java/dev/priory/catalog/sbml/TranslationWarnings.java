package dev.priory.catalog.sbml;

import dev.priory.engine.model.spec.ModelWarning;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** Collects where a translation departs from its file, as one warning for each code. */
final class TranslationWarnings {
    private static final int MOST_SHOWN = 20;

    private final Map<String, List<String>> messages = new LinkedHashMap<>();

    void add(String code, String message) {
        messages.computeIfAbsent(code, c -> new ArrayList<>()).add(message);
    }

    List<ModelWarning> all() {
        var all = new ArrayList<ModelWarning>();
        messages.forEach((code, texts) -> {
            String rest = texts.size() > MOST_SHOWN ? "; and " + (texts.size() - MOST_SHOWN) + " more" : "";
            all.add(new ModelWarning(
                    code, texts.stream().limit(MOST_SHOWN).collect(Collectors.joining("; ", "", rest))));
        });
        return all;
    }
}
