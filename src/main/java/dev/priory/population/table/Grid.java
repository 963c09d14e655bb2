package dev.priory.population.table;

import dev.priory.engine.model.InvalidInputException;
import dev.priory.platform.web.Text;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.CharacterCodingException;
import java.util.Iterator;
import java.util.List;
import java.util.regex.Pattern;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;
import org.jspecify.annotations.Nullable;

/** A file as rows of cells, before any of them has a meaning. */
final class Grid {
    private static final Pattern PADDING = Pattern.compile("^[\\s\\p{Z}]++|(?<![\\s\\p{Z}])[\\s\\p{Z}]++$");

    /** Numbered from 1, as a spreadsheet shows it. */
    record Line(long number, List<String> cells) {}

    private final Iterator<CSVRecord> records;
    private long number;

    Grid(InputStream file) throws IOException {
        String text = decode(file.readAllBytes());
        boolean tabs = text.lines()
                .filter(line -> !line.isBlank())
                .findFirst()
                .filter(line -> line.contains("\t") && !line.contains(","))
                .isPresent();
        CSVFormat format = CSVFormat.RFC4180
                .builder()
                .setDelimiter(tabs ? '\t' : ',')
                .setIgnoreSurroundingSpaces(true)
                .get();
        records = CSVParser.parse(text, format).iterator();
    }

    private static String decode(byte[] bytes) {
        try {
            String text = Text.decode(bytes);
            if (Text.isStorable(text)) {
                return text;
            }
            throw new InvalidInputException("", "the file is not text; save it as CSV in UTF-8");
        } catch (CharacterCodingException e) {
            throw new InvalidInputException("", "the file is not UTF-8 text; save it as CSV in UTF-8");
        }
    }

    /** The next row that is not blank, or null at the end. */
    @Nullable
    Line next() {
        try {
            while (records.hasNext()) {
                List<String> cells = records.next().stream()
                        .map(cell -> PADDING.matcher(cell).replaceAll(""))
                        .toList();
                number++;
                if (!cells.stream().allMatch(String::isEmpty)) {
                    return new Line(number, cells);
                }
            }
            return null;
        } catch (UncheckedIOException e) {
            throw new InvalidInputException(
                    "row " + (number + 1), "a quoted cell is not closed, or no comma follows it");
        }
    }
}
