package dev.priory.population.table;

import dev.priory.engine.report.InvalidInputException;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;
import org.jspecify.annotations.Nullable;

/** A text file. Its separator is the one that makes a header of one of its first lines. */
final class TextGrid implements Grid {
    private static final String SEPARATORS = ",;\t| ";
    private static final Pattern SPACED_CELL =
            Pattern.compile("\"([^\"]*+)\"|\\S++(?: (?:\\([^()]*+\\)|\\[[^\\[\\]]*+]))?");

    private final BufferedReader text;
    private final Line header;
    private final List<Line> preamble;
    private final char separator;
    private final boolean encodingUnknown;
    private final Iterator<CSVRecord> records;
    private long number;

    private TextGrid(BufferedReader text, Line header, List<Line> preamble, char separator, boolean encodingUnknown)
            throws IOException {
        this.text = text;
        this.header = header;
        this.preamble = preamble;
        this.separator = separator;
        this.encodingUnknown = encodingUnknown;
        this.records = separator == ' '
                ? Collections.emptyIterator()
                : CSVParser.parse(text, format(separator)).iterator();
        this.number = header.number();
    }

    static Grid open(Path file, @Nullable String encoding, Predicate<Line> isHeader) throws IOException {
        Optional<Charset> found = Encodings.of(file, encoding);
        Charset charset = found.orElse(StandardCharsets.ISO_8859_1);
        screen(file, charset);
        BufferedReader text = Files.newBufferedReader(file, charset);
        try {
            var above = new ArrayList<String>();
            for (String line = text.readLine();
                    line != null && above.size() <= Limits.ROWS_ABOVE_HEADER;
                    line = text.readLine()) {
                above.add(line.startsWith("\uFEFF") ? line.substring(1) : line);
                for (char separator : SEPARATORS.toCharArray()) {
                    Line candidate = split(above, above.size() - 1, separator);
                    if (isHeader.test(candidate)) {
                        List<Line> preamble = IntStream.range(0, above.size() - 1)
                                .mapToObj(i -> split(above, i, separator))
                                .toList();
                        return new TextGrid(
                                text, withRowNames(candidate, text, separator), preamble, separator, found.isEmpty());
                    }
                }
            }
            throw new NoHeaderException(IntStream.range(0, above.size())
                    .boxed()
                    .flatMap(i -> SEPARATORS.chars().mapToObj(separator -> split(above, i, (char) separator)))
                    .toList());
        } catch (IOException | RuntimeException e) {
            text.close();
            throw e;
        }
    }

    /** R's write.table begins each row with its number, and gives the header no cell for it. */
    private static Line withRowNames(Line header, BufferedReader text, char separator) throws IOException {
        text.mark(2 * Limits.ROW_BYTES);
        String next = Objects.requireNonNullElse(text.readLine(), "");
        text.reset();
        List<String> cells = split(List.of(next), 0, separator).cells();
        // Between commas or semicolons, a cell too many is more likely a separator inside a value.
        boolean numbered =
                next.matches(Character.isWhitespace(separator) ? "(?s)(\"\\d++\"|1)\\s.*" : "(?s)\"\\d++\".*");
        return numbered
                        && cells.size() == header.cells().size() + 1
                        && !cells.get(cells.size() - 1).isEmpty()
                        && (Character.isWhitespace(separator) || cells.get(0).equals("1"))
                ? new Line(
                        header.number(),
                        Stream.concat(Stream.of(""), header.cells().stream()).toList())
                : header;
    }

    /** One quick pass that refuses what is not text, or is too long, before any row is kept. */
    private static void screen(Path file, Charset charset) throws IOException {
        try (BufferedReader text = Files.newBufferedReader(file, charset)) {
            char[] buffer = new char[8192];
            long lines = 0;
            long length = 0;
            for (int count = text.read(buffer); count > 0; count = text.read(buffer)) {
                for (int i = 0; i < count; i++) {
                    if (buffer[i] == 0) {
                        throw new InvalidInputException(
                                "", "the file is not text; save it as xlsx, or as CSV in UTF-8");
                    }
                    lines += buffer[i] == '\n' ? 1 : 0;
                    length = buffer[i] == '\n' || buffer[i] == '\r' ? 0 : length + 1;
                }
                Limits.require(lines, Limits.ROWS, "rows");
                Limits.require(length, Limits.ROW_BYTES, "characters in a row");
            }
        }
    }

    private static CSVFormat format(char separator) {
        return CSVFormat.RFC4180
                .builder()
                .setDelimiter(separator)
                .setIgnoreSurroundingSpaces(true)
                .get();
    }

    private static Line split(List<String> lines, int index, char separator) {
        String line = lines.get(index);
        if (separator == ' ') {
            return Line.of(index + 1L, spaced(line));
        }
        try (CSVParser parser = CSVParser.parse(line, format(separator))) {
            return Line.of(
                    index + 1L,
                    parser.stream().findFirst().map(CSVRecord::toList).orElse(List.of()));
        } catch (IOException | UncheckedIOException strayQuote) {
            return Line.of(index + 1L, List.of(line));
        }
    }

    private static List<String> spaced(String line) {
        return SPACED_CELL
                .matcher(line)
                .results()
                .map(cell -> cell.group(1) == null ? cell.group() : cell.group(1))
                .toList();
    }

    @Override
    public @Nullable Line next() throws IOException {
        number++;
        if (separator == ' ') {
            String line = text.readLine();
            return line == null ? null : Line.of(number, spaced(line));
        }
        try {
            return records.hasNext()
                    ? Line.of(number, Arrays.asList(records.next().values()))
                    : null;
        } catch (UncheckedIOException e) {
            throw new InvalidInputException("row " + number, "a quoted cell is not closed, or no separator follows it");
        }
    }

    @Override
    public Line header() {
        return header;
    }

    @Override
    public List<Line> preamble() {
        return preamble;
    }

    @Override
    public boolean pointMayGroup() {
        return separator == ';' || separator == '\t';
    }

    @Override
    public boolean encodingUnknown() {
        return encodingUnknown;
    }

    @Override
    public void close() throws IOException {
        text.close();
    }
}
