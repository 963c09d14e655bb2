package dev.priory.platform.database;

import java.io.BufferedOutputStream;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.zip.Deflater;
import java.util.zip.DeflaterOutputStream;
import java.util.zip.InflaterInputStream;

/**
 * The stored form of nodes and weights, exact to the bit.
 *
 * <p>Version 1 is the byte 1, and then a zlib stream of the number of rows and of columns as 32-bit integers and the
 * rows' doubles, all big-endian. zlib shrinks the many zero weights, and its checksum shows up damage.
 */
public final class PackedMatrix {
    private static final int VERSION = 1;

    private PackedMatrix() {}

    public static byte[] pack(double[][] rows) {
        int columns = rows.length == 0 ? 0 : rows[0].length;
        var bytes = new ByteArrayOutputStream();
        bytes.write(VERSION);
        var deflater = new Deflater(Deflater.BEST_SPEED);
        try (var out = new DataOutputStream(new BufferedOutputStream(new DeflaterOutputStream(bytes, deflater)))) {
            out.writeInt(rows.length);
            out.writeInt(columns);
            for (double[] row : rows) {
                if (row.length != columns) {
                    throw new IllegalArgumentException("the rows differ in length");
                }
                for (double value : row) {
                    out.writeDouble(value);
                }
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        } finally {
            deflater.end();
        }
        return bytes.toByteArray();
    }

    public static double[][] unpack(byte[] packed) {
        var bytes = new ByteArrayInputStream(packed);
        int version = bytes.read();
        if (version != VERSION) {
            throw new IllegalStateException(
                    "a stored matrix has format " + version + ", which this release cannot read");
        }
        try (var inflated = new InflaterInputStream(bytes)) {
            // Reading to the end verifies the checksum before any size is believed.
            ByteBuffer in = ByteBuffer.wrap(inflated.readAllBytes());
            double[][] rows = new double[in.getInt()][in.getInt()];
            var values = in.asDoubleBuffer();
            Arrays.stream(rows).forEach(values::get);
            return rows;
        } catch (IOException e) {
            throw new IllegalStateException("a stored matrix is damaged", e);
        }
    }
}
