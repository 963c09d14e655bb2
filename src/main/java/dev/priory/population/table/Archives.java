package dev.priory.population.table;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;

/** Refuses a workbook that would not fit into memory, before the library that reads it allocates anything. */
final class Archives {
    private static final int MAX_PARTS = 1000;
    private static final int END_OF_ROW =
            ByteBuffer.wrap("row>".getBytes(StandardCharsets.US_ASCII)).getInt();
    private static final int ADDRESS =
            ByteBuffer.wrap(" r=\"".getBytes(StandardCharsets.US_ASCII)).getInt();

    private long sheetBytes;
    private long otherBytes;

    private Archives() {}

    static void screen(Path file) throws IOException {
        try (var zip = new ZipFile(file.toFile())) {
            Limits.require(zip.size(), MAX_PARTS, "parts in a workbook");
            List<? extends ZipEntry> parts = zip.stream().toList();
            // The declared sizes give a quick answer, and the real ones a true one.
            var declared = new Archives();
            parts.forEach(part -> declared.count(part, Math.min(Math.max(part.getSize(), 0), Integer.MAX_VALUE)));
            var real = new Archives();
            for (ZipEntry part : parts) {
                try (InputStream in = zip.getInputStream(part)) {
                    real.unpack(part, in);
                }
            }
        }
    }

    private static boolean isSheet(ZipEntry part) {
        return part.getName().startsWith("xl/worksheets/");
    }

    private void count(ZipEntry part, long bytes) {
        if (isSheet(part)) {
            sheetBytes += bytes;
        } else {
            otherBytes += bytes;
        }
        Limits.require(sheetBytes, Limits.UNPACKED_BYTES, "bytes of unpacked sheets");
        Limits.require(otherBytes, Limits.UNPACKED_OTHER_BYTES, "bytes of unpacked strings, styles and pictures");
    }

    /** The library keeps a row whole, with a slot for each column up to the last cell's address. */
    private void unpack(ZipEntry part, InputStream in) throws IOException {
        byte[] buffer = new byte[1 << 16];
        int lastFour = 0;
        int letters = -1;
        long rowBytes = 0;
        for (int count = in.read(buffer); count > 0; count = in.read(buffer)) {
            count(part, count);
            for (int i = isSheet(part) ? 0 : count; i < count; i++) {
                lastFour = (lastFour << 8) | (buffer[i] & 0xFF);
                rowBytes = lastFour == END_OF_ROW ? 0 : rowBytes + 1;
                letters = lastFour == ADDRESS ? 0 : letters >= 0 && buffer[i] >= 'A' ? letters + 1 : -1;
                if (letters > 3) {
                    throw new IOException("a cell lies beyond the last column");
                }
            }
            Limits.require(rowBytes, 16L * Limits.ROW_BYTES, "unpacked bytes in a row");
        }
    }
}
