package dev.priory.population.table;

import dev.priory.engine.report.InvalidInputException;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.io.Writer;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Finds the encoding of a text file, from what the file itself shows. */
final class Encodings {
    private Encodings() {}

    /** Nothing for text in a code page that was not named. Marked text and valid UTF-8 need no name. */
    static Optional<Charset> of(Path file, @Nullable String named) throws IOException {
        Charset given = named == null ? null : byName(named);
        Charset marked = marked(file);
        if (marked == null && decodes(file, StandardCharsets.UTF_8)) {
            return Optional.of(StandardCharsets.UTF_8);
        }
        Charset charset = marked == null ? given : marked;
        if (charset != null && !decodes(file, charset)) {
            throw new InvalidInputException("", "the file is not valid " + charset + " text; save it as CSV in UTF-8");
        }
        return Optional.ofNullable(charset);
    }

    private static Charset byName(String name) {
        try {
            return Charset.forName(name);
        } catch (IllegalArgumentException e) {
            throw new InvalidInputException("encoding", "name an encoding such as windows-1252 or Shift_JIS");
        }
    }

    /** By a byte-order mark, or by the zeros that ASCII has in UTF-16. */
    private static @Nullable Charset marked(Path file) throws IOException {
        int start;
        try (InputStream in = Files.newInputStream(file)) {
            start = ByteBuffer.wrap(Arrays.copyOf(in.readNBytes(4), 4)).getInt();
        }
        if (start == 0xFFFE0000 || start == 0x0000FEFF) {
            return Charset.forName("UTF-32");
        } else if (start >>> 8 == 0xEFBBBF) {
            return StandardCharsets.UTF_8;
        } else if (Files.size(file) < 4) {
            return null;
        } else if (start >>> 16 == 0xFFFE || (start & 0x00FF00FF) == 0) {
            return StandardCharsets.UTF_16LE;
        }
        return start >>> 16 == 0xFEFF || (start & 0xFF00FF00) == 0 ? StandardCharsets.UTF_16BE : null;
    }

    private static boolean decodes(Path file, Charset charset) throws IOException {
        try (Reader text = new InputStreamReader(Files.newInputStream(file), charset.newDecoder())) {
            text.transferTo(Writer.nullWriter());
            return true;
        } catch (CharacterCodingException e) {
            return false;
        }
    }
}
