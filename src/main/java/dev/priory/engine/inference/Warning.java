package dev.priory.engine.inference;

import java.util.Locale;

/** Something that the reader of a result must know. The code is stable; the message is for people. */
public record Warning(String code, String message) {
    static Warning of(String code, String format, Object... arguments) {
        return new Warning(code, String.format(Locale.ROOT, format, arguments));
    }
}
