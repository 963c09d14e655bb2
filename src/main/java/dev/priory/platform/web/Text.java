package dev.priory.platform.web;

import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;

/** Decodes what users send, without ever replacing a character. */
public final class Text {
    private Text() {}

    /** UTF-8, or UTF-16 where a byte-order mark says so. */
    public static String decode(byte[] bytes) throws CharacterCodingException {
        int mark = bytes.length < 2 ? 0 : ByteBuffer.wrap(bytes).getChar();
        Charset charset = mark == 0xFEFF || mark == 0xFFFE ? StandardCharsets.UTF_16 : StandardCharsets.UTF_8;
        String text = charset.newDecoder().decode(ByteBuffer.wrap(bytes)).toString();
        return text.startsWith("\uFEFF") ? text.substring(1) : text;
    }

    /** Whether PostgreSQL can keep the text as it is: no NUL, and no half of a surrogate pair. */
    public static boolean isStorable(String text) {
        return text.codePoints().allMatch(Text::isStorable);
    }

    /** The text with a replacement sign for each character that cannot be stored. For messages, and never for data. */
    public static String storable(String text) {
        return text.codePoints()
                .map(c -> isStorable(c) ? c : 0xFFFD)
                .collect(StringBuilder::new, StringBuilder::appendCodePoint, StringBuilder::append)
                .toString();
    }

    private static boolean isStorable(int c) {
        return c != 0 && Character.getType(c) != Character.SURROGATE;
    }
}
