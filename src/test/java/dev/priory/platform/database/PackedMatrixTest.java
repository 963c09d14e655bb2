package dev.priory.platform.database;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Arrays;
import java.util.HexFormat;
import org.junit.jupiter.api.Test;

class PackedMatrixTest {
    @Test
    void keepsEveryBit() {
        double[][] rows = {{0.1, -0.0, Double.MIN_VALUE}, {Double.MAX_VALUE, Math.PI, 1e-300}};

        assertThat(Arrays.deepEquals(PackedMatrix.unpack(PackedMatrix.pack(rows)), rows))
                .isTrue();
        assertThat(PackedMatrix.unpack(PackedMatrix.pack(new double[0][]))).isEmpty();
    }

    @Test
    void sparseWeightsTakeLittleRoom() {
        double[] weights = new double[20_000];
        weights[77] = 1;

        assertThat(PackedMatrix.pack(new double[][] {weights})).hasSizeLessThan(1_000);
    }

    /** These bytes were written by Python's struct and zlib, from the format's description. */
    @Test
    void opensVersionOne() {
        assertThat(PackedMatrix.unpack(HexFormat.of().parseHex("01789c6360606064606060b2bfc00006f62f20340018bf023a")))
                .isDeepEqualTo(new double[][] {{0.25, 0.75}});
    }

    @Test
    void refusesDamageAndLaterVersions() {
        byte[] packed = PackedMatrix.pack(new double[][] {{0.25, 0.75}});
        packed[packed.length - 7] ^= 1;
        assertThatThrownBy(() -> PackedMatrix.unpack(packed)).hasMessageContaining("damaged");

        packed[0] = 2;
        assertThatThrownBy(() -> PackedMatrix.unpack(packed)).hasMessageContaining("format 2");
    }
}
